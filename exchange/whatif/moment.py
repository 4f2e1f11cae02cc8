"""Where a what-if starts: the market as an order found it, and all that was sent afterwards."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from exchange.engine import Engine
from exchange.model.commands import Command, EnterOrder, Respond, StartAuction
from exchange.scenario.grammar import ScenarioError, suggestion
from exchange.scenario.runner import play, read
from exchange.scenario.session import Session
from exchange.scenario.text import shown
from exchange.state.book import Book

OrderCommand = EnterOrder | StartAuction | Respond


class WhatIfError(ValueError):
    """The question cannot be asked. The text says why, for the user."""


class Sent(NamedTuple):
    number: int  # a room's sequence number, or a file's line
    command: Command


@dataclass(frozen=True, slots=True)
class Moment:
    order: str  # whose outcome is followed; for a counter-side, `command` starts its auction
    engine: Engine  # just before `command`, for reading only
    number: int
    command: OrderCommand
    later: Sequence[Sent]
    unread: int = 0  # commands that came after the last of `later`

    @property
    def instrument(self) -> str:
        """The order's series or strategy. A response to nothing has none."""
        if isinstance(self.command, Respond):
            auction = self.engine.market.broadcasts.get(self.command.target)
            return auction.order.instrument if auction else ""
        return instrument_of(self.command)

    @property
    def books(self) -> list[Book]:
        """The order's series, or each of its legs."""
        market, name = self.engine.market, self.instrument
        names = market.strategies[name].book.series if name in market.strategies else (name,)
        return [market.books[each] for each in names if each in market.books]


def instrument_of(command: Command) -> str:
    return getattr(command, "instrument", "") or getattr(command, "series", "")


def enters(command: Command, order: str) -> bool:
    return isinstance(command, OrderCommand) and command.id == order.partition(".")[0]


def moment_after(engine: Engine, sent: Sequence[Sent], order: str, unread: int = 0) -> Moment:
    """Runs `engine` on through `sent`, until the order is about to arrive."""
    for place, (number, command) in enumerate(sent):
        if isinstance(command, OrderCommand) and enters(command, order):
            return Moment(order, engine, number, command, sent[place + 1 :], unread)
        engine.apply(command)
    raise unknown_order(order)


def moment_in(scenario: str, order: str) -> Moment:
    """The moment in a scenario file. A file that cannot be run raises `ScenarioError`."""
    session, order = Session(), order.lower()
    steps = [step for step in read(scenario) if isinstance(step.line, Command)]
    # The history's own commands have the terms of the trades that they name.
    sent = [
        Sent(played.number, session.history.entry(session.history.seq).command)
        for played in play(session, steps)
    ]
    if not steps:
        raise ScenarioError("the file has no commands")
    if session.history.order(order) is None:
        raise unknown_order(order, (record.id for record in session.history.orders()))
    return moment_after(Engine(), sent, order)


def unknown_order(order: str, known: Iterable[str] = ()) -> WhatIfError:
    return WhatIfError(f"no order has the id {shown(order)}{suggestion(order, list(known))}")
