"""Events as the feed and "Why?" show them: a sentence, its rule, and any working."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Final

from msgspec.structs import replace

from exchange.explain import holder, is_quiet, sentence, untold_trades, working
from exchange.explain.told import Told, ToldShare
from exchange.history import History
from exchange.model import events as e
from exchange.model.prices import dollars
from exchange.model.reasons import BROADCAST_RULES, Reason

_BROADCASTS_READ: Final = 500
_RESPONSE_RULES: Final = BROADCAST_RULES | {"pim": Reason.PIM_RESPONSE_PRICE.rule}


def is_bookkeeping(event: e.Event) -> bool:
    """As `is_quiet`, except that a new price or size is part of a legging order's life."""
    return is_quiet(event) and not isinstance(event, e.LeggingPlaced)


def notable_events(events: Sequence[e.Event]) -> list[e.Event]:
    """The events without bookkeeping, and without lines that only repeat an order's entry."""
    untold = untold_trades(events)
    entered = {x.order: (x.qty, x.price) for x in events if isinstance(x, e.Accepted)}
    traded = {(x.order, x.qty) for x in events if isinstance(x, e.Allocated)}

    def repeats(event: e.Event) -> bool:
        if is_lone_party(event):
            return True
        if isinstance(event, e.Rested):
            return entered.get(event.order) == (event.qty, event.price)
        return isinstance(event, e.Accepted) and (event.order, event.qty) in traded

    return [
        event
        for event in events
        if (isinstance(event, e.Traded) and event.trade in untold)
        or not (is_bookkeeping(event) or repeats(event))
    ]


def is_unused_auction_interest(event: e.Event) -> bool:
    """True for the cancellation of a response or counter-side that an auction did not use."""
    return event.reason in (Reason.RESPONSE_UNUSED, Reason.CONTRA_UNUSED)


def is_lone_party(event: e.Event) -> bool:
    """True for a party's part of a counter-side that it shares with nobody."""
    if not (isinstance(event, e.Explained) and event.reason is Reason.CONTRA_SHARED):
        return False
    figure = event.figures.get
    return figure("qty") == figure("whole") and figure("size") == figure("total")


def response_rules(history: History, events: Iterable[e.Event]) -> dict[str, str]:
    """For each response entered, the rule that invited it. Its event cites that of any order."""
    rules = {}
    for event in events:
        if isinstance(event, e.Accepted) and event.kind == "response":
            log = islice(history.broadcasts(newest_first=True), _BROADCASTS_READ)
            for each in (logged.event for logged in log if logged.event.at <= event.at):
                if each.order == event.related and isinstance(each, e.BroadcastStarted):
                    rules[event.order] = _RESPONSE_RULES[each.kind]
                    break
    return rules


def citing(line: Told, event: e.Event, rules: Mapping[str, str]) -> Told:
    """The line with the rule from `response_rules`, if it has one there."""
    known = isinstance(event, e.Accepted) and event.order in rules
    return replace(line, rule=rules[event.order]) if known else line


def _share_lines(event: e.Allocated, you: str) -> tuple[ToldShare, ...]:
    several = len({share.price for share in event.shares}) > 1
    return tuple(
        ToldShare(
            holder(share.party).removesuffix(f" {share.party.order}"),
            share.size,
            working(share, event),
            share.qty,
            share.rule,
            order="" if share.party.kind == "quote" else share.party.order,
            price=dollars(share.price) if several else "",
            own=bool(you) and share.party.member == you,
        )
        for share in event.shares
    )


def event_line(event: e.Event, you: str, xray: bool, router: str) -> Told:
    """The line for one event, which must already be filtered to what the viewer may see."""
    known = xray or (bool(you) and event.member == you)
    told = Told(sentence(event, you), event.rule, order=event.order if known else "")
    match event:
        case e.Allocated():
            return replace(told, shares=_share_lines(event, you))
        case e.Routed():
            return replace(told, hops=("ISE", event.router, event.exchange))
        case e.AwayFilled() if event.member not in ("", router):
            return replace(told, hops=(event.exchange, router, "ISE", event.member))
        case e.Rejected() | e.Violation():
            return replace(told, tone="bad")
    return told


def members_named(event: e.Event) -> Iterator[str]:
    """The members who may see more of this event than others do. Extra names do no harm."""
    yield event.member
    match event:
        case e.Traded():
            yield from (event.taker.member, event.maker.member)
        case e.Accepted():
            yield event.flags.directed or ""
        case e.Allocated():
            yield from (share.party.member for share in event.shares)
    if isinstance(event, e.Explained):
        yield from (figure for figure in event.figures.values() if isinstance(figure, str))
