"""Situations in the life of a legging order: created, repriced, traded and removed."""

from collections.abc import Generator
from typing import Final, NamedTuple

from exchange.bots.context import BotContext
from exchange.bots.members import DEALER
from exchange.bots.narration import Cited
from exchange.bots.script import SAME, Say, Script, Step
from exchange.bots.situations.spreads import GROUP, clear_vertical, no_vertical
from exchange.bots.stage import Stage
from exchange.bots.staging import Situation
from exchange.model.catalogue.entry import assumed, filed
from exchange.model.clock import duration
from exchange.model.commands import Cancel, EnterQuote
from exchange.model.prices import dollars
from exchange.model.reasons import Reason
from exchange.model.terms import BUY, SELL
from exchange.state.book import Book


class Spread(NamedTuple):
    """A resting spread, and the market of the leg that it sells, in increments."""

    order: str
    net: int
    other: Stage
    risen: int  # a bid at which the legging order can bid more
    offer: int

    def other_bids(self, increments: int) -> EnterQuote:
        return self.other.quote(self.other.makers[0], 50, increments, self.offer)


def legging_orders(stage: Stage) -> Script:
    spread = yield from _resting_spread(stage, "The other leg’s bid rises.")
    other, was = spread.other, _legging_bid(stage)
    yield spread.other_bids(spread.risen)
    interval = stage.book.values.legging_interval
    # The old text has no interval.
    basis = assumed if "legging" in stage.market.before else filed
    yield Say(
        f"The bid in {other.series} has risen to {other.shown(spread.risen)}.",
        SAME,
        "chain",
        pause=interval,
        rule=Cited(
            "O3.7(k)",
            basis(
                "The exchange looks at a spread again one evaluation interval after a leg’s market "
                f"changes. This room’s is {duration(interval)}."
            ),
        ),
    )
    bid = _legging_bid(stage)
    yield Say(
        f"The legging order in {stage.series} is repriced to {dollars(bid)}.",
        f"The best bid here has followed it up, to {dollars(bid)}.",
        "legging",
        f"Another broker, {DEALER}, sells 10 at that bid.",
        planned=bid > was,
        rule=Cited(
            "O3.7(k)(1)",
            filed(
                f"Buying at {dollars(bid)} and selling the other leg at "
                f"{other.shown(spread.risen)} still meets the spread’s bid of "
                f"{dollars(spread.net)}."
            ),
        ),
    )
    yield stage.order(SELL, 10, bid, "firm")
    filled = "The spread is filled"
    if stage.just(Reason.LEGGING_OTHER_EXECUTED):  # under the old rules it had only one
        filled += ", and its other legging order removed"
    legs = f"at {dollars(bid)}, and {other.series} traded at {other.shown(spread.risen)}"
    yield Say(
        f"{DEALER} sold 10 to the legging order {legs} in the same instant. {filled}.",
        f"10 traded here {legs} in the same instant.",
        "feed",
        rule=Cited(
            "O3.7(k)(3)",
            filed("When a legging order trades, the other leg trades at once, at its best price."),
        ),
        last=True,
        planned=sum(lot.qty for lot in stage.prices_of(spread.order)) == 10,
    )


