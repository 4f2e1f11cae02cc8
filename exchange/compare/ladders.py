"""The top of a book on both sides of a comparison."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Final

from exchange.compare.report import Ladder, Level
from exchange.model.prices import dollars
from exchange.model.terms import BUY, SELL, SIDES, Side
from exchange.state.market import Market
from exchange.state.orders import AnyOrder, Order

DEPTH: Final = 5
WIDTH: Final = 6

# Who stands on each side at each price. None is the market.
_Queues = dict[int | None, dict[Side, list[str]]]


def ladders(left: Market, right: Market, name: str) -> tuple[Ladder, Ladder]:
    """Each side's ladder, with the same prices in both so that they line up."""
    one, other = _queues(left, name), _queues(right, name)
    prices = sorted(one.keys() | other.keys(), key=lambda p: (p is None, p or 0), reverse=True)

    def ladder(market: Market, queues: _Queues) -> Ladder:
        levels = [
            Level(
                "market" if price is None else dollars(price),
                _shortened(queues[price][BUY]),
                _shortened(queues[price][SELL]),
                one[price] != other[price],
            )
            for price in prices
        ]
        state = market.books[name].state if name in market.books else ""
        return Ladder(name, state, tuple(levels))

    return ladder(left, one), ladder(right, other)


def _queues(market: Market, name: str) -> _Queues:
    queues: _Queues = defaultdict(lambda: {BUY: [], SELL: []})
    for side in SIDES:
        standing = list(_standing(market, name, side))
        best = sorted({side * price for price, _ in standing if price is not None})[-DEPTH:]
        for price, label in standing:
            if price is None or side * price in best:
                queues[price][side].append(label)
    return queues


def _standing(market: Market, name: str, side: Side) -> Iterator[tuple[int | None, str]]:
    if strategy := market.strategies.get(name):
        for spread in strategy.book.sides[side * strategy.sign].values():
            yield None if spread.price is None else spread.price * strategy.sign, _label(spread)
    elif book := market.books.get(name):
        here = book.sides[side]
        for order in here.resting():
            yield order.book_price, _label(order)
        if here.legging:
            yield here.legging.price, f"◇ {here.legging.id} {here.legging.open}"
        for exchange, lot in here.away.items():
            yield lot.price, f"{exchange} {lot.qty} away"


def _label(order: AnyOrder) -> str:
    name = order.member if order.kind == "quote" else order.id
    star = "★ " if order.capacity == "customer" else ""
    if isinstance(order, Order) and order.shown < order.open:
        size = f"{order.shown} +{order.open - order.shown}" if order.shown else order.open
        return f"{star}{name} {size} hidden"
    return f"{star}{name} {order.open}"


def _shortened(labels: list[str]) -> tuple[str, ...]:
    more = len(labels) - WIDTH
    return (*labels[:WIDTH], f"and {more} more") if more > 0 else tuple(labels)
