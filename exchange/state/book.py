"""One series: its two sides, the away quotes beside them, and what is pending in it."""

from __future__ import annotations

import datetime
from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import attrgetter
from typing import TYPE_CHECKING

from sortedcontainers import SortedList

from exchange.model.parameters import Values
from exchange.model.prices import Lot
from exchange.model.terms import BUY, SELL, Category, LuldState, Right, SeriesState, Side
from exchange.state.orders import Order

if TYPE_CHECKING:
    from exchange.state.auctions import Auction
    from exchange.state.complex_book import ComplexBook
    from exchange.state.rotation import Rotation


@dataclass(slots=True, eq=False)
class OptionClass:
    name: str
    category: Category
    series: list[str] = field(default_factory=list)
    pmm: str | None = None
    luld: LuldState = "normal"
    stock: dict[Side, int] = field(default_factory=dict)  # empty until the stock is quoted
    bands: tuple[int, int] | None = None
    stock_halted: bool = False
    legging_orders: int = 0


@dataclass(slots=True, eq=False)
class Level:
    """The displayed orders and quotes at one price, in time order."""

    price: int
    orders: dict[Order, None]
    shown: int


@dataclass(slots=True, eq=False)
class BookSide:
    side: Side
    levels: dict[int, Level] = field(default_factory=dict)
    ranks: SortedList[int] = field(default_factory=SortedList)  # side * price, so the best is last
    best: Level | None = None  # the book best, which leaves out the legging order
    legging: Order | None = None
    contingent: dict[Order, None] = field(default_factory=dict)  # all-or-none and minimum quantity
    at_market: dict[Order, None] = field(default_factory=dict)  # only while the series is not open
    quotes: dict[str, Order] = field(default_factory=dict)
    away: dict[str, Lot] = field(default_factory=dict)
    away_best: int | None = None
    posted: int = 0  # Posting Periods in progress
    # The stop orders that no trade has reached, by stop price and then in time order.
    stops_at: dict[int, dict[Order, None]] = field(default_factory=dict)

    def add(self, order: Order) -> None:
        price = order.book_price
        if order.minimum:
            self.contingent[order] = None
        elif price is None:
            self.at_market[order] = None
        elif (level := self.levels.get(price)) is not None:
            level.orders[order] = None
            level.shown += order.shown
        else:
            level = self.levels[price] = Level(price, {order: None}, order.shown)
            rank = self.side * price
            self.ranks.add(rank)
            if self.best is None or rank > self.side * self.best.price:
                self.best = level

    def remove(self, order: Order) -> None:
        price = order.book_price
        if order.minimum:
            del self.contingent[order]
        elif price is None:
            del self.at_market[order]
        else:
            level = self.levels[price]
            del level.orders[order]
            level.shown -= order.shown
            if not level.orders:
                del self.levels[price]
                self.ranks.remove(self.side * price)
                if level is self.best:
                    self.best = self.levels[self.side * self.ranks[-1]] if self.levels else None

    def show(self, order: Order, shown: int) -> None:
        """Changes a resting order's displayed size, and leaves its place in the queue."""
        if order.book_price is not None and not order.minimum:
            self.levels[order.book_price].shown += shown - order.shown
        order.shown = shown

    def set_away(self, exchange: str, lot: Lot | None) -> None:
        if lot is None or not lot.qty:
            self.away.pop(exchange, None)
        else:
            self.away[exchange] = lot
        ranks = [self.side * quote.price for quote in self.away.values()]
        self.away_best = self.side * max(ranks) if ranks else None

    def depth(self) -> Iterator[Level]:
        """The levels, best first."""
        return (self.levels[self.side * rank] for rank in reversed(self.ranks))

    def resting(self) -> Iterator[Order]:
        """Every order and quote on this side but the legging order."""
        yield from self.at_market
        for level in self.depth():
            yield from level.orders
        yield from self.contingent

    def bbo_price(self) -> int | None:
        price = None if self.best is None else self.best.price
        if self.legging is None:
            return price
        return self._better(price, self.legging.price)

    def bbo(self) -> Lot | None:
        price = self.bbo_price()
        return None if price is None else Lot(self._shown_at(price), price)

    def nbbo_price(self) -> int | None:
        price = self.bbo_price()
        return price if self.away_best is None else self._better(price, self.away_best)

    def nbbo(self) -> Lot | None:
        price = self.nbbo_price()
        return None if price is None else Lot(self._shown_at(price) + self._away_at(price), price)

    def tops(self) -> tuple[int | None, int, int | None, int]:
        """The price and size of the BBO, then the NBBO's price and its size away."""
        own = self.bbo_price()
        national = self._better(own, self.away_best)
        return own, self._shown_at(own), national, self._away_at(national)

    def _shown_at(self, best: int | None) -> int:
        """The size here at a price that is no worse than the BBO."""
        size = self.best.shown if self.best and self.best.price == best else 0
        return size + self.legging.open if self.legging and self.legging.price == best else size

    def _away_at(self, best: int | None) -> int:
        if best != self.away_best:
            return 0
        return sum([lot.qty for lot in self.away.values() if lot.price == best])

    def _better(self, one: int | None, other: int | None) -> int | None:
        if one is None:
            return other
        return one if other is None or self.side * one >= self.side * other else other


@dataclass(slots=True, eq=False)
class Book:
    name: str
    option_class: OptionClass
    expiry: datetime.date
    right: Right
    strike: int  # thousandths of a dollar
    values: Values
    state: SeriesState = "closed"
    state_since: int = 0
    number: int = 0  # in order of listing
    rotation: Rotation | None = None
    sides: dict[Side, BookSide] = field(
        default_factory=lambda: {BUY: BookSide(BUY), SELL: BookSide(SELL)}
    )
    stops: dict[Order, None] = field(default_factory=dict)
    triggered: dict[Order, None] = field(default_factory=dict)  # stops that a trade has reached
    directed: dict[Order, None] = field(default_factory=dict)  # with a Directed Market Maker
    auctions: list[Auction] = field(default_factory=list)  # oldest first
    exposures: list[Auction] = field(default_factory=list)  # oldest first
    backup_pmm: str | None = None
    last_trade: Lot | None = None
    # The complex books that have a leg here and an order resting.
    strategies: dict[ComplexBook, None] = field(default_factory=dict)

    @property
    def pim(self) -> Auction | None:
        return next((auction for auction in self.auctions if auction.kind == "pim"), None)

    @property
    def acting_pmm(self) -> str | None:
        """Who has the PMM's entitlements and duties here."""
        return self.backup_pmm or self.option_class.pmm

    def add_stop(self, order: Order) -> None:
        self.stops[order] = None
        if order.triggered_at is None:
            self.sides[order.side].stops_at.setdefault(order.flags.stop or 0, {})[order] = None
        else:
            self.triggered[order] = None

    def remove_stop(self, order: Order) -> None:
        del self.stops[order]
        if order.triggered_at is None:
            self._unindex(order)
        else:
            del self.triggered[order]

    def trigger(self, stops: list[Order], price: int) -> None:
        """Notes that a trade at this price reached these stops. They stay in time order."""
        for order in stops:
            self._unindex(order)
            order.triggered_at = price
        self.triggered = dict.fromkeys(
            sorted([*self.triggered, *stops], key=attrgetter("sequence"))
        )

    def _unindex(self, order: Order) -> None:
        stops_at, stop = self.sides[order.side].stops_at, order.flags.stop or 0
        del stops_at[stop][order]
        if not stops_at[stop]:
            del stops_at[stop]
