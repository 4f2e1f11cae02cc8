"""Keeps long work from holding up a process's event loop, and so its other rooms.

Python runs one thread at a time. One busy thread delays the loop little, but each further one adds
to every delay. So long work runs in threads, and those take turns.
"""

import asyncio
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import Final, ParamSpec, TypeVar

from exchange import budget

P = ParamSpec("P")
T = TypeVar("T")

_TURN_SECONDS: Final = 0.02
# A holder that is waiting for the database, or doing uncounted work, must not stop all the others.
_LONGEST_WAIT_SECONDS: Final = 2.0
_REST_SECONDS: Final = 0.001

_turn: Final = threading.Lock()
_waiting: Final[set["_Turns"]] = set()
# A room uses one at a time, and a thread is started only when all the others are busy.
_threads: Final = ThreadPoolExecutor(256, "room")


class _Turns:
    """One thread's place in the rotation. Its first turn needs no lock, as most work ends in it."""

    def __init__(self) -> None:
        self._holding = False
        self._ends = time.monotonic() + _TURN_SECONDS

    def wait(self) -> None:
        _waiting.add(self)
        self._holding = _turn.acquire(timeout=_LONGEST_WAIT_SECONDS)
        _waiting.remove(self)
        self._ends = time.monotonic() + _TURN_SECONDS

    def pass_on_if_due(self) -> None:
        if time.monotonic() > self._ends:
            self.leave()
            if _waiting:  # a lock does not go to whoever has waited longest
                time.sleep(_REST_SECONDS)
            self.wait()

    def leave(self) -> None:
        if self._holding:
            self._holding = False
            _turn.release()


@contextmanager
def taking_turns(*, from_the_start: bool = False) -> Iterator[Callable[[], None]]:
    """Makes the engine's work in the block take turns. Call what it gives during other work."""
    turns = _Turns()
    try:
        if from_the_start:
            turns.wait()
        with budget.limited(pause=turns.pass_on_if_due):
            yield turns.pass_on_if_due
    finally:
        turns.leave()


async def off_the_loop(work: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
    """Runs a room's work in a thread, and lets the loop go on if it takes more than one turn."""

    def run() -> T:
        with taking_turns():
            return work(*args, **kwargs)

    done = _threads.submit(run)
    # Short work ends sooner if the loop waits for it than if the two compete for the interpreter.
    with suppress(TimeoutError):
        done.exception(_TURN_SECONDS)
    return done.result() if done.done() else await asyncio.wrap_future(done)
