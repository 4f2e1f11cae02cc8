"""Situations with a spread: its exposure, its auction and its bounds."""

from collections.abc import Generator
from typing import Final

from exchange.bots.context import BotContext
from exchange.bots.members import AGENT, DEALER
from exchange.bots.narration import Cited
from exchange.bots.script import SAME, Say, Script, Step
from exchange.bots.situations.auctions import GUARANTEE, Answer, run_auction
from exchange.bots.situations.exposures import Offer, period_setting, responses_text, run_exposure
from exchange.bots.spreads import find_strategy, neighbours, strategy_name, vertical_legs
from exchange.bots.stage import Stage, has_persons_order
from exchange.bots.staging import Situation
from exchange.model.catalogue.entry import assumed, published
from exchange.model.commands import DefineStrategy, Flags, SetParameter
from exchange.model.prices import Lot, dollars
from exchange.model.terms import BUY, SELL
from exchange.rules.complex_orders.protections import strategy_bounds
from exchange.rules.complex_orders.strategies import net_market
from exchange.scenario.slots import strike_text
from exchange.state.book import Book

GROUP: Final = "Spreads"


def complex_exposure(stage: Stage) -> Script:
    other, strategy = yield from _quoted_vertical(stage)
    net = stage.price(4) - other.price(-3)
    then = f"A customer bids {dollars(net)} for 10, and asks to be exposed."
    yield _legs_caption(stage, other, then)
    order = stage.follow(stage.context.order(BUY, 10, strategy, net, flags=Flags(expose=True)))
    yield order
    caption = f"A bid of {dollars(net)} for 10 spreads is exposed, before it trades with the legs."
    offers = [Offer(stage.makers[1], 6, net - 3), Offer(DEALER, 4, net - 2)]
    in_time = yield from run_exposure(stage, order.id, caption, offers)
    fills = [Lot(each.qty, each.price) for each in in_time]
    if left := 10 - sum(lot.qty for lot in fills):
        fills.append(Lot(left, net))
    rest = f"Then {left} legged in at {dollars(net)}." if left else "Nothing was left to leg in."
    traded = " and ".join(f"{lot.qty} at {dollars(lot.price)}" for lot in fills)
    yield Say(
        f"{responses_text(in_time)}. {rest}",
        f"The spreads traded: {traded}.",
        "auctions",
        rule=Cited(
            "722(b)(3)(iii)",
            assumed("Responses that match or beat the legs go first, and the legs fill the rest."),
        ),
        last=True,
        planned=stage.prices_of(order.id) == fills,
    )


def strategy_pim(stage: Stage) -> Script:
    other, strategy = yield from _quoted_vertical(stage)
    net = stage.price(1) - other.price(0)
    then = f"A broker crosses a customer’s 100 spreads in the PIM, at {dollars(net)}."
    yield _legs_caption(stage, other, then)
    first, second = stage.makers
    answers = [Answer(first, 20, 1), Answer(second, 60, 0)]
    name = yield from run_auction(stage, "pim", 100, answers, (strategy, net))
    prints = [stage.prices_of(f"{name}:{leg.series}") for leg in (stage, other)]
    legs = " and ".join(dollars(lots[0].price) for lots in prints if lots)
    yield Say(
        f"{first} sold 20 for a cent less, with its legs at {legs}. The broker got its guarantee "
        f"of 40, and {second} the last 40.",
        f"All 100 traded. Each leg prints at a price of its own: {legs} for the first 20.",
        "auctions",
        planned=stage.traded_with(f"{name}:{stage.series}") == {first: 20, AGENT: 40, second: 40},
        rule=GUARANTEE,
        last=True,
    )


