"""Running auctions and exposures, and routed orders that await an answer."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from exchange.model.terms import GUARANTEE_PERCENT, Broadcast, Capacity, Side
from exchange.state.orders import ComplexOrder, Order

if TYPE_CHECKING:
    from exchange.state.timers import Timer


@dataclass(slots=True, eq=False)
class CounterParty:
    """One of the members named to take an auction's counter-side."""

    member: str
    capacity: Capacity
    qty: int
    left: int


@dataclass(slots=True, eq=False, kw_only=True)
class CrossTerms:
    """What the initiator asked for its counter-side."""

    match: bool = False
    match_limit: int | None = None
    share: int = GUARANTEE_PERCENT
    parties: tuple[CounterParty, ...] = ()  # empty when it is the initiator alone


@dataclass(slots=True, eq=False)
class Auction(CrossTerms):
    """A single-leg auction or exposure."""

    kind: Broadcast
    order: Order
    qty: int
    price: int
    started_at: int
    ends_at: int
    timer: Timer | None = None
    responses: dict[Order, None] = field(default_factory=dict)
    contra: Order | None = None
    hide: tuple[str, ...] = ()

    @property
    def side(self) -> Side:
        return self.order.side


@dataclass(slots=True, eq=False)
class ComplexAuction(CrossTerms):
    """A complex order's exposure, or a PIM, Facilitation or Solicitation on a strategy.

    `side`, `price` and `match_limit` are in the terms of the strategy that the order named.
    """

    kind: Broadcast
    order: ComplexOrder
    qty: int
    started_at: int
    ends_at: int
    timer: Timer | None = None
    responses: dict[ComplexOrder, None] = field(default_factory=dict)
    contra: ComplexOrder | None = None

    @property
    def side(self) -> Side:
        return self.order.own_side

    @property
    def price(self) -> int | None:
        return self.order.own_price


AnyAuction = Auction | ComplexAuction


@dataclass(slots=True, eq=False)
class Route:
    """An ISO on its way to another exchange."""

    order: Order
    exchange: str
    qty: int
    price: int
    answer_at: int
    orphaned: bool = False  # staff cancelled or released its order meanwhile
