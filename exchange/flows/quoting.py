"""Rule 804(e): timing market makers' quotes, and reviewing the day so far."""

from exchange.flows import trades
from exchange.flows.ledger import Ledger
from exchange.model.clock import SECOND
from exchange.model.office_commands import ReviewQuoting
from exchange.model.prices import percentage
from exchange.model.reasons import Reason, why
from exchange.model.terms import BUY, SELL
from exchange.rules.office import quoting
from exchange.state.market import Market
from exchange.state.quoting import SeriesQuoting, Stopwatch


def set_stopwatches(market: Market) -> None:
    """Called just before time moves. Until then a stale stopwatch still reads true, so the work
    is done once for all the changes of one instant, and off the path of an order."""
    office, now = market.office, market.now
    for book in office.untimed:
        times = office.quoting.get(book.name)
        if times is None:
            times = office.quoting[book.name] = SeriesQuoting()
        is_open, normal = book.state == "open", book.option_class.luld == "normal"
        times.duty.run(is_open and normal, now)
        times.excused.run(is_open and not normal, now)
        duty, bids, offers = times.duty.read(now), book.sides[BUY].quotes, book.sides[SELL].quotes
        for member in bids:
            if member not in times.quoted:
                times.quoted[member] = Stopwatch()
        for member, stopwatch in times.quoted.items():
            stopwatch.run(member in bids and member in offers, duty)
    office.untimed.clear()


def appoint(market: Market, member: str) -> None:
    """The day's earlier hours are not held against a newcomer."""
    for option_class in market.members[member].classes:
        for series in market.classes[option_class].series:
            if times := market.office.quoting.get(series):
                now = market.now
                times.before_joining[member] = times.duty.read(now), times.excused.read(now)


def start_day(market: Market) -> None:
    market.office.quoting.clear()
    market.office.untimed.update(dict.fromkeys(market.books.values()))


def review(ledger: Ledger, _: ReviewQuoting) -> None:
    report = quoting.report(ledger.market, ledger.market.members.values())
    standings = [each for each in report if each.share is not None]
    short = [each for each in standings if each.short]
    ledger.note(why(Reason.QUOTING_REVIEWED, count=len(standings), short=len(short)))
    for each in short:
        breach = why(
            Reason.QUOTED_TOO_LITTLE,
            share=percentage(each.share or 0),
            threshold=percentage(each.threshold),
            quoted=_seconds(each.quoted),
            required=_seconds(each.required),
        )
        trades.record_violation(ledger, breach, each.option_class, each.member, "")


def _seconds(ms: int) -> str:
    return f"{ms // SECOND:,}.{ms % SECOND:03d}".rstrip("0").rstrip(".")
