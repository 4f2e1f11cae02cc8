"""What a step's picture holds. It is sizes and prices only: the geometry belongs to the page."""

from typing import Literal

from msgspec import Struct

from exchange.explain.interest import InterestRow
from exchange.model.terms import SeriesState, Side

# Whose a box is. "others" is a member's view of everyone else, and "unseen" is not displayed.
Style = Literal[
    "customer", "pmm", "maker", "firm", "legging", "response", "contra", "away", "others", "unseen"
]


class Box(Struct, frozen=True):
    """One order, or several as one. Its size includes what has been taken."""

    label: str
    style: Style
    size: int
    taken: int = 0
    taken_now: int = 0  # the part of `taken` that this step took
    hidden: int = 0  # the part of `size` that a reserve order did not display
    note: str = ""
    subject: bool = False  # it is the order that the walkthrough follows


class Row(Struct, frozen=True):
    price: int | None  # None at the market
    side: Side  # 0 if the viewer may not know it
    boxes: tuple[Box, ...]
    result: str = ""
    faded: bool = False

    @property
    def size(self) -> int:
        return sum(box.size for box in self.boxes)

    @property
    def taken(self) -> int:
        return sum(box.taken for box in self.boxes)


class Mark(Struct, frozen=True):
    """A line across a ladder: just above its price for a `side` of +1, and just below for −1."""

    price: int
    side: Side
    text: str
    style: Literal["range", "limit", "trigger"]


class Ladder(Struct, frozen=True):
    """A series' or a strategy's book, highest price first."""

    instrument: str
    title: str
    state: SeriesState
    rows: tuple[Row, ...]
    marks: tuple[Mark, ...]
    scale: int  # the contracts in a row of full width
    note: str = ""


class Check(Struct, frozen=True):
    name: str
    detail: str
    rule: str
    result: Literal["passed", "failed", "not reached"] = "passed"


class Period(Struct, frozen=True):
    """A timer that the order waits on, with what arrived meanwhile."""

    title: str
    start: int
    end: int
    now: int
    ended: bool = False
    arrivals: tuple[tuple[int, str], ...] = ()


class Path(Struct, frozen=True):
    """The places that an order passes through, each with a note, and the one it has reached."""

    places: tuple[tuple[str, str], ...]
    reached: int


class NetLeg(Struct, frozen=True):
    name: str
    side: Side
    ratio: int  # signed as in the strategy
    price: int | None


class Net(Struct, frozen=True):
    """Leg prices, and the net price that they add up to."""

    title: str
    legs: tuple[NetLeg, ...]
    net: int | None
    limit: int | None


class Cross(Struct, frozen=True):
    """The contracts willing to trade at each price of an opening, highest price first."""

    title: str
    rows: tuple[InterestRow, ...]
    note: str = ""


class Picture(Struct, frozen=True):
    ladders: tuple[Ladder, ...] = ()
    strategy: Ladder | None = None  # a complex order's own book, beside its legs' `ladders`
    period: Period | None = None
    path: Path | None = None
    net: Net | None = None
    cross: Cross | None = None
