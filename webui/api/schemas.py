"""What the API takes and gives. Prices are whole cents, and times the room's milliseconds."""

import datetime
import re
from typing import Literal

from ninja import Field, Schema
from pydantic import BaseModel, ConfigDict, field_validator

from exchange.bots import Mood
from exchange.model.terms import Filing
from exchange.state.rotation import Stage
from webui.rooms.models import FASTEST, SLOWEST

SideName = Literal["buy", "sell"]


class Strict(Schema):
    """A misspelt field is an error, and not a silent default."""

    model_config = ConfigDict(extra="forbid")

    @field_validator("*")
    @classmethod
    def _storable(cls, value: object) -> object:
        if isinstance(value, str) and re.search("[\0\ud800-\udfff]", value):
            raise ValueError("text may not hold a null character or half of a surrogate pair")
        return value


class Problem(Schema):
    detail: str


class NewRoom(Strict):
    name: str = Field("API room", max_length=100)
    scenario: str = Field("setup standard", description="Lines of the scenario language")
    before: list[Filing] | None = Field(None, description="Overrides the scenario's `rules`")
    shared: bool = Field(False, description="Others can join. It takes an instructor's account")
    paused: bool = Field(True, description="While paused, the clock moves only on `wait`")
    mood: Mood = "off"


class Controls(Strict):
    paused: bool | None = None
    speed: float | None = Field(None, ge=SLOWEST, le=FASTEST)
    slow: bool | None = Field(None, description="Slow the clock for auctions")
    mood: Mood | None = None
    xray: bool | None = Field(None, description="X-ray for everyone")


class Submission(Strict):
    text: str = Field(examples=["order b1 BRK buy 10 C50 1.05 customer"])
    client_id: str = Field(
        "", max_length=100, description="The same id is never done twice, so a retry is safe"
    )


class RoomSeat(Schema):
    id: str
    name: str
    url: str = Field(description="The path of its floor")
    before: list[str] = Field(description="The filings that are not yet in force")
    archived: bool
    role: str
    member: str
    xray: bool = Field(description="False means that every answer is in the member view")


class RoomNow(RoomSeat):
    seq: int = Field(description="The number of commands so far")
    resets: int = Field(description="A reset takes `seq` back")
    now: int
    paused: bool
    speed: float
    slow: bool
    mood: str
    notices: list[str] = Field(description="Such as where a corrected rule changes its replay")


class Event(BaseModel):
    """Passes an event through whole, which Ninja's `Schema` does not. See `event_schemas`."""

    model_config = ConfigDict(extra="allow")


class Entry(Schema):
    seq: int
    command: str | None = Field(description="Null in the member view")
    events: list[Event]


class Page(Schema):
    entries: list[Entry] = Field(description="The member view leaves out those with nothing to see")
    next: int = Field(description="Pass it as `after` to go on")
    seq: int = Field(description="The room's latest. You are up to date when `next` equals it")
    resets: int


class Check(Schema):
    line: str
    met: bool
    failure: str


class Receipt(Schema):
    seq: int = Field(description="Of the last command")
    repeated: bool = Field(description="This client id had been done, and nothing was done again")
    lines: list[str] = Field(description="As journalled")
    rejected: Event | None = Field(description="The exchange's first refusal, if it made one")
    events: list[Event]
    checks: list[Check] = Field(description="One for each `expect` line")


class Lot(Schema):
    qty: int
    price: int


class Resting(Schema):
    id: str
    member: str
    capacity: str
    kind: str
    price: int | None
    open: int
    shown: int


class Level(Lot):
    customer_qty: int
    orders: list[Resting] = Field(description="In time order. In the member view, only your own")


class BookSide(Schema):
    best: Lot | None
    national_best: Lot | None
    levels: list[Level] = Field(description="Best first")
    away: dict[str, Lot]
    undisplayed: list[Resting] = Field(description="Stops, all-or-none and market orders")


class Book(Schema):
    instrument: str
    seq: int
    state: str
    bids: BookSide
    offers: BookSide


class Series(Schema):
    name: str
    expiry: datetime.date
    right: str
    strike: str = Field(description="In dollars")
    state: str
    rotation: Stage | None = Field(description="A series stays closed or halted during one")


class OptionClass(Schema):
    name: str
    category: str
    luld: str
    stock_halted: bool
    series: list[Series]


class Market(Schema):
    seq: int
    date: datetime.date
    classes: list[OptionClass]
    strategies: dict[str, dict[str, int]] = Field(description="Each leg's signed ratio")
    members: dict[str, str] = Field(description="Each one's role. In the member view, only yours")


class AuctionInterest(Lot):
    id: str
    member: str


class Auction(Schema):
    id: str = Field(description="What `respond` names")
    kind: str = Field(examples=["pim"])
    instrument: str = Field(description="A series, or a strategy, whose prices are net")
    member: str | None = Field(description="Null in the member view, unless it is yours")
    side: SideName | None = Field(description="Null where a Block auction hides it, as below")
    qty: int | None
    price: int | None
    ends_at: int
    counter_side: list[AuctionInterest] = Field(description="In the member view, only your own")
    responses: list[AuctionInterest] = Field(description="In the member view, only your own")


class ImbalanceMessage(Schema):
    at: int
    ends_at: int
    price: int
    paired: int
    side: SideName | None = Field(description="Of what is left over")
    qty: int


class Rotation(Schema):
    series: str
    stage: Stage
    started_at: int
    waiting_for: list[str] = Field(description="Any of `stock`, `luld`, `away` and `quotes`")
    messages: list[ImbalanceMessage] = Field(description="Oldest first. An order answers one")
    text: str


class Running(Schema):
    seq: int
    auctions: list[Auction] = Field(description="With exposures, oldest first")
    rotations: list[Rotation]


class Fill(Lot):
    seq: int
    at: int
    exchange: str = Field(description="Empty for this one")


class Order(Schema):
    id: str
    member: str
    instrument: str
    side: SideName | None = Field(description="Null where a Block auction may have hidden it")
    qty: int = Field(description="After any change: `open` + `filled` + `cancelled`, if accepted")
    price: int | None
    status: str
    open: int
    open_routed: int = Field(description="The part of `open` that awaits another exchange's answer")
    filled: int
    cancelled: int
    rule: str = Field(description="That rejected it, or last cancelled any of it")
    fills: list[Fill]
