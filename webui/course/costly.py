"""Bounds the engine's work for a lesson's card, which runs in the request and not in the room."""

from collections.abc import Iterator
from contextlib import contextmanager

from exchange import budget
from webui import limits
from webui.errors import OverLimit
from webui.runtime.turns import taking_turns


@contextmanager
def within_budget(what: str, remedy: str = "") -> Iterator[None]:
    """Lets live rooms run during the block, which must not wait for a room or the database."""
    try:
        with taking_turns(), budget.limited(limits.MARKING_STEPS):
            yield
    except budget.OverBudget:
        limit = f"{limits.MARKING_STEPS:,} steps (MARKING_STEPS)"
        raise OverLimit(f"{what} is past the budget of work, {limit}. {remedy}".strip()) from None
