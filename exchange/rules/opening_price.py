"""Rule 701: the one price at which crossed interest opens."""

from itertools import pairwise
from typing import NamedTuple

from exchange.model.prices import price_of, reaches, round_passive, tick_of
from exchange.model.terms import BUY, SELL, SIDES
from exchange.state.book import Book, BookSide


class Opening(NamedTuple):
    price: int
    volume: int
    unfilled: int  # better-priced interest left over
    low: int  # the range of prices that did equally well
    high: int


def opening_price(book: Book) -> Opening | None:
    category = book.option_class.category
    bids, offers = book.sides[BUY], book.sides[SELL]
    limits = {tick_of(category, price) for side in SIDES for price in book.sides[side].levels}
    if not limits:
        return None
    low, high = min(limits), max(limits)
    if bids.away_best is not None:
        low = max(low, tick_of(category, round_passive(category, SELL, bids.away_best)))
    if offers.away_best is not None:
        high = min(high, tick_of(category, round_passive(category, BUY, offers.away_best)))

    # Nothing changes between two limit prices, so each run of ticks is scored once.
    edges = {low, high + 1} | limits | {tick + 1 for tick in limits}
    runs: dict[tuple[int, int], list[int]] = {}
    for first, end in pairwise(sorted(tick for tick in edges if low <= tick <= high + 1)):
        price = price_of(category, first)
        volume = min(_willing(bids, price), _willing(offers, price))
        better = _willing(bids, price + 1), _willing(offers, price - 1)
        unfilled = sum(max(0, size - volume) for size in better)
        if volume:
            runs.setdefault((-volume, unfilled), []).extend((first, end - 1))
    if not runs:
        return None
    best = min(runs)
    first, last = runs[best][0], runs[best][-1]
    middle, lowest, highest = (price_of(category, t) for t in ((first + last) // 2, first, last))
    return Opening(middle, -best[0], best[1], lowest, highest)


def _willing(side: BookSide, price: int) -> int:
    return sum(
        order.open
        for order in side.resting()
        if not order.minimum and reaches(side.side, order.book_price, price)
    )
