"""Rule 722(b)(3): the next step of a complex order against the legs' own books."""

from collections import Counter
from typing import Final, NamedTuple

from exchange.model.prices import reaches
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import Side
from exchange.rules.complex_orders.legging_orders import achieves_net, other_leg
from exchange.rules.complex_orders.price_limits import breach
from exchange.rules.complex_orders.strategies import leg_side, one_way
from exchange.state.book import Book, BookSide
from exchange.state.market import Market
from exchange.state.orders import ComplexOrder, Order

MOST_LEGS: Final = 4


class StepLeg(NamedTuple):
    book: Book
    side: Side
    ratio: int
    price: int


class Step(NamedTuple):
    net: int
    units: int
    legs: list[StepLeg]


def next_step(market: Market, order: ComplexOrder) -> Step | Why | None:
    """The step; or what stands in its way, if the legs do make the order's price."""
    book = order.strategy.book
    if book.has_stock:
        return None
    net, prices = 0, []
    for leg in book.legs:
        price = market.books[leg.name].sides[-leg_side(leg, order.side)].bbo_price()
        if price is None:
            return None
        net += leg.ratio * price
        prices.append(price)
    if not reaches(order.side, order.price, net):
        return None

    legs = [
        StepLeg(market.books[leg.name], leg_side(leg, order.side), abs(leg.ratio), price)
        for leg, price in zip(book.legs, prices, strict=True)
    ]
    own_net = net * order.strategy.sign
    if len(legs) > MOST_LEGS:
        return why(Reason.TOO_MANY_LEGS_TO_LEG_IN, net=own_net, legs=len(legs), most=MOST_LEGS)
    if one_way(market, book):
        return why(Reason.ONE_WAY_LEGS, net=own_net, legs=len(legs))
    units = order.open
    for series, side, ratio, price in legs:
        if figures := breach(market, order, series.name, side, price):
            return Why(Reason.PRICE_LIMIT, figures)
        contra = series.sides[-side]
        legging = legging_at(contra, price)
        size = _size_at(contra, price) + (legging.open if legging else 0)
        if size < ratio:
            return why(Reason.NO_WHOLE_UNIT, leg=series.name, price=price, size=size, ratio=ratio)
        units = min(units, size // ratio)
    return Step(net, units, legs)


def legging_at(side: BookSide, price: int) -> Order | None:
    return side.legging if side.legging and side.legging.price == price else None


def stranded(market: Market, step: Step) -> list[Order]:
    """The legging orders that the step would take, if it could not complete all their parents."""
    taken: dict[Order, int] = {}
    used: Counter[BookSide] = Counter()
    for series, side, ratio, price in step.legs:
        contra, qty = series.sides[-side], step.units * ratio
        used[contra] = min(qty, _size_at(contra, price))
        if qty > used[contra] and contra.legging:
            taken[contra.legging] = qty - used[contra]

    for legging, qty in taken.items():
        parent, series, side = other_leg(market, legging)
        sibling = series.sides[side].legging
        if sibling and sibling.parent is parent:
            qty -= taken.get(sibling, 0)
        if qty <= 0:
            continue
        contra = series.sides[-side]
        best = _best_after(contra, used[contra])
        if (
            best is None
            or best[1] < qty
            or not achieves_net(legging, parent, side, best[0])
            or breach(market, parent, series.name, side, best[0])
        ):
            return list(taken)
        used[contra] += qty
    return []


def _size_at(side: BookSide, price: int) -> int:
    level = side.levels.get(price)
    return sum(order.open for order in level.orders) if level else 0


def _best_after(side: BookSide, used: int) -> tuple[int, int] | None:
    """The book best and its size, once so many contracts have gone from the top."""
    for level in side.depth():
        size = _size_at(side, level.price)
        if size > used:
            return level.price, size - used
        used -= size
    return None
