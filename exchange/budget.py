"""A count of the engine's work, so that a caller can stop a command that does too much.

A step is about the work of looking at one order. The same commands always take the same steps, on
any machine. With no budget in force nothing is counted, and a count never changes an outcome.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from math import inf
from typing import Final

# The steps that it takes to make, record and send one event, or one line of an allocation.
EVENT: Final = 20
# The steps that it takes to look at one series or strategy as a whole.
BOOK: Final = 10
_BETWEEN_PAUSES: Final = 1_000


class OverBudget(BaseException):
    """The budget ran out, perhaps in the middle of a command, so the engine must be thrown away.

    Like a cancellation it is not an `Exception`, which callers take for a fault in the engine.
    """


@dataclass(slots=True)
class Budget:
    steps: float
    pause: Callable[[], None] | None
    next_look: float  # at the limit, and for a pause
    spent: int = 0


_current: Final[ContextVar[Budget | None]] = ContextVar("budget", default=None)


@contextmanager
def limited(steps: float = inf, pause: Callable[[], None] | None = None) -> Iterator[Budget]:
    """Raises `OverBudget` once the block has taken more than `steps`, whatever limit is outside it.

    `pause` is called every so often, inside commands too. It defaults to that of the outer block.
    """
    outer = _current.get()
    budget = Budget(steps, pause or (outer.pause if outer else None), min(_BETWEEN_PAUSES, steps))
    token = _current.set(budget)
    try:
        yield budget
    finally:
        _current.reset(token)


def spend(steps: int) -> None:
    if (budget := _current.get()) is None:
        return
    budget.spent += steps
    if budget.spent <= budget.next_look:
        return
    if budget.spent > budget.steps:
        raise OverBudget
    budget.next_look = min(budget.spent + _BETWEEN_PAUSES, budget.steps)
    if budget.pause:
        budget.pause()
