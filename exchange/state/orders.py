"""Live interest: orders, quote sides, responses and legging orders."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Final, Literal

from exchange.model.commands import NO_FLAGS, Flags
from exchange.model.events import Party
from exchange.model.prices import Lot
from exchange.model.reasons import Why
from exchange.model.terms import Capacity, Kind, Side, Status

if TYPE_CHECKING:
    from exchange.state.book import Book
    from exchange.state.complex_book import Strategy
    from exchange.state.timers import Timer

# Where an order's `open` contracts are. "working" means in a flow's hands, or nowhere here.
Place = Literal["working", "book", "stop", "directed", "broadcast"]

ALL_OR_NONE: Final = 1 << 62


@dataclass(slots=True, eq=False)
class Order:
    """Single-leg interest. Its contracts are `open` here, `held` for the PMM, or `routed`."""

    id: str
    member: str
    capacity: Capacity
    kind: Kind
    book: Book
    side: Side
    price: int | None
    open: int
    entered: int
    sequence: int  # time priority
    flags: Flags = NO_FLAGS
    place: Place = "working"
    book_price: int | None = None  # differs from `price` during a Posting Period
    shown: int = 0
    rested_at: int = 0
    minimum: int = 0  # the least it may trade at once, or ALL_OR_NONE
    arrival_nbbo: int | None = None  # the contra side's, which decides the entitlement
    range_reference: int | None = None
    range_limit: int | None = None
    postings: int = 0
    timer: Timer | None = None  # its Posting Period, or the hold of a Directed Order
    triggered_at: int | None = None  # the price of a trade that reached its stop
    held: int = 0
    routed: int = 0
    routed_value: int = 0
    withdrawn: Why | None = None  # what cancels the routed part, should it come back
    guarantee: Lot | None = None  # what is left of it, under Rule 811(d)
    shielded_until: int = 0  # Rule 811(e)(2)(ii)
    parent: ComplexOrder | None = None  # of a legging order
    target: str = ""  # the auction of a response or counter-side

    @property
    def instrument(self) -> str:
        return self.book.name

    @property
    def own_side(self) -> Side:
        return self.side

    @property
    def own_price(self) -> int | None:
        return self.price

    @property
    def outstanding(self) -> int:
        return self.open + self.held + self.routed

    @property
    def needed(self) -> int:
        """The least that an all-or-none or minimum quantity order may trade now."""
        return min(self.minimum, self.open)

    @property
    def immediate(self) -> bool:
        flags = self.flags
        return flags.ioc or flags.fok or flags.iso

    @property
    def status(self) -> Status:
        if self.place == "broadcast":
            return "exposed"
        if self.routed:
            return "routed"
        return "held" if self.held or self.place in ("stop", "directed") else "resting"

    @property
    def party(self) -> Party:
        return Party(self.id, self.member, self.capacity, self.kind)


@dataclass(slots=True, eq=False)
class ComplexOrder:
    """`side` and `price` are in its book's terms; `strategy.sign` turns them into its own."""

    id: str
    member: str
    capacity: Capacity
    kind: Kind
    strategy: Strategy
    side: Side
    price: int | None
    open: int
    sequence: int
    flags: Flags = NO_FLAGS
    place: Place = "working"
    rested_at: int = 0
    target: str = ""
    # Why each leg has no legging order, and why the order cannot trade, as last reported.
    refusals: dict[str, Why] = field(default_factory=dict)
    obstacles: tuple[Why, ...] = ()
    # The series whose legging orders were removed because its step could not complete them.
    displaced: tuple[str, ...] = ()

    @property
    def instrument(self) -> str:
        return self.strategy.name

    @property
    def own_side(self) -> Side:
        return self.side * self.strategy.sign

    @property
    def own_price(self) -> int | None:
        return None if self.price is None else self.price * self.strategy.sign

    @property
    def outstanding(self) -> int:
        return self.open

    @property
    def status(self) -> Status:
        return "exposed" if self.place == "broadcast" else "resting"

    @property
    def party(self) -> Party:
        return Party(self.id, self.member, self.capacity, "complex")


AnyOrder = Order | ComplexOrder


def oldest(orders: Iterable[Order | None]) -> Order | None:
    first = None
    for order in orders:
        if order and (first is None or order.sequence < first.sequence):
            first = order
    return first
