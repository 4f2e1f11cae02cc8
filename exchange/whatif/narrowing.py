"""Leaves out the series that cannot affect an order, so that previews and replays stay cheap.

One series reaches another in four ways only, and each of them widens what is kept:
a complex order with a leg in both, a market maker's risk counters in their class, a market-wide
risk limit, and an incident that names orders in both. So a narrowed replay is exact.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import fields, replace

from exchange.engine import Engine
from exchange.model import commands as c
from exchange.state.directory import Directory
from exchange.state.market import Market
from exchange.state.orders import Order
from exchange.whatif.moment import Moment, OrderCommand, Sent, instrument_of

_ABOUT_AN_ORDER = (c.Cancel, c.Modify, c.Release, c.FillHeld)


def narrowed(moment: Moment) -> Moment:
    market, commands = moment.engine.market, [moment.command, *(s.command for s in moment.later)]
    if not moment.books or _ties_everything(market, commands):
        return moment
    legs = _legs_in_use(market, commands)
    option_class = moment.books[0].option_class
    classes = {name: book.option_class.name for name, book in market.books.items()}
    classes |= {x.name: x.option_class for x in commands if isinstance(x, c.ListSeries)}

    def with_spreads(names: set[str]) -> set[str]:
        # A class has one limit on legging orders, so all of its spreads stay or go together.
        tied = {classes.get(name) for name in names & legs}
        return names | {name for name in legs if classes.get(name) in tied}

    tied = with_spreads({book.name for book in moment.books})
    if _counts_risk(market, commands, option_class.name):
        tied = {name for name, owner in classes.items() if owner == option_class.name}
    engine = _copy_with(market, with_spreads(tied | set(_with_timers(market))))
    return replace(moment, engine=engine, later=list(_bearing_on(moment, tied)))


def narrowed_engine(market: Market, series: Iterable[str]) -> Engine:
    """A copy for one more order in these series, and for the timers that follow it."""
    return _copy_with(market, {*series, *_legs_in_use(market, ()), *_with_timers(market)})


def _ties_everything(market: Market, commands: Iterable[c.Command]) -> bool:
    return any(member.market_wide.threshold is not None for member in market.members.values()) or (
        any(isinstance(x, c.SetMarketWideRisk) or hasattr(x, "incident") for x in commands)
    )


def _counts_risk(market: Market, commands: Iterable[c.Command], name: str) -> bool:
    risks = (member.risk[name] for member in market.members.values() if name in member.risk)
    return any(risk.thresholds for risk in risks) or any(
        isinstance(x, c.SetRisk) and x.option_class == name for x in commands
    )


def _strategy_legs(market: Market, commands: Iterable[c.Command]) -> dict[str, set[str]]:
    declared = {x.name: x.legs for x in commands if isinstance(x, c.DefineStrategy)}
    declared |= {name: strategy.legs for name, strategy in market.strategies.items()}
    return {
        name: {leg.name for leg in legs} - market.classes.keys() for name, legs in declared.items()
    }


def _legs_in_use(market: Market, commands: Sequence[c.Command]) -> set[str]:
    legs = _strategy_legs(market, commands)
    used = {order.instrument for order in market.orders.values()} | {*map(instrument_of, commands)}
    used |= {book.name for book in market.complex_books.values() if book.timer}
    return {name for strategy in used & legs.keys() for name in legs[strategy]}


def _with_timers(market: Market) -> Iterator[str]:
    """The series that a running timer will come back to."""
    yield from (route.order.instrument for route in market.routes)
    yield from (book.name for book in market.books.values() if book.rotation)
    for order in market.orders.values():
        if not isinstance(order, Order):
            yield from order.strategy.book.series if order.place == "broadcast" else ()
        elif order.timer or order.place == "broadcast":
            yield order.instrument
    for book in market.complex_books.values():
        if book.timer:
            yield from book.series


def _copy_with(whole: Market, series: set[str]) -> Engine:
    """Other series are left out before the copying, which for a long chain is the main cost."""
    shell, office = Engine(), whole.office
    books = {name: book for name, book in whole.books.items() if name in series}
    spreads = {legs: x for legs, x in whole.complex_books.items() if series.issuperset(x.series)}
    strategies = {n: x for n, x in whole.strategies.items() if series.issuperset(x.book.series)}
    listed = books.keys() | strategies.keys()
    kept = replace(
        whole,
        books=Directory(books),
        complex_books=spreads,
        strategies=Directory(strategies),
        orders={name: x for name, x in whole.orders.items() if x.instrument in listed},
        office=replace(
            office,
            quoting={name: times for name, times in office.quoting.items() if name in series},
            untimed={book: None for book in office.untimed if book.name in series},
        ),
    )
    for field in fields(kept):
        setattr(shell.market, field.name, getattr(kept, field.name))
    engine = shell.copy()
    market = engine.market
    for option_class in market.classes.values():
        option_class.series = [name for name in option_class.series if name in series]
    # What is listed later takes the next number, and so must still come after these.
    for number, complex_book in enumerate(market.complex_books.values()):
        complex_book.number = number
    for number, book in enumerate(market.books.values()):
        book.number = number
        book.strategies = {x: None for x in book.strategies if series.issuperset(x.series)}
    return engine


def _bearing_on(moment: Moment, series: Collection[str]) -> Iterator[Sent]:
    """The later commands, without those for other series, and with waits in a row joined."""
    market = moment.engine.market
    legs = _strategy_legs(market, (sent.command for sent in moment.later))
    names = {"", *series, *(name for name in legs if legs[name].issubset(series))}
    ids = {moment.command.id, *(x.id for x in market.orders.values() if x.instrument in names)}
    waited: Sent | None = None
    for sent in moment.later:
        x = sent.command
        if isinstance(x, c.Wait):
            so_far = waited.command.ms if waited and isinstance(waited.command, c.Wait) else 0
            waited = Sent(sent.number, c.Wait(so_far + x.ms))
            continue
        about = x.target if isinstance(x, c.Respond) else ""
        about = x.id if isinstance(x, _ABOUT_AN_ORDER) else about
        if not (about.partition(".")[0] in ids if about else instrument_of(x) in names):
            continue
        if isinstance(x, OrderCommand):
            ids.add(x.id)
        if waited:
            yield waited
            waited = None
        yield sent
    if waited:
        yield waited
