"""Rule 722(b)(2): leg prices for a trade between two complex orders."""

from collections.abc import Iterator, Sequence
from math import gcd
from typing import NamedTuple

from exchange.model.commands import Leg
from exchange.model.prices import tighter
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import BUY, SELL, SIDES, Side
from exchange.rules.complex_orders.price_limits import price_limit
from exchange.rules.complex_orders.strategies import book_best, leg_side, net_market
from exchange.state.market import Market
from exchange.state.orders import ComplexOrder


class _Range(NamedTuple):
    ratio: int
    low: int
    high: int
    middle: int


def leg_prices(
    market: Market, order: ComplexOrder, contra: ComplexOrder, net: int
) -> list[int] | Why:
    """A price for each of the book's legs, or why there are none."""
    legs, sign = order.strategy.book.legs, order.strategy.sign
    for side in SIDES:
        from_legs = net_market(market, legs, side)
        no_better = from_legs is not None and side * net <= side * from_legs
        if no_better and (name := _customer_leg(market, legs, side)):
            return why(Reason.CUSTOMER_IN_LEGS, contra=contra.id, net=sign * net, leg=name)

    bounds = _bounds(market, order, contra)
    if bounds is None:
        return why(Reason.NO_STOCK_QUOTE, contra=contra.id, net=sign * net)

    # A leg with no offer anywhere has no ceiling; this one is high enough to lose no solution.
    ratios = [abs(leg.ratio) for leg in legs]
    ceiling = abs(net) + sum(
        ratio * (max(ratios) + (high or low))
        for ratio, (low, high) in zip(ratios, bounds, strict=True)
    )
    ranges = [
        _Range(leg.ratio, low, high or ceiling, (low + (high or low)) // 2)
        for leg, (low, high) in zip(legs, bounds, strict=True)
    ]
    if all(each.low <= each.high for each in ranges):
        prices = _solve(ranges, net, set())
        if prices is not None:
            return prices
    return why(Reason.NO_LEG_PRICES, contra=contra.id, net=sign * net)


def best_net_with_leg_prices(
    market: Market, order: ComplexOrder, contra: ComplexOrder, start: int | None
) -> int | None:
    """The first net price that has leg prices, from `start` (None at the market) to the order's."""
    side, limit, legs = order.side, order.price, order.strategy.book.legs
    bounds = _bounds(market, order, contra)
    if limit is None or bounds is None or any(high and low > high for low, high in bounds):
        return None

    def furthest(way: Side) -> int | None:
        """The highest net price that the legs allow for a buy, or the lowest for a sell."""
        ends = [ends[leg_side(leg, way) == BUY] for leg, ends in zip(legs, bounds, strict=True)]
        nets = [leg.ratio * end for leg, end in zip(legs, ends, strict=True) if end is not None]
        return sum(nets) if len(nets) == len(legs) else None

    first, last = tighter(-side, start, furthest(-side)), tighter(side, limit, furthest(side))
    assert last is not None
    nets = [limit] if first is None else range(first, last + side, side)
    return next(
        (net for net in nets if not isinstance(leg_prices(market, order, contra, net), Why)), None
    )


def _bounds(
    market: Market, order: ComplexOrder, contra: ComplexOrder
) -> list[tuple[int, int | None]] | None:
    """Each leg's lowest and highest price. None if a stock leg has no quote."""
    bounds = []
    for leg in order.strategy.book.legs:
        buyer, seller = (order, contra)[:: leg_side(leg, order.side)]
        low = price_limit(market, seller, leg.name, SELL)
        high = price_limit(market, buyer, leg.name, BUY)
        if leg.name not in market.classes:
            low = tighter(SELL, low, book_best(market, leg.name, BUY))
            high = tighter(BUY, high, book_best(market, leg.name, SELL))
        elif high is None:
            return None
        bounds.append((max(1, low or 1), high))
    return bounds


def _customer_leg(market: Market, legs: Sequence[Leg], side: Side) -> str | None:
    """A leg in which a Priority Customer's order helps to make the net bid or offer."""
    for leg in legs:
        if leg.name in market.books:
            best = market.books[leg.name].sides[leg_side(leg, side)].best
            if best and any(order.capacity == "customer" for order in best.orders):
                return leg.name
    return None


def _solve(ranges: Sequence[_Range], net: int, dead_ends: set[tuple[int, int]]) -> list[int] | None:
    """Prices near the middles whose signed sum is `net`."""
    if not ranges:
        return None if net else []
    if net % gcd(*(each.ratio for each in ranges)) or (len(ranges), net) in dead_ends:
        return None
    first, rest = ranges[0], ranges[1:]
    least = sum(min(each.ratio * each.low, each.ratio * each.high) for each in rest)
    most = sum(max(each.ratio * each.low, each.ratio * each.high) for each in rest)
    # What the other legs can make up leaves this one a narrower range.
    ends = (net - most, net - least) if first.ratio > 0 else (net - least, net - most)
    low = max(first.low, -(-ends[0] // first.ratio))
    high = min(first.high, ends[1] // first.ratio)

    # Each leg moves from its middle in proportion to its room.
    gap = net - sum(each.ratio * each.middle for each in ranges)
    room = sum(abs(each.ratio) * (each.high - each.low) for each in ranges) or 1
    move = gap * (first.high - first.low) // room
    for price in _outwards(first.middle + (move if first.ratio > 0 else -move), low, high):
        others = _solve(rest, net - first.ratio * price, dead_ends)
        if others is not None:
            return [price, *others]
    dead_ends.add((len(ranges), net))
    return None


def _outwards(start: int, low: int, high: int) -> Iterator[int]:
    if low > high:
        return
    start = min(max(start, low), high)
    for distance in range(max(start - low, high - start) + 1):
        if start + distance <= high:
            yield start + distance
        if distance and start - distance >= low:
            yield start - distance
