"""A sentence with its rule, as plain data, and the events of one command told that way."""

from collections.abc import Sequence

from msgspec import Struct

from exchange.explain.feed import is_quiet
from exchange.explain.sentences import sentence
from exchange.explain.shares import holder, working
from exchange.model.events import Allocated, Event, Traded


class ToldShare(Struct, frozen=True):
    """One row of an allocation's table. Stored results hold it, so new fields go last."""

    who: str
    size: int
    working: str
    got: int
    rule: str
    order: str = ""  # where `who` does not name it
    price: str = ""  # only where one allocation has several
    own: bool = False


class Told(Struct, frozen=True):
    """A sentence with its rule. Stored results hold it, so new fields go last."""

    text: str
    rule: str = ""
    shares: tuple[ToldShare, ...] = ()
    differs: bool = False  # in a comparison: the other side has no such event
    order: str = ""  # what "Why?" opens
    tone: str = ""
    hops: tuple[str, ...] = ()  # the way that a routed order took
    time: str = ""  # where a list shows one


def worth_telling(events: Sequence[Event]) -> list[Event]:
    """The events without bookkeeping, unless there is nothing else."""
    loud = [event for event in events if not is_quiet(event)]
    return loud or [event for event in events if not isinstance(event, Traded)]


def tell(event: Event, *, differs: bool = False) -> Told:
    shares = []
    if isinstance(event, Allocated):
        shares = [
            ToldShare(holder(share.party), share.size, working(share, event), share.qty, share.rule)
            for share in event.shares
        ]
    return Told(sentence(event), event.rule, tuple(shares), differs)
