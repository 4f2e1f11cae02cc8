"""Each correction, with the sign by which a replayed command shows that it applied."""

from collections.abc import Callable
from typing import Final, NamedTuple

from exchange.model.commands import StartAuction
from exchange.scenario.session import Session


class Correction(NamedTuple):
    rule: str
    change: str
    applied: Callable[[Session], bool]


def _block_by_market_maker(after: Session) -> bool:
    entry = after.history.last
    if entry is None or not isinstance(command := entry.command, StartAuction):
        return False
    is_maker = (
        command.id in after.market.orders and after.market.members[command.member].role != "eam"
    )
    return command.mechanism == "block" and is_maker


_CORRECTIONS: Final = (
    Correction("716(c)", "any member may now start a Block auction.", _block_by_market_maker),
)


def correction_behind(before: Session, after: Session) -> Correction | None:
    """The correction that changed the outcome of the one command between two sessions."""
    return unrecorded_correction(after)


def unrecorded_correction(after: Session) -> Correction | None:
    """A correction that changed the last command's outcome without changing any order's fate."""
    return next((each for each in _CORRECTIONS if each.applied(after)), None)
