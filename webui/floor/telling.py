"""Events as the feed and "Why?" show them: a sentence, its rule, and any working."""

from collections.abc import Sequence
from typing import NamedTuple

from exchange.explain import holder, is_quiet, sentence, working
from exchange.model import events as e
from exchange.model.prices import dollars
from exchange.model.reasons import Reason


class ShareLine(NamedTuple):
    who: str
    order: str
    size: int
    working: str
    got: int
    price: str  # only where one allocation has several
    rule: str
    own: bool


class Telling(NamedTuple):
    text: str
    rule: str
    order: str = ""  # what "Why?" opens
    tone: str = ""
    shares: tuple[ShareLine, ...] = ()
    hops: tuple[str, ...] = ()


def worth_reading(events: Sequence[e.Event]) -> list[e.Event]:
    """Leaves out bookkeeping, and the line that would only repeat a plain order's entry."""
    entered = {x.order: (x.qty, x.price) for x in events if isinstance(x, e.Accepted)}
    traded = {(x.order, x.qty) for x in events if isinstance(x, e.Allocated)}

    def repeats(event: e.Event) -> bool:
        if isinstance(event, e.Rested):
            return entered.get(event.order) == (event.qty, event.price)
        return isinstance(event, e.Accepted) and (event.order, event.qty) in traded

    return [event for event in events if not (is_quiet(event) or repeats(event))]


def is_leftover(event: e.Event) -> bool:
    """What an auction did not need is plain from its allocation."""
    return event.reason in (Reason.RESPONSE_UNUSED, Reason.CONTRA_UNUSED)


def _share_lines(event: e.Allocated, you: str) -> tuple[ShareLine, ...]:
    several = len({share.price for share in event.shares}) > 1
    return tuple(
        ShareLine(
            holder(share.party).removesuffix(f" {share.party.order}"),
            "" if share.party.kind == "quote" else share.party.order,
            share.size,
            working(share),
            share.qty,
            dollars(share.price) if several else "",
            share.rule,
            bool(you) and share.party.member == you,
        )
        for share in event.shares
    )


def telling(event: e.Event, you: str, xray: bool, router: str) -> Telling:
    """`event` must already be as the viewer may see it."""
    known = xray or (bool(you) and event.member == you)
    told = Telling(sentence(event, you), event.rule, event.order if known else "")
    match event:
        case e.Allocated():
            return told._replace(shares=_share_lines(event, you))
        case e.Routed():
            return told._replace(hops=("ISE", event.router, event.exchange))
        case e.AwayFilled() if event.member not in ("", router):
            return told._replace(hops=(event.exchange, router, "ISE", event.member))
        case e.Rejected() | e.Violation():
            return told._replace(tone="bad")
    return told
