"""An engine with its history, and the checks on names that need both."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import Final, NamedTuple

from msgspec.structs import replace

from exchange import budget
from exchange.engine import Engine
from exchange.history import History
from exchange.model.commands import Command, SetRules, SetupStandard, Wait
from exchange.model.events import Event
from exchange.model.office_commands import AboutTrade, TradeTerms
from exchange.model.prices import Lot
from exchange.scenario.expectations import by_price
from exchange.scenario.grammar import (
    Expectation,
    Line,
    Name,
    ScenarioError,
    either,
    suggestion,
)
from exchange.scenario.language import word_for, write
from exchange.scenario.series_names import hint
from exchange.state.market import Market
from exchange.state.orders import Order

_LISTINGS: Final[tuple[Name, ...]] = ("class", "series", "strategy")
_STANDARD: Final[dict[Name, str]] = {
    "class": "XYZ C50 C55 C60 P50 P55",
    "member": "PMM MM1 MM2 MM3 BRK BRK2",
}


class OrderStatus(NamedTuple):
    """An order's status, in the words of `expect status`."""

    status: str
    qty: int | None = None  # open, or cancelled
    rule: str = ""

    @property
    def open(self) -> int:
        return 0 if self.status == "cancelled" else self.qty or 0

    def __str__(self) -> str:
        parts = (self.status, self.qty, self.rule and f"by {self.rule}")
        return " ".join(str(part) for part in parts if part not in (None, ""))


class Check(NamedTuple):
    """The result of one expectation."""

    met: bool
    expected: str
    got: str

    def __str__(self) -> str:
        return f"met: {self.expected}" if self.met else f"expected {self.expected}, got {self.got}"


class Session:
    __slots__ = ("engine", "history")

    def __init__(self, engine: Engine | None = None, history: History | None = None) -> None:
        self.engine = engine or Engine()
        self.history = history or History()

    @property
    def market(self) -> Market:
        return self.engine.market

    def copy(self) -> "Session":
        return Session(self.engine.copy(), self.history.copy())

    def run(self, command: Command) -> list[Event]:
        """Runs a command. A `ScenarioError` comes before any change; a rejection is an event."""
        self.verify(command)
        if isinstance(command, AboutTrade):
            command = replace(command, terms=self.trade_terms(command.trade))
        events = self.engine.apply(command)
        budget.spend(budget.EVENT * (1 + len(events)))
        self.history.record(command, events, self.engine.market.now)
        return events

    def check(self, expectation: Expectation) -> Check:
        self.verify(expectation)
        budget.spend(budget.EVENT)
        met, got = expectation.observe(self)
        return Check(met, write(expectation).removeprefix("expect "), got)

    def status(self, order_id: str) -> OrderStatus:
        record = self.history.order(order_id)
        if record is None:
            return OrderStatus("unknown")
        if live := self.market.orders.get(order_id) or self.market.orders.get(record.twin):
            return OrderStatus(live.status, live.outstanding)
        if record.rejected:
            return OrderStatus("rejected", None, record.rule)
        if record.cancelled:
            return OrderStatus("cancelled", record.cancelled, record.rule)
        return OrderStatus("filled" if record.filled else "unknown")

    def awaited(self, order_id: str) -> int:
        """How much of an order's open size is at other exchanges, which have yet to answer."""
        live = self.market.orders.get(order_id)
        if live is None and (record := self.history.order(order_id)):
            live = self.market.orders.get(record.twin)
        return live.routed if isinstance(live, Order) else 0

    def routed(self, order_id: str) -> dict[str, tuple[Lot, ...]]:
        """All that an order sent to each exchange, summed by price."""
        sent = defaultdict(list)
        for route in self.history.routes(order_id):
            sent[route.event.exchange].append(Lot(route.event.qty, route.event.price))
        return {exchange: by_price(lots) for exchange, lots in sent.items()}

    def trade_terms(self, number: int) -> TradeTerms | None:
        if (logged := self.history.trade(number)) is None:
            return None
        trade = logged.event
        buyer, seller = (trade.taker, trade.maker)[:: trade.side]
        return TradeTerms(trade.instrument, trade.qty, trade.price, buyer.member, seller.member)

    def names(self, kind: Name) -> Collection[str]:
        """The names of one kind in the market now. Of orders, only the live ones count."""
        market = self.market
        match kind:
            case "class":
                return market.classes
            case "series":
                return market.books
            case "strategy":
                return market.strategies
            case "member":
                return market.members
            case "order":
                return market.orders
            case "incident":
                return market.office.incidents

    def has_listing(self, name: str) -> bool:
        """Whether a class, series or strategy has this name, or was refused under it."""
        return any(name in self.names(kind) for kind in _LISTINGS) or any(self._refused_as(name))

    def verify(self, line: Line) -> None:
        """Raises `ScenarioError` for an undeclared name, a name used twice, or a late `rules`."""
        if type(line) is Wait:  # half of a journal, and it names nothing
            return
        word = word_for(line)
        for field, kinds in word.names.items():
            value = getattr(line, field)
            for name in (value,) if isinstance(value, str) else value or ():
                self._require(name, kinds, line)
        for name, kinds in word.mentions(line) if word.mentions else ():
            self._require(name, kinds, line)
        for field, kind in word.declares.items():
            self._require_free(getattr(line, field), kind)
        if isinstance(line, SetupStandard):
            for kind, names in _STANDARD.items():
                for name in names.split():
                    self._require_free(name, kind)
        elif isinstance(line, SetRules) and self.history.seq:
            raise ScenarioError("rules must be the first command")

    def _require(self, name: str, kinds: tuple[Name, ...], line: Line) -> None:
        for kind in kinds:
            if name in self.names(kind):
                return
        if "order" in kinds and self.history.order(name):
            return
        if "member" in kinds and name.upper() in self.market.members:
            return
        if any(kind in kinds for kind in self._refused_as(name.upper())):
            return
        if kinds == ("order",):
            raise ScenarioError(f"no order has the id {name}")
        name = name.upper()
        for kind in (*_LISTINGS, "member"):
            if name in self.names(kind):
                raise ScenarioError(f"{name} is a {kind}, not a {either(kinds)}")
        known = (each for kind in kinds if kind != "order" for each in self.names(kind))
        near = (
            hint(name, known, self.market, line) if "series" in kinds else suggestion(name, known)
        )
        raise ScenarioError(f"{name} is not a declared {either(kinds)}{near}")

    def _refused_as(self, name: str) -> Iterator[Name | None]:
        """A refused name may be mentioned, so that a file can go on to show what follows."""
        return (word_for(command).declares.get("name") for command in self.history.refused(name))

    def _require_free(self, name: str, kind: Name) -> None:
        if kind == "order":
            if self.history.order(name):
                raise ScenarioError(f"the id {name} is already used")
            return
        for taken in _LISTINGS if kind in _LISTINGS else (kind,):
            if name in self.names(taken):
                raise ScenarioError(f"the name {name} is already used for a {taken}")
