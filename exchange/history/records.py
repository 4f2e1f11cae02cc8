"""What a history holds. All of it is immutable, so that copies can share it."""

from typing import Generic, TypeVar

from msgspec import Struct

from exchange.model.commands import Command, Flags
from exchange.model.events import Event
from exchange.model.prices import Lot
from exchange.model.terms import Capacity, Kind, SeriesState, Side

E_co = TypeVar("E_co", bound=Event, covariant=True)


class Entry(Struct, frozen=True, gc=False):
    """One command and all that came of it."""

    seq: int  # from 1
    at: int  # the clock once it had run
    command: Command
    events: tuple[Event, ...]


class Logged(Struct, Generic[E_co], frozen=True, gc=False):
    """An event, with the sequence number of its command."""

    seq: int
    event: E_co


class Fill(Struct, frozen=True, gc=False):
    seq: int
    at: int
    order: str  # `b1`, a member's quotes `MM1:C50`, or a complex order's leg `c1:C50`
    member: str
    instrument: str  # a series, a strategy at its net price, or a class for its stock
    side: Side
    qty: int
    price: int
    rule: str
    trade: int = 0  # 0 for a net price or an away fill
    exchange: str = ""  # empty for this one

    @property
    def lot(self) -> Lot:
        return Lot(self.qty, self.price)


class OrderRecord(Struct, frozen=True, gc=False):
    """An order's terms and totals. While it is live, the market knows where it stands."""

    id: str
    seq: int
    at: int
    member: str
    kind: Kind
    instrument: str
    side: Side  # 0 for a rejected response to something unknown
    qty: int  # in all, after any change: what is open, routed, filled and cancelled
    price: int | None  # as last changed
    capacity: Capacity | None
    flags: Flags
    target: str = ""  # the auction of a response or counter-side
    # A Directed Order and the agency order that carries it on name each other, and fare alike.
    twin: str = ""
    filled: int = 0
    value: int = 0  # of its fills: the sum of size times price
    cancelled: int = 0
    rejected: bool = False
    rule: str = ""  # that rejected it, or last cancelled any of it

    @property
    def knows_its_side(self) -> bool:
        """Whether the member knows the side. A response to a Block may learn it only by trading."""
        return self.kind != "response" or self.filled > 0


class Halt(Struct, frozen=True, gc=False):
    number: int  # from 1
    seq: int
    instrument: str  # the class or series that was named
    series: tuple[str, ...]
    started_at: int
    quotes_cancelled: int
    orders_kept: int
    still_halted: tuple[str, ...]
    ended_at: int | None = None  # when the last of its series opened or closed
    ended_as: SeriesState | None = None

    def duration(self, now: int) -> int:
        return (now if self.ended_at is None else self.ended_at) - self.started_at


class Position(Struct, frozen=True, gc=False):
    """A member's holding in one series, or in a class's stock in lots of 100 shares."""

    bought: int = 0
    sold: int = 0
    cash: int = 0  # cents received, less cents paid

    @property
    def qty(self) -> int:
        return self.bought - self.sold
