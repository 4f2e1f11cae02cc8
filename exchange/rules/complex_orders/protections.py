"""What a strategy can be worth: Rule 722(a)'s least price, and Options 3, Section 16(b)."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from exchange.model.commands import Leg
from exchange.model.parameters import WHOLE
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import BUY, SELL, SIDES, Side
from exchange.state.book import Book
from exchange.state.complex_book import Strategy
from exchange.state.market import Market
from exchange.state.orders import ComplexOrder

ShapeName = Literal["vertical", "calendar", "butterfly", "box"]
_STRIKE_UNITS_A_CENT = 10


class Shape(NamedTuple):
    name: ShapeName
    sign: Side  # -1 when the strategy must be turned over to be worth no less than nothing
    gap: int | None  # the most that it can be worth, in a strike's units


class StrategyBounds(NamedTuple):
    """The floor and the cap of the strategy once it is turned, with their working."""

    shape: Shape
    floor: int
    cap: int | None
    gap: int | None

    @property
    def low(self) -> int | None:
        """The lowest price allowed, for the strategy as it is named."""
        return self.floor if self.shape.sign == BUY else _negated(self.cap)

    @property
    def high(self) -> int | None:
        return self.cap if self.shape.sign == BUY else -self.floor


def check_least_price(strategy: Strategy, side: Side, price: int | None) -> Why | None:
    """An order that buys every leg must pay a cent for each contract in a unit."""
    least = sum(side * leg.ratio for leg in strategy.legs)
    if price is None or side * price >= least or any(side * leg.ratio < 0 for leg in strategy.legs):
        return None
    return why(Reason.UNDER_LEAST_PRICE, pays=side * price, contracts=least, least=least)


def shape_of(market: Market, legs: Sequence[Leg]) -> Shape | None:
    if any(leg.name not in market.books for leg in legs):
        return None
    pairs = [(market.books[leg.name], leg.ratio) for leg in legs]
    pairs.sort(key=lambda pair: (pair[0].right, pair[0].strike, pair[0].expiry))
    books, sign = [book for book, _ in pairs], BUY if pairs[0][1] > 0 else SELL
    ratios, first, last = [sign * ratio for _, ratio in pairs], books[0], books[-1]
    gap, one_right = books[1].strike - first.strike, first.right == last.right

    if any(book.expiry != first.expiry for book in books):
        is_calendar = ratios == [1, -1] and one_right and not gap
        return Shape("calendar", -sign, None) if is_calendar else None
    if gap <= 0:
        return None
    if ratios == [1, -1] and one_right:
        return Shape("vertical", sign if first.right == "call" else -sign, gap)
    if ratios == [1, -2, 1] and one_right and last.strike - first.strike == 2 * gap:
        return Shape("butterfly", sign, gap)
    return Shape("box", sign, gap) if ratios == [1, -1, -1, 1] and _is_box(books) else None


def strategy_bounds(market: Market, strategy: Strategy) -> StrategyBounds | None:
    """None while the protections are off, and for a shape that they do not cover."""
    values = market.books[strategy.book.series[0]].values
    if not values.strategy_protection or not (shape := shape_of(market, strategy.legs)):
        return None
    amount = values.strategy_buffer_amount
    if shape.gap is None:
        return StrategyBounds(shape, -amount, None, None)
    # In ten-thousandths of a strike's unit, so that only the cap itself is rounded.
    scale = _STRIKE_UNITS_A_CENT * WHOLE
    buffer = min(amount * scale, shape.gap * values.strategy_buffer_percent)
    cap = (shape.gap * WHOLE + buffer) // scale
    return StrategyBounds(shape, -amount, cap, shape.gap // _STRIKE_UNITS_A_CENT)


def check_limit_order(market: Market, strategy: Strategy, price: int | None) -> Why | None:
    if price is None or not (bounds := strategy_bounds(market, strategy)):
        return None
    return next(filter(None, (_beyond(bounds, side, price, "limit") for side in SIDES)), None)


def check_market_order(market: Market, order: ComplexOrder, net: int) -> Why | None:
    """Why a market order may not trade at this net price, which is in its book's terms."""
    if order.price is not None or not (bounds := strategy_bounds(market, order.strategy)):
        return None
    return _beyond(bounds, order.own_side, net * order.strategy.sign, "market")


def _beyond(bounds: StrategyBounds, side: Side, price: int, order_type: str) -> Why | None:
    """Why the price is too high for a buy, or too low for a sell."""
    bound = bounds.high if side == BUY else bounds.low
    if bound is None or side * price <= side * bound:
        return None
    is_cap = side == bounds.shape.sign
    return why(
        Reason.OUTSIDE_STRATEGY_BOUNDS,
        order_type=order_type,
        shape=bounds.shape.name,
        price=price,
        bound=bound,
        above=int(side == BUY),
        gap=bounds.gap if is_cap else None,
        buffer=abs(bound) - (bounds.gap or 0 if is_cap else 0),
    )


def _is_box(books: Sequence[Book]) -> bool:
    """For four series in order of right and strike."""
    calls, puts = ([book.strike for book in books if book.right == r] for r in ("call", "put"))
    return calls == puts


def _negated(price: int | None) -> int | None:
    return None if price is None else -price
