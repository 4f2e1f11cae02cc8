"""Rule 701: the interest at each price, and the one price at which crossed interest opens."""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate, pairwise
from typing import NamedTuple

from exchange.model.events import Interest
from exchange.model.prices import price_of, round_passive, tick_of, tighter
from exchange.model.terms import BUY, SELL, SIDES, Side
from exchange.state.book import Book, BookSide


class Opening(NamedTuple):
    price: int
    volume: int
    unfilled: int  # better-priced interest left over
    low: int  # the range of prices that did equally well
    high: int


class Bounds(NamedTuple):
    """A stretch of prices, with both ends included. An end that is None is open."""

    low: int | None = None
    high: int | None = None

    def holds(self, price: int) -> bool:
        return (self.low is None or self.low <= price) and (self.high is None or price <= self.high)

    def within(self, other: "Bounds") -> "Bounds":
        return Bounds(tighter(SELL, self.low, other.low), tighter(BUY, self.high, other.high))


class InterestAt(NamedTuple):
    """The contracts that would trade at a price, or at a better one for them."""

    price: int
    buying: int
    selling: int
    unfilled: int  # better-priced interest that an opening here would leave over

    @property
    def paired(self) -> int:
        return min(self.buying, self.selling)


class _Willing:
    """One side's size at each price or better. All-or-none orders take no part."""

    def __init__(self, side: BookSide, *, displayed: bool) -> None:
        levels = list(side.depth())
        self._sign = -side.side
        self._ranks = [self._sign * level.price for level in levels]
        sizes = (
            level.shown if displayed else sum(order.open for order in level.orders)
            for level in levels
        )
        at_market = sum(order.shown if displayed else order.open for order in side.at_market)
        self._totals = list(accumulate(sizes, initial=at_market))

    def at(self, price: int) -> int:
        return self._totals[bisect_right(self._ranks, self._sign * price)]


def interest_at(book: Book, prices: Iterable[int], *, displayed: bool = False) -> list[InterestAt]:
    """Buying and selling interest at each price. `displayed` leaves out hidden reserve size."""
    bids, offers = (_Willing(book.sides[side], displayed=displayed) for side in SIDES)
    found = []
    for price in prices:
        buying, selling = bids.at(price), offers.at(price)
        better = bids.at(price + 1), offers.at(price - 1)
        unfilled = sum(max(0, size - min(buying, selling)) for size in better)
        found.append(InterestAt(price, buying, selling, unfilled))
    return found


def standing_interest(book: Book) -> tuple[Interest, ...]:
    """All that would take part in an opening. A market order is not displayed."""
    return tuple(
        Interest(x.member, x.side, x.book_price, x.open, 0 if x.book_price is None else x.shown)
        for side in book.sides.values()
        for x in side.resting()
        if not x.minimum
    )


def away_quote(book: Book) -> Bounds:
    return Bounds(book.sides[BUY].away_best, book.sides[SELL].away_best)


def potential_price(book: Book) -> Opening | None:
    """Where the series would open if there were no other exchanges."""
    return best_price(book, _limits(book))


def opening_price(book: Book) -> Opening | None:
    """Where staff open it at once."""
    return best_price(book, _limits(book).within(away_quote(book)))


def best_price(book: Book, candidates: Bounds) -> Opening | None:
    """The most contracts, then the least better-priced interest unfilled, then the middle."""
    if candidates.low is None or candidates.high is None:
        return None
    category = book.option_class.category
    low = tick_of(category, valid_price(book, SELL, candidates.low))
    high = tick_of(category, round_passive(category, BUY, candidates.high))
    limits = {tick_of(category, price) for side in SIDES for price in book.sides[side].levels}

    # Nothing changes between two limit prices, so each run of ticks is scored once.
    edges = {low, high + 1} | limits | {tick + 1 for tick in limits}
    runs = list(pairwise(sorted(tick for tick in edges if low <= tick <= high + 1)))
    scored: dict[tuple[int, int], list[int]] = {}
    firsts = interest_at(book, (price_of(category, first) for first, _ in runs))
    for (first, end), interest in zip(runs, firsts, strict=True):
        if interest.paired:
            scored.setdefault((-interest.paired, interest.unfilled), []).extend((first, end - 1))
    if not scored:
        return None
    best = min(scored)
    first, last = scored[best][0], scored[best][-1]
    middle, lowest, highest = (price_of(category, t) for t in ((first + last) // 2, first, last))
    return Opening(middle, -best[0], best[1], lowest, highest)


def valid_price(book: Book, side: Side, price: int) -> int:
    """The nearest price on the increment and above zero: down for a buy, and up for a sell."""
    category = book.option_class.category
    return max(round_passive(category, side, price), price_of(category, 1))


def _limits(book: Book) -> Bounds:
    prices = [price for side in SIDES for price in book.sides[side].levels]
    return Bounds(min(prices), max(prices)) if prices else Bounds(1, 0)