def strategy_protection(stage: Stage) -> Script:
    other, strategy = yield from _quoted_vertical(stage)
    name = stage.option_class.name
    if not stage.book.values.strategy_protection:
        was = stage.market.settings.explicit.get((name, "strategy-protection"))
        stage.put_back.append(SetParameter(name, "strategy-protection", was))
        yield SetParameter(name, "strategy-protection", 1)
    # The second leg may be the dearer one, and then it is the seller who pays.
    is_lower = stage.book.strike < other.book.strike
    side = BUY if is_lower == (stage.book.right == "call") else SELL
    strikes = " and ".join(strike_text(leg.book.strike) for leg in (stage, other))
    yield Say(
        f"A spread of {stage.series} and {other.series} can never be worth more than the gap "
        f"between their strikes, {strikes}.",
        SAME,
        "chain",
    )
    bounds = strategy_bounds(stage.market, stage.market.strategies[strategy])
    gap, cap = (bounds.gap or 0, bounds.cap or 0) if bounds else (0, 0)
    slip = gap + stage.book.values.strategy_buffer_amount + 100
    yield Say(
        f"So, outside an auction, nobody may pay more than {dollars(cap)} for {strategy}: the gap "
        f"of {dollars(gap)}, and a buffer of {dollars(cap - gap)}.",
        SAME,
        "complex-book",
        f"A customer mistypes, and offers to pay {dollars(slip)}.",
        planned=bounds is not None,
    )
    yield (order := stage.follow(stage.context.order(side, 10, strategy, side * slip)))
    yield Say(
        f"It was rejected, as {dollars(slip)} is over the bound.",
        f"An order to pay more than {dollars(cap)} is rejected, and only its sender is told.",
        "feed",
        "The customer tries again.",
        planned=stage.ended_by(order.id) == "O3.16(b)",
        public_look="complex-book",
    )
    net = net_market(stage.market, stage.market.strategies[strategy].legs, -side) or 0
    order = stage.context.order(side, 10, strategy, net, flags=Flags(ioc=True))
    yield stage.follow(order)
    prints = [lot for leg in (stage, other) for lot in stage.prices_of(f"{order.id}:{leg.series}")]
    legs = [dollars(lot.price) for lot in prints[::side]]  # the bought leg first
    yield Say(
        f"At {dollars(side * net)} it is accepted, and trades with the legs.",
        f"A spread has traded: 10 in each leg, at {' and '.join(legs)}.",
        "feed",
        rule=Cited(
            "O3.16(b)",
            published(
                f"The bound is on the net price: {' − '.join(legs)} = {dollars(side * net)}, "
                f"which is within {dollars(cap)}."
            ),
        ),
        last=True,
        planned=stage.prices_of(order.id) == [Lot(10, net)],
    )


def _legs_caption(stage: Stage, other: Stage, then: str) -> Say:
    net = dollars(stage.price(4) - other.price(-3))
    return Say(
        f"The spread {stage.strategy} buys {stage.series}, offered at {stage.shown(4)}, and sells "
        f"{other.series}, bid at {other.shown(-3)}.",
        SAME,
        "chain",
        then,
        rule=Cited(
            "722(a)",
            published(
                f"Its net price from the legs is {stage.shown(4)} − {other.shown(-3)} = {net}."
            ),
        ),
    )


def _quoted_vertical(stage: Stage) -> Generator[Step, None, tuple[Stage, str]]:
    other, strategy = yield from clear_vertical(stage)
    for leg in (stage, other):
        yield leg.quote(stage.makers[0], 50, -3, 4)
    return other, strategy


def clear_vertical(stage: Stage) -> Generator[Step, None, tuple[Stage, str]]:
    """Clears both legs, and gives the second leg's stage and the strategy's name."""
    market, other = stage.market, stage.beside(_second_leg(stage.context, stage.book) or stage.book)
    legs = vertical_legs(stage.book, other.book)
    known = find_strategy(market, legs)
    strategy = known.name if known else strategy_name(market)
    stage.instruments.add(strategy)
    stage.strategy = strategy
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


def no_vertical(context: BotContext, book: Book) -> str:
    return "" if _second_leg(context, book) else "This needs two open strikes of one expiry."


SITUATIONS: Final = (
    Situation(
        "complex-exposure",
        GROUP,
        "A spread is exposed for a better price",
        "The exposure card, then the fills: a response first, and the legs for the rest.",
        "auctions",
        complex_exposure,
        no_vertical,
        setting=period_setting("complex-exposure-period"),
    ),
    Situation(
        "strategy-pim",
        GROUP,
        "A PIM on a spread",
        "The auction card at a net price, then the allocation with each leg’s price.",
        "auctions",
        strategy_pim,
        no_vertical,
    ),
    Situation(
        "strategy-protection",
        GROUP,
        "A spread is priced above its worth",
        "The feed: a vertical bid over its strike gap is rejected, with the bound’s arithmetic.",
        "complex-book",
        strategy_protection,
        no_vertical,
    ),
)