def legging_removed(stage: Stage) -> Script:
    spread = yield from _resting_spread(stage, f"Another broker, {DEALER}, bids more.")
    other, interval = spread.other, stage.book.values.legging_interval
    yield (better := stage.order(BUY, 5, stage.price(0), "firm"))
    yield Say(
        f"{DEALER} bids {stage.shown(0)}. The legging order is no longer at the best bid, so it is "
        "removed at once.",
        f"Someone bids {stage.shown(0)}, and the bid below it has gone.",
        "feed",
        "That bid is cancelled.",
        planned=stage.just(Reason.LEGGING_OUTBID),
        rule=Cited(
            "O3.7(k)(4)(i)", filed("A legging order stands only while it is at our best price.")
        ),
        public_look="ladder",
    )
    yield Cancel(better.id)
    yield Say(
        f"The better bid has gone, but there is no legging order in {stage.series} yet.",
        f"The better bid has gone too, which leaves {stage.shown(-3)}.",
        "legging",
        pause=interval,
        rule=Cited(
            "O3.7(k)",
            assumed(
                "A removal is immediate, but putting it back waits for the evaluation "
                f"interval, which is {duration(interval)} here."
            ),
        ),
    )
    yield Say(
        f"The legging order is back, at {stage.shown(-1)}.",
        f"The bid of {stage.shown(-1)} is back.",
        "legging",
        "The other leg’s bid falls.",
        planned=_legging_bid(stage) == stage.price(-1),
    )
    yield spread.other_bids(-4)
    fallen = f"The bid in {other.series} fell to {other.shown(-4)}"
    yield Say(
        f"{fallen}, so paying {stage.shown(-1)} here would miss the net price. The legging order "
        "is removed again.",
        f"{fallen}, and the best bid here went in the same instant.",
        "feed",
        "The customer cancels the spread.",
        pause=max(1, interval - 1),  # before it could come back at a lower price
        planned=stage.just(Reason.LEGGING_NET_LOST),
        rule=Cited(
            "O3.7(k)(4)(ii)",
            filed(
                "A legging order goes as soon as it could no longer achieve the spread’s net price."
            ),
        ),
        public_look="chain",
    )
    yield Cancel(spread.order)
    yield Say(
        f"The spread is cancelled, and its legging order in {other.series} goes with it.",
        f"The spread has left the complex book, and its other legging order with it. The best "
        f"offer in {other.series} is now {other.shown(spread.offer)}.",
        "feed",
        rule=Cited(
            "O3.7(k)(4)(iv)", filed("A spread’s legging orders go when it is cancelled or changed.")
        ),
        last=True,
        planned=stage.just(Reason.LEGGING_PARENT_CHANGED),
        public_look="chain",
    )


def _resting_spread(stage: Stage, then: str) -> Generator[Step, None, Spread]:
    other, strategy = yield from clear_vertical(stage)
    net, maker = stage.price(-1) - other.price(-3), stage.makers[0]
    # The legs may have different increments, so the markets are sized to fit the story.
    risen = other.increments_to(stage.price(0) - net)
    offer = stage.increments_to(net + other.price(risen)) + 3
    other_offer = max(risen, other.increments_to(stage.price(offer) - net)) + 1
    yield stage.quote(maker, 50, -3, offer)
    yield other.quote(maker, 50, -3, other_offer)
    yield Say(
        f"{stage.series} is bid at {stage.shown(-3)}, and {other.series} at {other.shown(-3)}.",
        SAME,
        "chain",
        f"A customer bids {dollars(net)} for 10 spreads, to buy the first and sell the second.",
    )
    yield (order := stage.follow(stage.context.order(BUY, 10, strategy, net)))
    second = other.book.sides[SELL].legging  # under the old rules there is only one
    also = f", and another offers {dollars(second.price or 0)} in {other.series}" if second else ""
    yield Say(
        f"The spread rests. A legging order bids {stage.shown(-1)} in {stage.series}{also}.",
        f"A spread is bid in the complex book. The new bid of {stage.shown(-1)} here is its "
        "legging order, which looks like any other.",
        "legging",
        then,
        rule=Cited(
            "O3.7(k)(1)",
            filed(
                "That bid is the spread’s net price plus the other leg’s bid: "
                f"{dollars(net)} + {other.shown(-3)} = {stage.shown(-1)}."
            ),
        ),
        planned=_legging_bid(stage) == stage.price(-1),
    )
    return Spread(order.id, net, other, risen, other_offer)


def _legging_bid(stage: Stage) -> int:
    legging = stage.book.sides[BUY].legging
    return (legging and legging.price) or 0


def _no_legging(context: BotContext, book: Book) -> str:
    if not book.values.legging:
        return "Legging orders are switched off. Switch them on in the parameters first."
    return no_vertical(context, book)


SITUATIONS: Final = (
    Situation(
        "legging-orders",
        GROUP,
        "A spread gets legging orders",
        "The legging order appears, follows the other leg, and trades together with it.",
        "legging",
        legging_orders,
        _no_legging,
    ),
    Situation(
        "legging-removed",
        GROUP,
        "A legging order is removed",
        "Three reasons: it is outbid, the net price is lost, and the spread is cancelled.",
        "legging",
        legging_removed,
        _no_legging,
        in_force="legging",
    ),
)
