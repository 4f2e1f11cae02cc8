"""How a command shows that a correction applied to it.

A journal keeps only a digest of the old outcome. So each sign looks for the case in which the old
rule and the new one part, in today's events and in the market that they leave.
"""

from collections.abc import Iterator
from itertools import islice, takewhile
from typing import Final

from exchange.history.records import Entry
from exchange.model import commands as c
from exchange.model import events as e
from exchange.model.clock import SECOND
from exchange.model.office_commands import ReviewQuoting
from exchange.model.parameters import WHOLE
from exchange.model.reasons import Reason
from exchange.model.terms import Role
from exchange.rules.auction_entry import ENTRY_RULES
from exchange.rules.office.quoting import report
from exchange.scenario.session import Session

_ARRIVALS: Final = (
    Reason.PIM_SAME_SIDE_ARRIVED,
    Reason.PIM_CONTRA_ARRIVED,
    Reason.FLASH_CONTRA_ARRIVED,
)
# No exposure, run of Posting Periods or legging interval lasts longer than this.
_TIMERS_LAST: Final = 12 * SECOND


def block_by_market_maker(session: Session, entry: Entry) -> bool:
    started = _auction_started(entry)
    return bool(started and started.kind == "block" and _role(session, started.member) != "eam")


def market_order_in_halt(session: Session, entry: Entry) -> bool:
    market, refusal = session.market, _refusal(entry)
    if refusal is None or refusal.reason is not Reason.LULD_MARKET_ORDER:
        return False
    strategy = market.strategies.get(refusal.instrument)
    names = strategy.book.series if strategy else (refusal.instrument,)
    return any(market.books[name].state != "open" for name in names)


def ended_a_broadcast(session: Session, entry: Entry) -> bool:
    """An order in this command had ended a PIM or an exposure by arriving."""
    arrivals = {
        event.figures["arrival"]
        for event in _recent_events(session, entry)
        if isinstance(event, e.BroadcastEnded) and event.reason in _ARRIVALS
    }
    ended_now = any(event.reason in _ARRIVALS for event in entry.events)
    return ended_now or any(event.order in arrivals for event in entry.events)


def own_interest_stayed(session: Session, entry: Entry) -> bool:
    """A market maker traded at a price at which it still has interest on the other side."""
    if "protections" in session.market.before:
        return False
    for event in entry.events:
        if not (isinstance(event, e.Allocated) and _is_single_leg(session, event)):
            continue
        if _role(session, event.member) == "eam" or _ended_exposure(entry, event.order):
            continue
        prices = {share.price for share in event.shares}
        resting = session.market.books[event.instrument].sides[-event.side].resting()
        if any(each.member == event.member and each.book_price in prices for each in resting):
            return True
    return False


def own_interest_cancelled(session: Session, entry: Entry) -> bool:
    """It may now be cancelled later, once it would get a contract."""
    return any(event.reason is Reason.OWN_INTEREST for event in entry.events)


def quote_traded_again(session: Session, entry: Entry) -> bool:
    """A quote traded, and its member's risk period holds an earlier execution too."""
    market = session.market
    for trade in (event for event in entry.events if isinstance(event, e.Traded)):
        for party in (each for each in (trade.taker, trade.maker) if each.kind == "quote"):
            risk = market.members[party.member].risk
            period = risk[market.books[trade.instrument].option_class.name].period
            fills = session.history.fills_of(party.member, newest_first=True)
            since = trade.at - period
            if len([*islice((each for each in fills if each.at > since), 2)]) == 2:
                return True
    return False


def cancelled_while_routed(session: Session, entry: Entry) -> bool:
    return any(event.reason is Reason.CANCEL_AWAITS_ANSWER for event in entry.events)


def second_auction(session: Session, entry: Entry) -> bool:
    if (started := _auction_started(entry)) is None:
        return False
    return any(
        each.kind in ENTRY_RULES and each.order.instrument == started.instrument
        for name, each in session.market.broadcasts.items()
        if name != started.order
    )


def under_least_price(session: Session, entry: Entry) -> bool:
    return isinstance(entry.command, c.EnterOrder | c.Modify) and _refused_by(entry, "722(a)")


def exposed_complex_changed(session: Session, entry: Entry) -> bool:
    return any(event.reason is Reason.EXPOSED_ORDER_CHANGED for event in entry.events)


def legging_order_was_stranded(session: Session, entry: Entry) -> bool:
    """Only the clock evaluates a strategy again, so no other command can differ first."""
    if not isinstance(entry.command, c.Wait | c.SetDate):
        return False
    recent = _recent_events(session, entry)
    return any(event.reason is Reason.LEGGING_CANNOT_COMPLETE for event in recent)


