"""What can be asked of the back office. Incidents, claims and error positions have upper-case
names, amounts are cents, and percentages are in hundredths."""

import datetime
from typing import Final, Literal, get_args

from msgspec import Struct

from exchange.model.commands import Command
from exchange.model.terms import Role, Side

# Where a systems issue arose: here, at whoever routes, or at another exchange.
Origin = Literal["exchange", "router", "away"]
ORIGINS: Final[tuple[Origin, ...]] = get_args(Origin)


class TradeTerms(Struct, frozen=True, gc=False):
    instrument: str
    qty: int
    price: int
    buyer: str
    seller: str


class _WithTerms(Command, frozen=True, kw_only=True):
    """The engine forgets finished trades, so the session looks up `terms` in its history."""

    terms: TradeTerms | None = None


class OpenIncident(Command, frozen=True):
    incident: str
    origin: Origin


class MarkAffected(Command, frozen=True):
    """Ties orders to an incident, and with them the error positions that their routes leave."""

    incident: str
    orders: tuple[str, ...]


class CancelAffected(Command, frozen=True):
    incident: str
    orders: tuple[str, ...]


class AssumeSide(_WithTerms, frozen=True):
    incident: str
    trade: int
    side: Side
    no_clearing: bool = False


class AssignPositions(Command, frozen=True):
    incident: str


class LiquidatePositions(Command, frozen=True):
    incident: str
    no_information: bool = False
    no_time: bool = False


class CloseIncident(Command, frozen=True):
    incident: str


class BrokerFill(Command, frozen=True):
    """The liquidating broker's report. With no price, it traded at the NBBO."""

    position: str
    price: int | None = None


class TransferTrade(_WithTerms, frozen=True):
    """A member asks to move its side of a trade into the error account."""

    trade: int
    member: str


class Nullify(_WithTerms, frozen=True):
    trade: int
    member: str
    agrees: bool = True


AboutTrade = AssumeSide | TransferTrade | Nullify


class MakeClaim(Command, frozen=True):
    member: str
    incident: str
    amount: int


class DenyClaim(Command, frozen=True):
    claim: str


class Ties(Struct, frozen=True, omit_defaults=True, gc=False):
    """What an applicant declares. Its stakes include those of the people associated with it."""

    affiliate: bool = False
    director: bool = False
    sec_approved: bool = False
    owns_exchange: int = 0
    owns_nasdaq: int = 0
    exchange_owns: int = 0


class Admit(Command, frozen=True):
    name: str
    role: Role
    classes: tuple[str, ...] = ()
    ties: Ties = Ties()


class ReviewQuoting(Command, frozen=True):
    pass


class RecordRouterTest(Command, frozen=True):
    date: datetime.date | None = None  # None for the trading date
