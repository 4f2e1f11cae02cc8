"""Everything that can be asked of the engine.

Names of classes, series, strategies, members and exchanges are upper case, and order ids lower
case. Prices are cents and durations milliseconds. A quantity is at least 1.
"""

import datetime
from typing import Final, NamedTuple

from msgspec import Struct

from exchange.model.prices import Lot
from exchange.model.terms import (
    Capacity,
    Category,
    Filing,
    LuldState,
    Mechanism,
    Right,
    Role,
    SeriesState,
    Side,
)


class Command(Struct, frozen=True, tag=True, gc=False):
    """The base of every command."""


class Leg(NamedTuple):
    """A signed ratio of a series, or of a class's stock."""

    ratio: int
    name: str


class ContraParty(NamedTuple):
    """A member on an auction's counter-side. With no size it takes the whole order's."""

    member: str
    qty: int | None = None


class Flags(Struct, frozen=True, omit_defaults=True, gc=False):
    """An order's instructions, under their names in the scenario language."""

    gtc: bool = False
    ioc: bool = False
    fok: bool = False
    aon: bool = False
    iso: bool = False
    alo: bool = False
    dnr: bool = False
    noflash: bool = False
    sweep: bool = False
    dntt: bool = False
    expose: bool = False
    every: bool = False
    show: int | None = None
    stop: int | None = None
    minqty: int | None = None
    prefer: str | None = None
    directed: str | None = None


# A plain order should carry this very object, which lets the engine skip the flag checks.
NO_FLAGS: Final = Flags()


# Market set-up


class SetRules(Command, frozen=True):
    before: tuple[Filing, ...] = ()


class SetupStandard(Command, frozen=True):
    pass


class ListClass(Command, frozen=True):
    name: str
    category: Category


class ListSeries(Command, frozen=True):
    name: str
    option_class: str
    expiry: datetime.date
    right: Right
    strike: int  # thousandths of a dollar, as in an OSI symbol


class DefineStrategy(Command, frozen=True):
    name: str
    legs: tuple[Leg, ...]


class AddMember(Command, frozen=True):
    name: str
    role: Role
    classes: tuple[str, ...] = ()


class SetParameter(Command, frozen=True):
    scope: str  # "all", a category, a class or a series
    name: str
    value: int | None  # None unsets it


class SetDefault(Command, frozen=True):
    """Pins a default below every explicit setting, so that a stored room outlives a new one."""

    category: Category
    name: str
    value: int


class SetDate(Command, frozen=True):
    date: datetime.date


# Trading


class EnterOrder(Command, frozen=True):
    id: str
    member: str
    side: Side
    qty: int
    instrument: str  # a series or a strategy
    price: int | None  # None at the market
    capacity: Capacity | None = None
    flags: Flags = NO_FLAGS


class EnterQuote(Command, frozen=True):
    member: str
    series: str
    bid: Lot | None
    offer: Lot | None
    automated: bool = False  # from a quoting system, which Rule 811(c)(3)(i) exempts


class Cancel(Command, frozen=True):
    id: str


class Modify(Command, frozen=True):
    id: str
    qty: int | None = None
    price: int | None = None


class StartAuction(Command, frozen=True):
    mechanism: Mechanism
    id: str
    member: str
    side: Side
    qty: int
    series: str  # or a strategy, except for a Block
    price: int
    capacity: Capacity | None = None
    match: bool = False
    match_limit: int | None = None
    hide: tuple[str, ...] = ()  # of "side", "price" and "size"
    directed_order: str | None = None
    share: int | None = None  # the percentage guaranteed to the counter-side, if not the full one
    contra: tuple[ContraParty, ...] = ()  # empty when the initiator takes the other side


class Respond(Command, frozen=True):
    id: str
    member: str
    target: str
    qty: int
    price: int
    capacity: Capacity | None = None


class SetRisk(Command, frozen=True):
    """A threshold left out keeps its value."""

    member: str
    option_class: str
    period: int | None = None
    volume: int | None = None
    percent: int | None = None
    delta: int | None = None
    vega: int | None = None


class SetMarketWideRisk(Command, frozen=True):
    member: str
    period: int | None = None
    removals: int | None = None
    gemini: bool | None = None


class GeminiRemoval(Command, frozen=True):
    member: str


class Reenter(Command, frozen=True):
    member: str


class VolunteerBackup(Command, frozen=True):
    member: str
    on: bool


class AcceptDirected(Command, frozen=True):
    member: str
    on: bool


class Release(Command, frozen=True):
    id: str
    qty: int | None = None


class FillHeld(Command, frozen=True):
    id: str
    qty: int
    price: int


# The world outside


class AwayQuote(Command, frozen=True):
    exchange: str
    series: str
    bid: Lot | None
    offer: Lot | None


class SetState(Command, frozen=True):
    """`open`, `halt` or `close`."""

    target: str  # a class or a series
    state: SeriesState


class Rotate(Command, frozen=True):
    target: str  # a class or a series


class SetStockHalt(Command, frozen=True):
    """`stock-halt` or `stock-resume`."""

    option_class: str
    halted: bool


class SetLuld(Command, frozen=True):
    option_class: str
    state: LuldState


class StockQuote(Command, frozen=True):
    option_class: str
    bid: int
    offer: int
    bands: tuple[int, int] | None = None


class SetRouter(Command, frozen=True):
    up: bool


class Wait(Command, frozen=True):
    ms: int
