"""A small engine that holds one series as a member sees it, and nothing that is hidden."""

from collections.abc import Iterator
from itertools import count
from typing import Final

from msgspec.structs import asdict

from exchange.engine import Engine
from exchange.model import commands as c
from exchange.model.terms import BUY, SELL, SIDES
from exchange.state.book import Book
from exchange.state.market import Market
from exchange.state.orders import Order

# Not a name that the scenario language allows, so no member has it.
_OTHERS: Final = "(others)"


def _members(market: Market, book: Book, order: c.EnterOrder) -> Iterator[c.Command]:
    option_class = book.option_class.name
    yield c.AddMember(_OTHERS, "eam")
    for name in filter(
        None, dict.fromkeys((order.member, order.flags.prefer, order.flags.directed))
    ):
        member = market.members[name]
        appointed = (option_class,) if option_class in member.classes else ()
        yield c.AddMember(
            name, member.role if appointed or member.role == "eam" else "cmm", appointed
        )
        if member.accepts_directed:
            yield c.AcceptDirected(name, True)


def _stand_in(resting: Order, member: str, number: int) -> c.EnterOrder:
    """Another's order gives up all but its displayed size."""
    own = resting.member == member and not resting.parent
    size = resting.open if own or resting.parent else resting.shown
    terms = (resting.side, size, resting.instrument, resting.book_price or resting.price)
    return c.EnterOrder(f"({number})", member if own else _OTHERS, *terms)


def _interest(book: Book, member: str) -> Iterator[c.Command]:
    numbers = count()
    for side in (book.sides[side] for side in SIDES):
        displayed = [order for level in side.depth() for order in level.orders]
        for order in (*displayed, side.legging):
            if order:
                yield _stand_in(order, member, next(numbers))


def _commands(market: Market, book: Book, order: c.EnterOrder) -> Iterator[c.Command]:
    name, option_class = book.name, book.option_class
    yield c.SetRules(tuple(market.before))
    yield c.ListClass(option_class.name, option_class.category)
    yield c.ListSeries(name, option_class.name, book.expiry, book.right, book.strike)
    yield from _members(market, book, order)
    # Only an open book is sure not to be crossed, and nothing trades in any other.
    if book.state == "open":
        yield c.SetState(name, "open")
        yield from _interest(book, order.member)
    elif book.state == "halted":
        yield c.SetState(name, "halted")
    bids, offers = book.sides[BUY].away, book.sides[SELL].away
    for exchange in dict.fromkeys((*bids, *offers)):
        yield c.AwayQuote(exchange, name, bids.get(exchange), offers.get(exchange))
    for parameter, value in asdict(book.values).items():
        yield c.SetParameter("all", parameter.replace("_", "-"), value)
    yield c.SetLuld(option_class.name, option_class.luld)
    yield c.SetRouter(market.router_up)


def visible_engine(market: Market, order: c.EnterOrder) -> Engine:
    """The order's series, rebuilt from what its member can see of it."""
    engine = Engine()
    for command in _commands(market, market.books[order.instrument], order):
        engine.apply(command)
    return engine
