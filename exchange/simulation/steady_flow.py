"""The benchmark's flow: adds, cancels and marketable orders on a book of steady size."""

import datetime
from collections.abc import Iterator
from itertools import count
from random import Random
from typing import Final, NamedTuple

from exchange.engine import Engine
from exchange.model.commands import (
    AddMember,
    Cancel,
    Command,
    DefineStrategy,
    EnterOrder,
    EnterQuote,
    Leg,
    ListClass,
    ListSeries,
    SetParameter,
    SetState,
)
from exchange.model.prices import Lot
from exchange.model.terms import BUY, SELL, SIDES, Capacity, Side

SERIES: Final = "S0"
_MIDDLE: Final = 1000
_EXPIRY: Final = datetime.date(2027, 1, 15)
_ADDS: Final = 0.55
_CANCELS: Final = 0.35


class Shape(NamedTuple):
    ticks: int = 20  # either side of the middle
    resting: int = 1000
    capacity: Capacity = "customer"
    other_series: int = 0  # each of them quoted
    strategies: int = 0  # among the other series, each with an order resting


class SteadyFlow:
    """Runs each command on an engine of its own, so that every cancel names a live order."""

    def __init__(self, shape: Shape, seed: int = 1) -> None:
        self.engine = Engine()
        self._shape = shape
        self._rng = Random(seed)
        self._ids = (f"o{n}" for n in count(1))
        self._rested: list[str] = []
        self.opening = [self._applied(command) for command in self._opening()]

    def __iter__(self) -> Iterator[Command]:
        while True:
            roll = self._rng.random()
            if roll < _ADDS:
                yield self._applied(self._add())
            elif roll < _ADDS + _CANCELS:
                yield self._applied(self._cancel())
            else:
                yield self._applied(self._marketable())

    @property
    def resting(self) -> int:
        return len(self.engine.market.orders) - self._shape.strategies

    def _applied(self, command: Command) -> Command:
        self.engine.apply(command)
        return command

    def _opening(self) -> Iterator[Command]:
        shape = self._shape
        yield ListClass("XYZ", "penny-all")
        # Wide enough for a marketable order to reach two orders in the sparser book.
        yield SetParameter("XYZ", "atr", 100)
        yield AddMember("BRK", "eam")
        yield AddMember("PMM", "pmm", ("XYZ",))
        for n in range(shape.other_series + 1):
            yield ListSeries(f"S{n}", "XYZ", _EXPIRY, "call", (n + 1) * 1000)
        yield SetState("XYZ", "open")
        for n in range(1, shape.other_series + 1):
            yield EnterQuote("PMM", f"S{n}", Lot(10, 100), Lot(10, 110))
        pairs = (
            (first, first + gap)
            for gap in count(1)
            for first in range(1, shape.other_series + 1 - gap)
        )
        for n, (bought, sold) in zip(range(shape.strategies), pairs, strict=False):
            yield DefineStrategy(f"V{n}", (Leg(1, f"S{bought}"), Leg(-1, f"S{sold}")))
            yield EnterOrder(f"c{n}", "BRK", BUY, 10, f"V{n}", 0, shape.capacity)
        for _ in range(shape.resting):
            yield self._add()

    def _add(self) -> EnterOrder:
        side = self._rng.choice(SIDES)
        price = _MIDDLE - side * self._rng.randint(1, self._shape.ticks)
        order = self._order(side, self._rng.randint(1, 50), price)
        self._rested.append(order.id)
        return order

    def _cancel(self) -> Cancel:
        rested = self._rested
        while True:
            chosen = self._rng.randrange(len(rested))
            rested[chosen], rested[-1] = rested[-1], rested[chosen]
            if (name := rested.pop()) in self.engine.market.orders:
                return Cancel(name)

    def _marketable(self) -> EnterOrder:
        """An order that fills whole inside the trade range, as on a plain price-time book.

        With 55 adds to 35 cancels, each of these must take two orders for the book to hold steady.
        """
        book, rng = self.engine.market.books[SERIES], self._rng
        sizes = {side: sum(len(x.orders) for x in book.sides[side].depth()) for side in SIDES}
        side = rng.choices(SIDES, (sizes[SELL] ** 2, sizes[BUY] ** 2))[0]
        wanted = rng.randint(1, 150 if self.resting > self._shape.resting else 50)
        levels = book.sides[-side].depth()
        best = next(levels)
        qty, price = best.shown, best.price
        for level in levels:
            if qty >= wanted or abs(level.price - best.price) >= book.values.atr:
                break
            qty, price = qty + level.shown, level.price
        return self._order(side, min(qty, wanted), price)

    def _order(self, side: Side, qty: int, price: int) -> EnterOrder:
        return EnterOrder(next(self._ids), "BRK", side, qty, SERIES, price, self._shape.capacity)
