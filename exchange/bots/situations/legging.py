"""Situations with a spread."""

from collections.abc import Generator
from typing import Final

from exchange.bots.context import BotContext
from exchange.bots.spreads import find_strategy, neighbours, strategy_name, vertical_legs
from exchange.bots.stage import Say, Script, Stage, has_persons_order, result
from exchange.bots.staging import Situation
from exchange.model.clock import SECOND
from exchange.model.commands import Command, DefineStrategy, Flags
from exchange.model.prices import Lot, dollars
from exchange.model.terms import BUY, SELL
from exchange.state.book import Book

_GROUP: Final = "Spreads"


def legging_orders(stage: Stage) -> Script:
    other, strategy = yield from _vertical(stage)
    net, maker = stage.price(-1) - other.price(-3), stage.makers[0]
    # The legs may have different increments, so the markets are sized to fit the story.
    risen = other.increments_to(stage.price(0) - net)
    offer = stage.increments_to(net + other.price(risen)) + 3
    other_offer = max(risen, other.increments_to(stage.price(offer) - net)) + 1
    yield stage.quote(maker, 50, -3, offer)
    yield other.quote(maker, 50, -3, other_offer)
    yield Say(f"A customer will bid {dollars(net)} to buy {stage.series} and sell {other.series}.")
    yield (parent := stage.context.order(BUY, 10, strategy, net))
    yield result(
        stage.book.sides[BUY].legging is not None,
        "The spread rests, and a legging order shows it on the single-leg book.",
        8 * SECOND,
    )
    yield other.quote(maker, 50, risen, other_offer)
    yield Say(f"The bid in {other.series} rises, so the legging order can bid more.", 7 * SECOND)
    if legging := stage.book.sides[BUY].legging:
        yield stage.order(SELL, 10, legging.price, "professional")
    yield result(
        legging is not None and sum(lot.qty for lot in stage.prices_of(parent.id)) == 10,
        "A seller hit the legging order, and the other leg traded in the same instant.",
    )


def complex_exposure(stage: Stage) -> Script:
    other, strategy = yield from _vertical(stage)
    for leg in (stage, other):
        yield leg.quote(stage.makers[0], 50, -3, 4)
    net = stage.price(4) - other.price(-3)
    yield Say(f"The legs offer the spread at {dollars(net)}. A customer asks to be exposed first.")
    order = stage.context.order(BUY, 10, strategy, net, flags=Flags(expose=True))
    yield order
    yield stage.part_of(order.id, 45)
    yield stage.respond(stage.makers[1], order.id, 6, net - 3)
    yield stage.part_of(order.id, 100)
    yield result(
        stage.prices_of(order.id) == [Lot(6, net - 3), Lot(4, net)],
        "A response sold 6 for three cents less, and the other 4 legged in.",
    )


def _vertical(stage: Stage) -> Generator[Command | Say, None, tuple[Stage, str]]:
    """Clears both legs, and gives the second leg's stage and the strategy's name."""
    market, other = stage.market, stage.beside(_second_leg(stage.context, stage.book) or stage.book)
    legs = vertical_legs(stage.book, other.book)
    known = find_strategy(market, legs)
    strategy = known.name if known else strategy_name(market)
    stage.instruments.add(strategy)
    if known is None:
        yield DefineStrategy(strategy, legs)
    for leg in (stage, other):
        yield from leg.clear()
    return other, strategy


def _second_leg(context: BotContext, book: Book) -> Book | None:
    usable = [
        other
        for other in neighbours(context.market, book)[:6]
        if context.values.touch(other)[BUY] > 4 and other.values.legging
    ]
    return min(usable, key=lambda other: has_persons_order(context, other), default=None)


def _no_vertical(context: BotContext, book: Book) -> str:
    if not book.values.legging:
        return "Legging orders are switched off. Switch them on in the parameters first."
    return "" if _second_leg(context, book) else "This needs two open strikes of one expiry."


SITUATIONS: Final = (
    Situation(
        "legging-orders",
        _GROUP,
        "A spread gets legging orders",
        "The legging panel and the ladder: the order appears, follows the other leg, and is hit.",
        "legging",
        legging_orders,
        _no_vertical,
    ),
    Situation(
        "complex-exposure",
        _GROUP,
        "A spread is exposed for a better price",
        "The exposure card, then the fills: a response first, and the legs for the rest.",
        "auctions",
        complex_exposure,
        _no_vertical,
    ),
)
