"""Situations with a spread."""

from collections.abc import Generator
from typing import Final

from exchange.bots.context import BotContext
from exchange.bots.members import AGENT
from exchange.bots.situations.auctions import Answer, run_auction
from exchange.bots.spreads import find_strategy, neighbours, strategy_name, vertical_legs
from exchange.bots.stage import Say, Script, Stage, has_persons_order, result
from exchange.bots.staging import Situation
from exchange.model.clock import SECOND
from exchange.model.commands import Command, DefineStrategy, Flags, SetParameter
from exchange.model.prices import Lot, dollars
from exchange.model.terms import BUY, SELL
from exchange.rules.complex_orders.strategies import net_market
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


def strategy_pim(stage: Stage) -> Script:
    other, strategy = yield from _vertical(stage)
    for leg in (stage, other):
        yield leg.quote(stage.makers[0], 50, -3, 4)
    offer = stage.price(4) - other.price(-3)
    net = stage.price(1) - other.price(0)
    yield Say(
        f"The legs offer the spread at {dollars(offer)}. A broker will cross a customer’s 100 in "
        f"the PIM at {dollars(net)}."
    )
    first, second = stage.makers
    answers = [Answer(first, 20, 1), Answer(second, 60, 0)]
    name = yield from run_auction(stage, "pim", 100, answers, (strategy, net))
    yield result(
        stage.traded_with(f"{name}:{stage.series}") == {first: 20, AGENT: 40, second: 40},
        f"{first} sold 20 for a cent less. The broker got its guarantee of 40, and {second} the "
        "last 40. Each leg printed at a price of its own, within its market.",
        8 * SECOND,
    )


def strategy_protection(stage: Stage) -> Script:
    other, strategy = yield from _vertical(stage)
    name = stage.option_class.name
    if not stage.book.values.strategy_protection:
        was = stage.market.settings.explicit.get((name, "strategy-protection"))
        stage.put_back.append(SetParameter(name, "strategy-protection", was))
        yield SetParameter(name, "strategy-protection", 1)
    for leg in (stage, other):
        yield leg.quote(stage.makers[0], 50, -3, 4)
    # The second leg may be the dearer one, and then it is the seller who pays.
    is_lower = stage.book.strike < other.book.strike
    side = BUY if is_lower == (stage.book.right == "call") else SELL
    gap = abs(stage.book.strike - other.book.strike) // 10
    slip = gap + stage.book.values.strategy_buffer_amount + 100
    yield Say(
        f"These strikes are {dollars(gap)} apart, so the spread can never be worth more than that. "
        f"A customer mistypes, and offers to pay {dollars(slip)}.",
        7 * SECOND,
    )
    yield (order := stage.context.order(side, 10, strategy, side * slip))
    yield result(
        stage.ended_by(order.id) == "O3.16(b)",
        "It was rejected, as that is over the strike gap and its buffer. The customer tries again.",
        7 * SECOND,
    )
    net = net_market(stage.market, stage.market.strategies[strategy].legs, -side) or 0
    yield (order := stage.context.order(side, 10, strategy, net, flags=Flags(ioc=True)))
    yield result(
        stage.prices_of(order.id) == [Lot(10, net)],
        f"At {dollars(side * net)} it is within the bounds, and trades.",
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
        if context.values.touch(other)[BUY] > 4 and other.values.legging == book.values.legging
    ]
    return min(usable, key=lambda other: has_persons_order(context, other), default=None)


def _no_legging(context: BotContext, book: Book) -> str:
    if not book.values.legging:
        return "Legging orders are switched off. Switch them on in the parameters first."
    return _no_vertical(context, book)


def _no_vertical(context: BotContext, book: Book) -> str:
    return "" if _second_leg(context, book) else "This needs two open strikes of one expiry."


SITUATIONS: Final = (
    Situation(
        "legging-orders",
        _GROUP,
        "A spread gets legging orders",
        "The legging panel and the ladder: the order appears, follows the other leg, and is hit.",
        "legging",
        legging_orders,
        _no_legging,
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
    Situation(
        "strategy-pim",
        _GROUP,
        "A PIM on a spread",
        "The auction card at a net price, then the allocation with each leg’s price.",
        "auctions",
        strategy_pim,
        _no_vertical,
    ),
    Situation(
        "strategy-protection",
        _GROUP,
        "A spread is priced above its worth",
        "The feed: a vertical bid over its strike gap is rejected, with the bound’s arithmetic.",
        "feed",
        strategy_protection,
        _no_vertical,
    ),
)