def legs_counted(session: Session, entry: Entry) -> bool:
    return any(event.reason is Reason.OLD_COMPLEX_PRICE_LEVELS for event in entry.events)


def directed_contingent(session: Session, entry: Entry) -> bool:
    return any(
        flags.aon or flags.fok or flags.alo or flags.minqty
        for _, flags in _directed_orders(session, entry)
    )


def traded_early_with_contingent(session: Session, entry: Entry) -> bool:
    for event in entry.events:
        if isinstance(event, e.Violation) and event.reason is Reason.DIRECTED_TRADED_EARLY:
            record = session.history.order(str(event.figures["directed_order"]))
            if record and (record.flags.aon or record.flags.alo or record.flags.minqty):
                return True
    return False


def directed_maker_undisplayed(session: Session, entry: Entry) -> bool:
    """A Directed Order traded beside its market maker's all-or-none or legging order."""
    for name, flags in _directed_orders(session, entry):
        for event in entry.events:
            if not (isinstance(event, e.Allocated) and event.order == name):
                continue
            contra = session.market.books[event.instrument].sides[-event.side]
            prices = {share.price for share in event.shares}
            waiting = filter(None, (*contra.contingent, contra.legging))
            parties = [each.party for each in waiting if each.price in prices]
            parties += [share.party for share in event.shares]
            for party in (each for each in parties if each.member == flags.directed):
                record = session.history.order(party.order)
                if party.kind == "legging" or (
                    record and (record.flags.aon or record.flags.minqty)
                ):
                    return True
    return False


def guarantee_stood(session: Session, entry: Entry) -> bool:
    return any(
        logged.event.reason is Reason.DIRECTED_GUARANTEE
        for name, _ in _directed_orders(session, entry)
        for logged in session.history.life(name)
    )


def pim_under_guarantee(session: Session, entry: Entry) -> bool:
    return isinstance(entry.command, c.StartAuction) and _refused_by(entry, "811(d)")


def wide_quote_excused(session: Session, entry: Entry) -> bool:
    quote = entry.command
    if not (isinstance(quote, c.EnterQuote) and quote.bid and quote.offer) or _refusal(entry):
        return False
    book = session.market.books[quote.series]
    return (
        quote.offer.price - quote.bid.price > book.values.quote_width
        and (book.state, book.option_class.luld) == ("open", "normal")
        and not any(event.reason is Reason.QUOTE_TOO_WIDE for event in entry.events)
    )


def quoting_duty_narrowed(session: Session, entry: Entry) -> bool:
    """A review found some CMM short, or not, that counting every series would not have."""
    if not isinstance(entry.command, ReviewQuoting):
        return False
    market = session.market
    for record in report(market, market.members.values()):
        quoted = required = 0
        for series in market.classes[record.option_class].series:
            if times := market.office.quoting.get(series):
                duty, stopwatch = times.duty.read(market.now), times.quoted.get(record.member)
                required += duty - times.before_joining.get(record.member, (0, 0))[0]
                quoted += stopwatch.read(duty) if stopwatch else 0
        if record.short != (quoted * WHOLE < record.threshold * required):
            return True
    return False


def _refusal(entry: Entry) -> e.Rejected | None:
    first = entry.events[0] if entry.events else None
    return first if isinstance(first, e.Rejected) else None


def _refused_by(entry: Entry, rule: str) -> bool:
    refusal = _refusal(entry)
    return refusal is not None and refusal.rule == rule


def _role(session: Session, member: str) -> Role:
    return session.market.members[member].role if member in session.market.members else "eam"


def _auction_started(entry: Entry) -> e.BroadcastStarted | None:
    events = entry.events if isinstance(entry.command, c.StartAuction) else ()
    return next((event for event in events if isinstance(event, e.BroadcastStarted)), None)


def _is_single_leg(session: Session, event: e.Event) -> bool:
    record = session.history.order(event.order)
    return record is None or record.kind == "order"


def _ended_exposure(entry: Entry, order: str) -> bool:
    return any(isinstance(each, e.BroadcastEnded) and each.order == order for each in entry.events)


def _recent_events(session: Session, entry: Entry) -> Iterator[e.Event]:
    """The events of this command, and of those whose timers may have fired in it."""
    since = session.history.entry(max(entry.seq - 1, 1)).at - _TIMERS_LAST
    entries = session.history.entries(newest_first=True)
    for each in takewhile(lambda each: each.at >= since, entries):
        yield from each.events


def _directed_orders(session: Session, entry: Entry) -> Iterator[tuple[str, c.Flags]]:
    """The Directed Orders that this command concerns."""
    for name in dict.fromkeys(event.order for event in entry.events):
        record = session.history.order(name)
        if record and record.flags.directed:
            yield name, record.flags
