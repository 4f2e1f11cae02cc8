"""Running auctions and exposures, and routed orders that await an answer."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from exchange.model.terms import Broadcast
from exchange.state.orders import ComplexOrder, Order

if TYPE_CHECKING:
    from exchange.state.timers import Timer


@dataclass(slots=True, eq=False)
class Auction:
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
    match: bool = False
    match_limit: int | None = None
    hide: tuple[str, ...] = ()


@dataclass(slots=True, eq=False)
class ComplexAuction:
    order: ComplexOrder
    qty: int
    started_at: int
    ends_at: int
    timer: Timer | None = None
    responses: dict[ComplexOrder, None] = field(default_factory=dict)
    kind: Broadcast = "complex"


@dataclass(slots=True, eq=False)
class Route:
    """An ISO on its way to another exchange."""

    order: Order
    exchange: str
    qty: int
    price: int
    sent_at: int
    answer_at: int
    orphaned: bool = False  # its order was cancelled or released meanwhile
