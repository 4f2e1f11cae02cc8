"""The back office's records."""

import datetime
from dataclasses import dataclass, field
from typing import Final, Literal, NamedTuple, get_args

from exchange.model.events import Event
from exchange.model.office_commands import Origin, TradeTerms
from exchange.model.terms import SHARES_PER_CONTRACT, Side
from exchange.state.book import Book
from exchange.state.directory import Directory
from exchange.state.quoting import SeriesQuoting

IncidentStatus = Literal["open", "assigned", "liquidating", "liquidated", "closed"]
PositionStatus = Literal["open", "assigned", "liquidating", "liquidated"]
INCIDENT_STATUSES: Final[tuple[IncidentStatus, ...]] = get_args(IncidentStatus)
POSITION_STATUSES: Final[tuple[PositionStatus, ...]] = get_args(PositionStatus)


@dataclass(slots=True, eq=False)
class ErrorPosition:
    id: str
    at: int
    account: str
    instrument: str
    side: Side
    qty: int
    price: int
    member: str  # whose order or trade it came from
    order: str = ""  # for an away fill, with the exchange that filled it
    exchange: str = ""
    trade: int = 0  # for an assumed side
    incident: str = ""
    status: PositionStatus = "open"
    closing_price: int | None = None

    @property
    def gain(self) -> int | None:
        """What the liquidation made for the account, in cents."""
        if self.closing_price is None:
            return None
        return self.side * (self.closing_price - self.price) * self.qty * SHARES_PER_CONTRACT


@dataclass(slots=True, eq=False)
class Incident:
    name: str
    origin: Origin
    opened_at: int
    status: IncidentStatus = "open"
    affected: dict[str, str] = field(default_factory=dict)  # each order's member
    cancelled: dict[str, None] = field(default_factory=dict)  # those that staff cancelled
    positions: list[ErrorPosition] = field(default_factory=list)

    @property
    def unresolved(self) -> list[ErrorPosition]:
        return [each for each in self.positions if each.status in ("open", "liquidating")]


class Decision(NamedTuple):
    """An entry in the record of Rule 1904(d)."""

    incident: str
    event: Event


@dataclass(slots=True, eq=False)
class Nullification:
    terms: TradeTerms
    agreed: dict[str, int] = field(default_factory=dict)  # when each party agreed
    done_at: int | None = None

    @property
    def awaited(self) -> list[str]:
        parties = dict.fromkeys((self.terms.buyer, self.terms.seller))
        return [party for party in parties if party not in self.agreed]


@dataclass(slots=True, eq=False)
class Claim:
    id: str
    member: str
    incident: str
    day: datetime.date  # of the incident
    amount: int
    capped: bool
    denied: bool = False


@dataclass(slots=True, eq=False)
class Office:
    incidents: Directory[Incident] = field(default_factory=Directory)
    positions: Directory[ErrorPosition] = field(default_factory=Directory)
    record: list[Decision] = field(default_factory=list)
    nullifications: dict[int, Nullification] = field(default_factory=dict)  # by trade
    claims: Directory[Claim] = field(default_factory=Directory)
    quoting: dict[str, SeriesQuoting] = field(default_factory=dict)
    untimed: dict[Book, None] = field(default_factory=dict)  # changed since time last moved
    router_tested: datetime.date | None = None

    def is_nullified(self, trade: int) -> bool:
        return trade in self.nullifications and not self.nullifications[trade].awaited

    def open_incident_of(self, order: str) -> Incident | None:
        for incident in self.incidents.values():
            if incident.status == "open" and order in incident.affected:
                return incident
        return None
