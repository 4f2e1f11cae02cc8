"""A small engine that holds an order's series as a member sees them, and nothing hidden."""

from collections.abc import Iterator, Sequence
from typing import Final

from msgspec.structs import asdict, replace

from exchange.engine import Engine
from exchange.model import commands as c
from exchange.model.terms import BUY, SELL, SIDES, Capacity
from exchange.state.book import Book, OptionClass
from exchange.state.complex_book import ComplexBook, Strategy
from exchange.state.market import Market
from exchange.state.orders import AnyOrder

Entry = c.EnterOrder | c.StartAuction

# Not a name that the scenario language allows, so no member has it.
_OTHERS: Final = "(others)"


def _instrument(order: Entry) -> str:
    return order.instrument if isinstance(order, c.EnterOrder) else order.series


def series_of(market: Market, order: Entry) -> Sequence[str]:
    """The order's series, or the series of its strategy's legs."""
    strategy = market.strategies.get(_instrument(order))
    return strategy.book.series if strategy else [_instrument(order)]


def _member_commands(
    market: Market, option_class: OptionClass, order: Entry
) -> Iterator[c.Command]:
    yield c.AddMember(_OTHERS, "eam")
    flags = order.flags if isinstance(order, c.EnterOrder) else c.NO_FLAGS
    parties = [party.member for party in order.contra] if isinstance(order, c.StartAuction) else []
    named = (order.member, flags.prefer, flags.directed, *parties)
    for name in filter(None, dict.fromkeys(named)):
        member = market.members[name]
        appointed = (option_class.name,) if option_class.name in member.classes else ()
        role = member.role if appointed or member.role == "eam" else "cmm"
        yield c.AddMember(name, role, appointed)
        if member.accepts_directed:
            yield c.AcceptDirected(name, True)


def _visible_copy(resting: AnyOrder, member: str, instrument: str, size: int) -> c.EnterOrder:
    """A copy of a resting order with only its side, size, price and customer priority."""
    known = resting.member == member and resting.kind != "legging"
    priority = resting.capacity == "customer" and resting.kind != "legging"
    capacity: Capacity | None = "customer" if priority else None
    owner = member if known else _OTHERS
    return c.EnterOrder("", owner, resting.side, size, instrument, resting.price, capacity)


def _visible_orders(book: Book, member: str, spreads: ComplexBook | None) -> Iterator[c.EnterOrder]:
    for side in (book.sides[side] for side in SIDES):
        for level in side.depth():
            for order in level.orders:
                size = order.open if order.member == member else order.shown
                yield replace(_visible_copy(order, member, book.name, size), price=level.price)
        # Legging orders of the order's own strategy are made again when their parents are entered.
        if (legging := side.legging) and legging.parent and legging.parent.strategy.book != spreads:
            yield _visible_copy(legging, member, book.name, legging.open)


def _complex_book_commands(strategy: Strategy, member: str) -> Iterator[c.Command]:
    yield c.DefineStrategy(strategy.name, strategy.legs)
    sign = strategy.sign
    for side in SIDES:
        for order in strategy.book.sides[side].values():
            # To a member the complex book shows its limit orders.
            if order.price is not None:
                copy = _visible_copy(order, member, strategy.name, order.open)
                yield replace(copy, side=order.side * sign, price=order.price * sign)


def _series_commands(book: Book, member: str, spreads: ComplexBook | None) -> Iterator[c.Command]:
    name = book.name
    yield c.ListSeries(name, book.option_class.name, book.expiry, book.right, book.strike)
    # Only an open book is sure not to be crossed, and nothing trades in any other.
    if book.state != "closed":
        yield c.SetState(name, book.state)
    if book.state == "open":
        yield from _visible_orders(book, member, spreads)
    bids, offers = book.sides[BUY].away, book.sides[SELL].away
    for exchange in dict.fromkeys((*bids, *offers)):
        yield c.AwayQuote(exchange, name, bids.get(exchange), offers.get(exchange))


def _commands(market: Market, order: Entry) -> Iterator[c.Command]:
    books = [market.books[name] for name in series_of(market, order)]
    strategy, option_class = market.strategies.get(_instrument(order)), books[0].option_class
    yield c.SetRules(tuple(market.before))
    yield c.ListClass(option_class.name, option_class.category)
    yield from _member_commands(market, option_class, order)
    for book in books:
        yield from _series_commands(book, order.member, strategy.book if strategy else None)
    for parameter, value in asdict(books[0].values).items():
        yield c.SetParameter("all", parameter.replace("_", "-"), value)
    if stock := option_class.stock:
        yield c.StockQuote(option_class.name, stock[BUY], stock[SELL])
    if strategy:
        yield from _complex_book_commands(strategy, order.member)
    yield c.SetLuld(option_class.name, option_class.luld)
    yield c.SetRouter(market.router_up)


def visible_engine(market: Market, order: Entry) -> Engine:
    """The order's books, rebuilt from what its member can see of them."""
    engine = Engine()
    for number, command in enumerate(_commands(market, order)):
        is_order = isinstance(command, c.EnterOrder)
        engine.apply(replace(command, id=f"({number})") if is_order else command)
    return engine
