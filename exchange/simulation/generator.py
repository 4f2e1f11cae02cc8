"""A small, crowded market, and random commands of every kind aimed at it."""

import datetime
from collections.abc import Callable, Iterator, Sequence
from random import Random
from typing import Final

from exchange.model.commands import (
    AddMember,
    Command,
    DefineStrategy,
    Leg,
    ListClass,
    ListSeries,
    SetRules,
    SetState,
    SetupStandard,
    StockQuote,
)
from exchange.model.prices import Lot, price_of, tick_of
from exchange.model.terms import BUY, CATEGORIES, SELL, Capacity, Filing, Right, Side
from exchange.scenario.session import Session

EXPIRY: Final = datetime.date(2027, 1, 15)
BROKERS: Final = ("BRK", "BRK2")
MAKERS: Final = ("PMM", "MM1", "MM2", "MM3")
EXCHANGES: Final = ("CBOE", "MIAX")
STOCK: Final = 5000

_SERIES: Final[tuple[tuple[str, Right, int], ...]] = (
    ("C50", "call", 50_000),
    ("C55", "call", 55_000),
    ("P50", "put", 50_000),
    ("C60", "call", 60_000),
    ("P55", "put", 55_000),
)
_STRATEGIES: Final = {
    "VERT": ((1, "C50"), (-1, "C55")),
    "FLIP": ((1, "C55"), (-1, "C50")),
    "STRADDLE": ((1, "C50"), (1, "P50")),
    "REVERSAL": ((1, "C55"), (-1, "P50")),
    "CALLS": ((1, "C50"), (1, "C55")),
    "RATIO": ((2, "C50"), (-3, "C55")),
    "TRIO": ((-1, "C50"), (1, "C55"), (1, "P50")),
    "FLY": ((1, "C50"), (-2, "C55"), (1, "P50")),
    "BUYWRITE": ((1, "XYZ"), (-1, "C50")),
    "FIVE": ((1, "C50"), (-1, "C55"), (1, "P50"), (-1, "C60"), (1, "P55")),
}
# Near zero, in the open, and across the break in the increments.
_VALUES: Final = (5, 100, 100, 150, 220, 300, 300)


class CommandGenerator:
    """One run's random choices.

    Each run draws its own sizes and spread of prices, so that rare mixes come up.
    """

    def __init__(self, session: Session, rng: Random) -> None:
        self.session = session
        self.market = session.market
        self.rng = rng
        self.series = [name for name, _, _ in _SERIES[: rng.choice((1, 2, 2, 3, 3, 3, 5))]]
        self.reach = rng.choice((2, 3, 3, 5, 9))  # increments from a series' value
        self.sizes = rng.choice(((1, 2, 3, 5), (1, 3, 5, 6, 10, 20), (5, 10, 10, 25, 50, 120)))
        self._herding = rng.choice((0, 0.3, 0.6))  # how often a passive price joins the best
        self.rotating = rng.choice((0, 0.5, 0.9))  # how often a series reopens by rotation
        self._values = {name: rng.choice(_VALUES) for name, _, _ in _SERIES}
        self._ids: list[str] = []

    def setup_commands(self, before: tuple[Filing, ...]) -> Iterator[Command]:
        """The commands that set the market up."""
        yield SetRules(before)
        if self.chance(0.2):
            yield SetupStandard()
        else:
            yield ListClass("XYZ", self.rng.choice((*CATEGORIES, "penny")))
            for name, right, strike in _SERIES[: len(self.series)]:
                yield ListSeries(name, "XYZ", EXPIRY, right, strike)
            for name in MAKERS:
                yield AddMember(name, "pmm" if name == "PMM" else "cmm", ("XYZ",))
            for name in BROKERS:
                yield AddMember(name, "eam")
            if self.chance(0.9):
                yield SetState("XYZ", "open")
        yield StockQuote("XYZ", STOCK - 1, STOCK + 1)
        for name, legs in _STRATEGIES.items():
            if all(leg in (*self.series, "XYZ") for _, leg in legs) and self.chance(0.5):
                yield DefineStrategy(name, tuple(Leg(*leg) for leg in legs))

    def chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def new_id(self) -> str:
        self._ids.append(f"o{len(self._ids) + 1}")
        return self._ids[-1]

    def some_id(self, preferred: Sequence[str] = ()) -> str | None:
        """An order id: usually a preferred or live one, and sometimes a finished one."""
        if preferred and self.chance(0.9):
            return self.rng.choice(preferred)
        if self.market.orders and self.chance(0.9):
            return self.rng.choice(list(self.market.orders))
        used = [name for name in self._ids[-20:] if self.session.history.order(name)]
        return self.rng.choice(used) if used else None

    def some_series(self) -> str:
        return self.rng.choice(self.series)

    def side(self) -> Side:
        return self.rng.choice((BUY, SELL))

    def qty(self) -> int:
        return self.rng.choice(self.sizes)

    def trader(self) -> tuple[str, Capacity | None]:
        if self.chance(0.2):
            return self.rng.choice(MAKERS), None
        capacities: tuple[Capacity, ...] = ("customer", "customer", "professional", "firm", "firm")
        return self.rng.choice(BROKERS), self.rng.choice(capacities)

    def price(self, series: str, side: Side, boldness: int = 0) -> int:
        """A price, usually passive. More `boldness` makes it more aggressive."""
        book = self.market.books[series]
        joined = book.sides[side].bbo_price()
        if joined is not None and boldness <= 0 and self.chance(self._herding):
            return joined
        category = book.option_class.category
        behind = self.rng.randint(-1, self.reach) - boldness
        tick = tick_of(category, self._values.get(series, 100)) - side * behind
        return price_of(category, max(1, tick))

    def two_sides(self, series: str) -> tuple[Lot | None, Lot | None]:
        bid, offer = (self.price(series, side, -1) for side in (BUY, SELL))
        return (
            Lot(self.qty(), bid) if self.chance(0.85) else None,
            Lot(self.qty(), offer) if self.chance(0.85) else None,
        )

    def net_price(self, strategy: str, side: Side) -> int:
        """A net price near what the legs would cost as separate orders."""
        net = self.rng.choice((0, 0, 0, 1, -1))
        for ratio, name in self.market.strategies[strategy].legs:
            leg_side = side if ratio > 0 else -side
            boldness = self.rng.choice((0, self.reach // 2, self.reach))
            is_stock = name in self.market.classes
            net += ratio * (STOCK if is_stock else self.price(name, leg_side, boldness))
        return net


# Makes one command, or none when there is nothing for it to act on.
Move = Callable[[CommandGenerator], Command | None]
