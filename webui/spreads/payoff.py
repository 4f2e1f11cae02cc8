"""What one unit of a strategy makes or loses at expiry, against the stock's price then."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Final, NamedTuple

from exchange.bots.black_scholes import implied_volatility, option_value
from exchange.model.commands import Leg
from exchange.model.terms import SIDES
from exchange.state.book import Book
from exchange.state.market import Market
from webui.base.formatting import stock_price

_DEFAULT_VOLATILITY: Final = 0.3
_STEPS: Final = 40
_FAR: Final = 4  # times the highest strike, by which any time value has gone

Point = tuple[Fraction, Fraction]


class Payoff(NamedTuple):
    """Profit in cents a share, or dollars a contract. A `best` or `worst` of None is unlimited."""

    points: tuple[Point, ...]  # the part worth drawing, as (stock, profit)
    strikes: tuple[Fraction, ...]
    break_evens: tuple[Fraction, ...]
    best: Fraction | None
    worst: Fraction | None
    estimated: bool  # some legs outlive the first expiry


def payoff(market: Market, legs: Sequence[Leg], cost: int) -> Payoff:
    """The payoff at the first expiry among the legs. At least one leg must be an option."""
    books = [market.books[leg.name] for leg in legs if leg.name in market.books]
    first = min(books, key=lambda book: book.expiry)
    values = [(leg.ratio, _value(market, leg.name, first)) for leg in legs]
    estimated = any(book.expiry > first.expiry for book in books)

    def at(stock: Fraction) -> Point:
        return stock, sum((ratio * value(stock) for ratio, value in values), Fraction(-cost))

    strikes = sorted({Fraction(book.strike, 10) for book in books})
    margin = max((strikes[-1] - strikes[0]) / 2, strikes[-1] / 8, Fraction(100))
    low, high = max(strikes[0] - margin, Fraction(0)), strikes[-1] + margin
    # The profit runs straight from strike to strike, unless a leg still has time value.
    between = [low + (high - low) * step / _STEPS for step in range(_STEPS) if estimated]
    far = _FAR * high + abs(cost)
    whole = [at(stock) for stock in sorted({Fraction(0), low, *strikes, *between, high, far})]
    break_evens = tuple(dict.fromkeys(_zeros(whole)))
    if break_evens and not estimated:
        low = max(min(low, break_evens[0] - margin / 2), Fraction(0))
        high = max(high, break_evens[-1] + margin / 2)

    calls = {book.name for book in books if book.right == "call"} | set(market.classes)
    slope = sum(leg.ratio for leg in legs if leg.name in calls)
    profits = [profit for _, profit in whole]
    return Payoff(
        (at(low), *(point for point in whole if low < point[0] < high), at(high)),
        tuple(strikes),
        break_evens,
        None if slope > 0 else max(profits),
        None if slope < 0 else min(profits),
        estimated,
    )


def _zeros(points: Sequence[Point]) -> Iterator[Fraction]:
    """The stock prices at which a loss begins or ends."""
    for (x0, y0), (x1, y1) in pairwise(points):
        if (y0 < 0) != (y1 < 0):
            yield x0 + (x1 - x0) * y0 / (y0 - y1)


def _value(market: Market, name: str, first: Book) -> Callable[[Fraction], Fraction]:
    """A leg's value when `first` expires, as a function of the stock's price."""
    book = market.books.get(name)
    if book is None:
        return lambda stock: stock
    strike = Fraction(max(book.strike, 1), 10)
    if book.expiry == first.expiry:
        way = 1 if book.right == "call" else -1
        return lambda stock: max(way * (stock - strike), Fraction(0))
    years, vol = (book.expiry - first.expiry).days / 365, _implied_volatility(market, book)
    return lambda stock: Fraction(
        option_value(book.right, max(float(stock), 0.01), float(strike), years, vol)
    )


def _implied_volatility(market: Market, book: Book) -> float:
    """Implied volatility from the NBBO midpoint, or a default."""
    stock, days = stock_price(book.option_class), (book.expiry - market.date).days
    bid, offer = (book.sides[side].nbbo_price() for side in SIDES)
    if not (stock and bid and offer and days > 0):
        return _DEFAULT_VOLATILITY
    strike = max(book.strike, 1) / 10
    return implied_volatility(book.right, stock, strike, days / 365, (bid + offer) / 2)
