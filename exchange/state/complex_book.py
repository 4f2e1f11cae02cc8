"""Strategies and their books. Legs are held by name, so that copying a market stays shallow."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from sortedcontainers import SortedDict

from exchange.model.commands import Leg
from exchange.model.prices import Lot
from exchange.model.terms import BUY, SELL, Side
from exchange.state.book import OptionClass
from exchange.state.orders import ComplexOrder

if TYPE_CHECKING:
    from exchange.state.auctions import ComplexAuction
    from exchange.state.timers import Timer

Rank = tuple[bool, int, int]
# A leg's BBO and NBBO on both sides.
Tops = tuple[Hashable, Hashable]


def rank(order: ComplexOrder) -> Rank:
    """Market orders first, then price, then time."""
    return (order.price is not None, -order.side * (order.price or 0), order.sequence)


@dataclass(slots=True, eq=False)
class ComplexBook:
    """Shared by every strategy with the same legs, in the terms of the first one declared."""

    name: str
    number: int  # in order of declaration
    option_class: OptionClass
    legs: tuple[Leg, ...]
    series: tuple[str, ...]  # the legs but the stock
    sides: dict[Side, SortedDict[Rank, ComplexOrder]] = field(
        default_factory=lambda: {BUY: SortedDict(), SELL: SortedDict()}
    )
    auctions: list[ComplexAuction] = field(default_factory=list)  # and exposures, oldest first
    timer: Timer | None = None  # for the next evaluation of legging orders
    seen_top: tuple[object, ...] = ()  # its own top, when last looked at
    seen_legs: dict[str, Tops] = field(default_factory=dict)

    @property
    def has_stock(self) -> bool:
        return len(self.series) != len(self.legs)

    @property
    def pim(self) -> ComplexAuction | None:
        return next((auction for auction in self.auctions if auction.kind == "pim"), None)

    @property
    def empty(self) -> bool:
        return not (self.sides[BUY] or self.sides[SELL])

    def top(self, side: Side) -> ComplexOrder | None:
        orders = self.sides[side]
        return orders.peekitem(0)[1] if orders else None

    def bbo(self, side: Side) -> Lot | None:
        """The best of the limit orders."""
        best: Lot | None = None
        for order in self.sides[side].values():
            if order.price is None:
                continue
            if best and order.price != best.price:
                break
            best = Lot(order.open + (best.qty if best else 0), order.price)
        return best


@dataclass(slots=True, eq=False)
class Strategy:
    name: str
    legs: tuple[Leg, ...]  # as declared
    book: ComplexBook
    sign: int  # -1 when its legs are the reverse of its book's

    def bbo(self, side: Side) -> Lot | None:
        best = self.book.bbo(side * self.sign)
        return best and Lot(best.qty, best.price * self.sign)
