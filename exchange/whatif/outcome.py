"""What became of one order in one replay, added up from the events."""

from collections import Counter
from collections.abc import Sequence
from typing import Final, Literal

from msgspec import Struct

from exchange.model import events as e
from exchange.model.prices import dollars
from exchange.model.reasons import Reason
from exchange.scenario.slots import CONTRA
from exchange.state.market import Market

# Who took the other side: a Priority Customer, any other member, another exchange, or the legs.
Source = Literal["customer", "member", "away", "legs"]
_LEGS: Final[tuple[str, Source]] = ("the legs’ books", "legs")


class Take(Struct, frozen=True):
    """All that an order traded with one party at one price. A complex order's price is net."""

    who: str
    source: Source
    price: int
    qty: int


class Outcome(Struct, frozen=True):
    status: str  # as `expect status` has it
    rule: str  # that rejected it, or last cancelled any of it
    takes: tuple[Take, ...]
    cancelled: int
    open: int
    rejected: int

    @property
    def filled(self) -> int:
        return sum(take.qty for take in self.takes)

    @property
    def away(self) -> int:
        return sum(take.qty for take in self.takes if take.source == "away")

    @property
    def by_party(self) -> dict[str, int]:
        shares: Counter[str] = Counter()
        for take in self.takes:
            shares[take.who] += take.qty
        return dict(shares)

    @property
    def by_price(self) -> dict[int, int]:
        sizes: Counter[int] = Counter()
        for take in self.takes:
            sizes[take.price] += take.qty
        return dict(sizes)

    @property
    def lots(self) -> str:
        return ", ".join(f"{qty:,} at {dollars(price)}" for price, qty in self.by_price.items())

    @property
    def summary(self) -> str:
        if self.rejected:
            return "rejected"
        parts = ((self.filled, "filled"), (self.cancelled, "cancelled"), (self.open, self.status))
        return ", ".join(f"{qty:,} {word}" for qty, word in parts if qty) or "never entered"


class Tally:
    """Follows an order, and the agency order that carries it on if it is a Directed Order."""

    __slots__ = ("_cancelled", "_rejected", "_rule", "_takes", "ids")

    def __init__(self, order: str) -> None:
        self.ids = {order}
        self._takes: Counter[tuple[str, Source, int]] = Counter()
        self._cancelled = self._rejected = 0
        self._rule = ""

    def reject(self, qty: int, rule: str) -> None:
        self._rejected, self._rule = qty, rule

    def add(self, events: Sequence[e.Event]) -> None:
        ids = self.ids
        other: e.Party | None = None
        for x in events:
            if isinstance(x, e.Traded):
                for own, theirs in ((x.taker, x.maker), (x.maker, x.taker)):
                    if own.order in ids and own.kind in ("complex", "legging"):
                        other = theirs
                    elif own.order in ids:
                        self._takes[*_party(theirs), x.price] += x.qty
            elif isinstance(x, e.Accepted) and x.kind == "agency" and x.related in ids:
                ids.add(x.order)
            elif x.order not in ids:
                continue
            elif isinstance(x, e.ComplexFilled):
                who = _party(other) if other and other.kind == "complex" else _LEGS
                self._takes[*who, x.price] += x.qty
            elif isinstance(x, e.AwayFilled) and x.reason is Reason.AWAY_FILL:
                self._takes[x.exchange, "away", x.price] += x.qty
            elif isinstance(x, e.Cancelled):
                self._cancelled, self._rule = self._cancelled + x.qty, x.rule

    def is_live(self, market: Market) -> bool:
        return any(name in market.orders for name in self.ids)

    def outcome(self, market: Market) -> Outcome:
        takes = tuple(Take(*key, qty) for key, qty in self._takes.items())
        live = next((market.orders[name] for name in self.ids if name in market.orders), None)
        if live:
            return Outcome(live.status, self._rule, takes, self._cancelled, live.outstanding, 0)
        status = "rejected" if self._rejected else "cancelled" if self._cancelled else "filled"
        return Outcome(status, self._rule, takes, self._cancelled, 0, self._rejected)


def _party(party: e.Party) -> tuple[str, Source]:
    if party.capacity == "customer":
        return f"★ {party.member}", "customer"
    return f"{party.member}{' (counter-side)' if party.order.endswith(CONTRA) else ''}", "member"
