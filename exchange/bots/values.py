"""The bots' fair value for each series, worked out from the market alone."""

from statistics import median
from typing import Final, NamedTuple

from exchange.bots.black_scholes import implied_volatility, option_value
from exchange.bots.listing import listed_volatility
from exchange.model.prices import increment, tick_of
from exchange.model.terms import BUY, SELL, Category, Side
from exchange.state.book import Book, OptionClass
from exchange.state.market import Market

_DEFAULT_VOLATILITY: Final = 0.30
_DEFAULT_EXCHANGES: Final = ("CBOE", "MIAX")
# Leaves room to quote a few increments behind and still be inside the widest quote allowed.
_WIDEST_HALF: Final = 200


class _Anchor(NamedTuple):
    """Ties a series to the prices that it had when the bots first saw it."""

    volatility: float
    excess: float  # the part of its price that no volatility explains
    half_width: float
    exchanges: tuple[str, ...]


class Values:
    def __init__(self, market: Market) -> None:
        self._market = market
        self._anchors: dict[str, _Anchor] = {}
        self._first_stock: dict[str, float] = {}

    def learn_from(self, earlier: "Values") -> None:
        self._anchors, self._first_stock = earlier._anchors, earlier._first_stock

    def stock(self, option_class: OptionClass) -> float:
        first = self._first_stock.get(option_class.name)
        quoted = sum(option_class.stock.values()) / 2
        if first is None:
            first = self._first_stock[option_class.name] = quoted or self._guess(option_class)
        return quoted or first

    def fair(self, book: Book) -> float:
        anchor = self._anchor(book)
        stock = self.stock(book.option_class)
        value = option_value(book.right, stock, *self._terms(book), anchor.volatility)
        return max(0.0, value + anchor.excess)

    def touch(self, book: Book) -> dict[Side, int]:
        """The bid and offer of a tight market, in ticks. A bid of 0 is no bid."""
        category = book.option_class.category
        fair, half = self.fair(book), self._anchor(book).half_width
        bid = nearest_tick(category, fair - half)
        return {BUY: bid, SELL: max(nearest_tick(category, fair + half), bid + 1)}

    def exchanges(self, book: Book) -> tuple[str, ...]:
        return self._anchor(book).exchanges

    def _anchor(self, book: Book) -> _Anchor:
        if book.name not in self._anchors:
            self._anchors[book.name] = self._make_anchor(book)
        return self._anchors[book.name]

    def _make_anchor(self, book: Book) -> _Anchor:
        self.stock(book.option_class)
        stock, terms = self._first_stock[book.option_class.name], self._terms(book)
        exchanges = tuple(book.sides[SELL].away | book.sides[BUY].away)[:2] or _DEFAULT_EXCHANGES
        listed, seen = listed_volatility(book), _seen_market(book)
        if listed is None and seen is not None:
            middle, half = seen
            volatility = implied_volatility(book.right, stock, *terms, middle)
            excess = middle - option_value(book.right, stock, *terms, volatility)
            return _Anchor(volatility, excess, min(half, _WIDEST_HALF), exchanges)
        volatility = listed or _DEFAULT_VOLATILITY
        value = option_value(book.right, stock, *terms, volatility)
        step = increment(book.option_class.category, int(value))
        half = min(max(1.5 + value * 0.007, 1.5 * step), _WIDEST_HALF)
        return _Anchor(volatility, 0.0, half, exchanges)

    def _terms(self, book: Book) -> tuple[float, float]:
        """The strike in cents, and the years to expiry."""
        return max(book.strike, 1) / 10, max((book.expiry - self._market.date).days, 0.5) / 365

    def _guess(self, option_class: OptionClass) -> float:
        """The price of an unquoted stock: by put-call parity, or else the middle strike."""
        books = self._market.books_of(option_class.name)
        middles = {
            (book.expiry, book.strike, book.right): seen[0]
            for book in books
            if (seen := _seen_market(book))
        }
        parities = [
            strike / 10 + call - middles[expiry, strike, "put"]
            for (expiry, strike, right), call in middles.items()
            if right == "call" and (expiry, strike, "put") in middles
        ]
        return max(100.0, median(parities or [book.strike / 10 for book in books] or [0.0]))


def nearest_tick(category: Category, value: float) -> int:
    if value <= 0:
        return 0
    step = increment(category, int(value))
    return tick_of(category, int(value / step + 0.5) * step)


def _seen_market(book: Book) -> tuple[float, float] | None:
    """The midpoint and half-width of the away market, or else of ours."""
    bids, offers = book.sides[BUY], book.sides[SELL]
    if bids.away or offers.away:
        bid, offer = bids.away_best, offers.away_best
    else:
        bid, offer = bids.bbo_price(), offers.bbo_price()
    if offer is None:
        if bid is None:
            return None
        offer = bid + 4 * increment(book.option_class.category, bid)
    elif bid is None:
        # A cheap series with no bid is worth little; a dear one has merely lost its bid.
        bid = 0 if offer <= 25 else offer - 4 * increment(book.option_class.category, offer)
    return (bid + offer) / 2, max(abs(offer - bid), 1) / 2
