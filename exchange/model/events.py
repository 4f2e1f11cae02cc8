"""Everything that the engine reports. Events carry figures; sentences are made elsewhere."""

from msgspec import Struct

from exchange.model.commands import Flags
from exchange.model.prices import Lot
from exchange.model.reasons import Figures, Reason
from exchange.model.terms import Broadcast, Capacity, Kind, LuldState, SeriesState, Side


class Event(Struct, frozen=True, tag=True, gc=False):
    """When, why, and whom it concerns. A name that does not apply is empty."""

    at: int
    reason: Reason
    instrument: str  # a series, a strategy or a class
    member: str
    order: str  # a member's quotes in a series are `MM1:C50`

    @property
    def rule(self) -> str:
        return self.reason.rule


class Explained(Event, frozen=True):
    """An event whose figures depend on its reason."""

    figures: Figures
    cites: str  # for a reason that several rules share, the one that applies

    @property
    def rule(self) -> str:
        return self.cites or self.reason.rule


class Noted(Explained, frozen=True):
    """A step that needs no fields of its own, such as a stop's election."""


class Rejected(Explained, frozen=True):
    """The command was refused, and is the only event of that command."""


class Violation(Explained, frozen=True):
    """`member` broke the rule. The trade or quote stands."""


class Accepted(Event, frozen=True):
    kind: Kind
    side: Side
    qty: int
    price: int | None
    capacity: Capacity
    flags: Flags
    # The auction that a response or counter-side belongs to, or the Directed Order that an
    # agency order carries on.
    related: str = ""


class Rested(Event, frozen=True):
    side: Side
    qty: int
    price: int | None
    shown: int


class Modified(Event, frozen=True):
    side: Side
    qty: int
    price: int | None
    was_qty: int
    was_price: int | None


class Cancelled(Explained, frozen=True):
    kind: Kind
    side: Side
    qty: int


class Quoted(Event, frozen=True):
    bid: Lot | None
    offer: Lot | None


class Party(Struct, frozen=True, gc=False):
    order: str  # for a legging order, its parent's id
    member: str
    capacity: Capacity
    kind: Kind


class Share(Struct, frozen=True, gc=False):
    """One line of an allocation, with its working."""

    party: Party
    reason: Reason
    rule: str
    price: int
    size: int  # what this interest offered in this step
    qty: int  # what it got, which may be nothing
    left: int  # what was left to allocate at its turn
    total: int = 0  # pro-rata: the size of those not yet served, its own included
    percent: int = 0  # an entitlement's or guarantee's percentage
    base: int = 0  # an entitlement: how many others; a guarantee: the original size
    whole: int = 0  # a counter-side's step that several parties share: what they got together


class Allocated(Explained, frozen=True):
    """How `order`'s contracts were shared out. One `Traded` follows for each share that got any."""

    side: Side
    qty: int
    shares: tuple[Share, ...]


class Traded(Event, frozen=True):
    """One print. `side` is the taker's; at an opening the buyer stands as the taker."""

    cites: str
    trade: int
    side: Side
    qty: int
    price: int
    taker: Party
    maker: Party

    @property
    def rule(self) -> str:
        return self.cites


class LegFill(Struct, frozen=True, gc=False):
    name: str  # a series, or the class for a stock leg
    side: Side
    qty: int
    price: int


class ComplexFilled(Event, frozen=True):
    """Units of a complex order, at a net price in the terms of the strategy that it named."""

    side: Side
    qty: int
    price: int
    legs: tuple[LegFill, ...]


class BroadcastStarted(Explained, frozen=True):
    """An auction or an exposure began. Its id is `order`."""

    kind: Broadcast
    side: Side
    qty: int
    price: int | None
    ends_at: int
    hide: tuple[str, ...] = ()


class BroadcastEnded(Explained, frozen=True):
    """It is over; its trades follow."""

    kind: Broadcast


class Routed(Event, frozen=True):
    exchange: str
    router: str
    side: Side
    qty: int
    price: int
    answer_at: int


class AwayFilled(Event, frozen=True):
    """An away exchange's fill. With no order left to take it, `member` is the error account."""

    exchange: str
    side: Side
    qty: int
    price: int


class LeggingPlaced(Event, frozen=True):
    """A legging order was generated, improved or shrunk. `order` is its parent."""

    side: Side
    qty: int
    price: int
    strategy: str
    net: int
    other_leg: str
    other_side: Side
    other_price: int


class LeggingRemoved(Explained, frozen=True):
    side: Side
    qty: int
    price: int


class LeggingRefused(Explained, frozen=True):
    """Why `order` has no legging order in `instrument`; sent once for each change of reason."""

    side: Side


class StateChanged(Event, frozen=True):
    """`instrument` is the class or series that was named, and `series` those that changed."""

    state: SeriesState
    series: tuple[str, ...]
    quotes_cancelled: int = 0
    orders_kept: int = 0


class Imbalance(Explained, frozen=True):
    """A rotation's message. `side` is 0 when buying and selling are even at the price."""

    number: int  # from 1
    price: int
    paired: int
    side: Side
    qty: int
    low: int  # the opening range
    high: int
    ends_at: int


class Interest(Struct, frozen=True, gc=False):
    """An order or a quote side that takes part in an opening."""

    member: str
    side: Side
    price: int | None
    qty: int
    shown: int


class RotationEnded(Noted, frozen=True):
    """A rotation opens its series. If anything crossed, `interest` is the book just before."""

    interest: tuple[Interest, ...]
    low: int | None  # the prices at which it could have opened
    high: int | None


class LuldChanged(Explained, frozen=True):
    state: LuldState


class Adjusted(Explained, frozen=True):
    """`member`'s position changes as if it had traded this, though no order did."""

    side: Side
    qty: int
    price: int
