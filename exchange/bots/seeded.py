"""The market that a new room starts with."""

from collections.abc import Iterable, Iterator

from exchange.bots.context import BotContext
from exchange.bots.customers import resting_order
from exchange.bots.listing import CLASSES, HOME_SERIES, declarations
from exchange.bots.members import enrol
from exchange.bots.quoting import requote
from exchange.bots.spreads import resting_spread
from exchange.bots.upkeep import Upkeep
from exchange.model.commands import Command, SetParameter, SetRules, SetState
from exchange.model.terms import BUY, SIDES, Filing
from exchange.scenario.session import Session


def seeded_market(before: Iterable[Filing] = (), seed: int = 0) -> list[Command]:
    """The commands for three open, quoted classes, with orders and legging orders resting."""
    session, commands = Session(), []
    for command in _script(BotContext(session, seed), tuple(before)):
        session.run(command)
        commands.append(command)
    return commands


def _script(context: BotContext, before: tuple[Filing, ...]) -> Iterator[Command]:
    market = context.market
    yield SetRules(before)
    yield SetParameter("all", "strategy-protection", 1)
    yield from declarations()
    yield from enrol(market)
    yield from Upkeep(context).restore_makers()
    for name in CLASSES:
        yield SetState(name, "open")
    for book in context.books():
        yield from requote(context, book)
    for book in [market.books[HOME_SERIES]] * 3 + context.rng.sample(context.books(), 30):
        for side in SIDES:
            if order := resting_order(context, book, side):
                yield order
    for strategy in market.strategies.values():
        if order := resting_spread(context, strategy, BUY):
            yield order
