"""One command's events as plain data, for a page that shows everything."""

from collections.abc import Sequence

from msgspec import Struct

from exchange.explain.feed import is_quiet
from exchange.explain.sentences import sentence
from exchange.explain.shares import holder, working
from exchange.model.events import Allocated, Event, Traded


class ToldShare(Struct, frozen=True):
    who: str
    size: int
    working: str
    got: int
    rule: str


class Told(Struct, frozen=True):
    text: str
    rule: str
    shares: tuple[ToldShare, ...] = ()
    differs: bool = False  # in a comparison: the other side has no such event


def worth_telling(events: Sequence[Event]) -> list[Event]:
    """Bookkeeping is left out, unless there is nothing else."""
    loud = [event for event in events if not is_quiet(event)]
    return loud or [event for event in events if not isinstance(event, Traded)]


def tell(event: Event, *, differs: bool = False) -> Told:
    shares = [
        ToldShare(holder(share.party), share.size, working(share), share.qty, share.rule)
        for share in (event.shares if isinstance(event, Allocated) else ())
    ]
    return Told(sentence(event), event.rule, tuple(shares), differs)
