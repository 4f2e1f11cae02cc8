"""Situations in which a price band, a halt or a risk limit steps in."""

from typing import Final

from exchange.bots.listing import bands_around
from exchange.bots.narration import Cited
from exchange.bots.script import READING_TIME, SAME, Meanwhile, Say, Script
from exchange.bots.situations.auctions import Answer, run_auction
from exchange.bots.stage import Stage
from exchange.bots.staging import Situation
from exchange.bots.surroundings import quoted_beside, requote_all
from exchange.model.catalogue.entry import assumed, filed
from exchange.model.clock import SECOND, duration
from exchange.model.commands import (
    Command,
    SetRisk,
    SetState,
    StockQuote,
)
from exchange.model.prices import dollars
from exchange.model.terms import BUY, SELL
from exchange.rules.quote_risk import DEFAULT_THRESHOLDS, counters

GROUP: Final = "Protections"
_HIT: Final = 20
_RISK_PERIOD: Final = 10 * SECOND  # long enough to hold three orders, four seconds apart


def stock_into_band(stage: Stage) -> Script:
    name = stage.option_class.name
    stage.keep_bots_off("stock", name)
    stage.keep_bots_off("orders", name)
    yield from stage.clear()
    start = round(stage.context.values.stock(stage.option_class))
    bands = stage.option_class.bands
    if bands is None or not bands[0] < start - 1 < start + 1 < bands[1]:
        bands = bands_around(start)
    upper = bands[1]
    luld = "703A" if "protections" in stage.market.before else "702(d)"
    stage.put_back.append(StockQuote(name, start - 1, start + 1, bands))
    for price, state, then in (
        (start, "trades normally", "The stock starts to rise."),
        ((start + upper) // 2, "is rising fast", f"It reaches its band of {dollars(upper)}."),
    ):
        yield from _move(stage, StockQuote(name, price - 1, price + 1, bands))
        yield Say(
            f"{name} {state}, at {dollars(price)}.",
            SAME,
            "classes",
            then,
            4 * SECOND,
            rule=Cited(
                luld,
                assumed(
                    f"It may trade only within its price bands, {' to '.join(map(dollars, bands))}."
                ),
            ),
        )
    yield from _move(stage, StockQuote(name, upper - 1, upper + 1, bands))
    band = f"the band of {dollars(upper)}"
    straddle = f"The stock’s offer, {dollars(upper + 1)}, is over {band}: a Straddle State."
    yield Say(straddle, SAME, "feed")
    yield from _move(stage, StockQuote(name, upper, upper + 2, bands))
    limit = f"The stock is now {dollars(upper)} bid, which is at the band itself: a Limit State."
    yield Say(limit, SAME, "feed", "A market order to buy.")
    yield (order := stage.follow(stage.order(BUY, 5, None)))
    yield Say(
        "The market order was rejected.",
        "While it lasts, any market order is rejected.",
        "feed",
        "A limit order to buy 5.",
        planned=stage.ended_by(order.id) in ("702(d)(2)", "703A(b)(1)"),
        public_look="ladder",
    )
    offer = stage.book.sides[SELL].nbbo_price() or stage.price(3)
    yield (order := stage.follow(stage.order(BUY, 5, offer)))
    yield Say(
        "The limit order bought 5: options do not halt in a Limit State.",
        "5 have just traded: options do not halt in a Limit State.",
        "feed",
        planned=bool(stage.traded_with(order.id)),
    )
    yield from _move(stage, stage.put_back.pop())
    yield Say(
        f"The stock is back at {dollars(start)}, and market orders are accepted again.",
        SAME,
        "classes",
        last=True,
    )


def _move(stage: Stage, quote: Command) -> Script:
    yield quote
    yield Meanwhile(requote_all(stage.context, quoted_beside(stage.context, stage.book)))
    yield stage.recentred().quote(stage.makers[0], 30, -3, 3)


def halt_in_auction(stage: Stage) -> Script:
    yield from stage.clear()
    yield stage.quote(stage.makers[0], 50, -4, 4)
    yield (bid := stage.order(BUY, 5, stage.price(-2)))
    yield Say(
        f"A customer’s order bids {stage.shown(-2)}, inside a market maker’s quote.",
        f"A Priority Customer bids {stage.shown(-2)}, inside a wide market.",
        then=f"A broker starts a PIM for 100 at {stage.shown(1)}, and the class is halted.",
    )
    pim = yield from run_auction(stage, "pim", 100, [Answer(stage.makers[1], 40, 1)], percent=70)
    name = stage.option_class.name
    books = stage.market.books_of(name)
    were_open = [book for book in books if book.state == "open"]
    targets = [name] if len(were_open) == len(books) else [book.name for book in were_open]
    running, quoted = stage.is_broadcast(pim), quoted_beside(stage.context, stage.book)
    stage.put_back += (SetState(target, "open") for target in targets)
    for target in targets:
        yield SetState(target, "halted")
    if "protections" in stage.market.before:
        caption = "Under this room’s rules, since repealed, the PIM executed just before the halt."
        in_halt = None
        after = assumed("Under the repealed rules, quotes outlasted a halt as well.")
    else:
        caption = "The halt ended the PIM with no trade."
        in_halt = Cited(
            "702(a)(3)",
            filed(
                "A halt also cancels every quote. Any prices left in the chain are resting orders, "
                "which stay."
            ),
        )
        after = filed("Cancelled quotes do not come back: the market makers must send new ones.")
    then = "Staff reopen the class."
    yield Say(caption, SAME, "auctions", then, 10 * SECOND, running, rule=in_halt)
    yield from stage.tidy_up()
    yield Meanwhile(requote_all(stage.context, quoted))
    yield stage.quote(stage.makers[0], 50, -4, 4)
    yield Say(
        f"Trading has resumed, and the customer’s bid of {stage.shown(-2)} is still there.",
        SAME,
        planned=bid.id in stage.market.orders,
        rule=Cited("702(a)(3)", after),
        last=True,
    )


def risk_trip(stage: Stage) -> Script:
    member, name = stage.makers[0], stage.option_class.name
    stage.keep_bots_off("orders", name)
    stage.keep_bots_off("quote", member, name)
    yield from stage.clear()
    risk = stage.market.members[member].risk[name]
    period, volume = risk.period, risk.thresholds.get("volume", DEFAULT_THRESHOLDS["volume"])
    yield stage.quote(stage.makers[1], 50, -4, 4)
    yield stage.quote(member, 100, -2, 2)
    stage.put_back.append(SetRisk(member, name, period=period, volume=volume))
    yield SetRisk(member, name, period=_RISK_PERIOD)
    if counters(stage.market, risk)["volume"]:
        yield Say(
            f"The counters of {member} still hold earlier trades, which drop out as they age.",
            f"100 are offered at {stage.shown(2)}.",
            "risk",
            pause=max(READING_TIME, risk.executions[-1].at + _RISK_PERIOD - stage.market.now),
            rule=Cited(
                "804(g)(1)",
                filed("A trade counts towards a market maker’s risk limits only for a set period."),
            ),
        )
    threshold = int(counters(stage.market, risk)["volume"]) + 2 * _HIT + _HIT // 2
    yield SetRisk(member, name, volume=threshold)
    then = f"A customer buys {_HIT} from it."
    yield Say(
        f"{member} has the best offer, and a volume threshold of {threshold} contracts in "
        f"{duration(_RISK_PERIOD)}.",
        f"A market maker offers 100 at {stage.shown(2)}.",
        "risk",
        then,
        rule=Cited(
            "804(g)(1)",
            filed(
                "A market maker sets limits on how much its quotes in a class may trade in a "
                "period."
            ),
        ),
    )
    for _ in range(3):
        reached = counters(stage.market, risk)["volume"] + _HIT
        yield (order := stage.follow(stage.order(BUY, _HIT, stage.price(2))))
        if member not in stage.book.sides[SELL].quotes:
            break
        yield Say(
            f"The volume counter of {member} is at {counters(stage.market, risk)['volume']}.",
            f"A buyer took some, which leaves {stage.book.sides[SELL].quotes[member].open} of that "
            f"offer at {stage.shown(2)}.",
            "risk",
            then,
            4 * SECOND,
            bool(stage.traded_with(order.id)),
        )
    yield Say(
        f"That order took it to {reached}, over {threshold}, and traded in full. Then the bid and "
        f"offer of {member} were removed, and its counter went back to 0.",
        f"After one more trade, the rest of the offer at {stage.shown(2)} has gone, and so has the "
        f"bid of {stage.shown(-2)}.",
        "risk",
        rule=Cited(
            "804(g)(1)",
            filed(
                "Once a trade takes a market maker over a limit, all its quotes in the class go."
            ),
        ),
        last=True,
        planned=bool(stage.traded_with(order.id)) and member not in stage.book.sides[BUY].quotes,
    )


SITUATIONS: Final = (
    Situation(
        "stock-into-band",
        GROUP,
        "The stock runs into its band",
        "The class tab: Straddle, then Limit State. A market order fails; a limit order trades.",
        "classes",
        stock_into_band,
    ),
    Situation(
        "halt-in-auction",
        GROUP,
        "A halt in mid-auction",
        "The auction card as the halt ends it, and which quotes and orders survive.",
        "auctions",
        halt_in_auction,
    ),
    Situation(
        "risk-trip",
        GROUP,
        "A market maker trips its risk limit",
        "Its volume counter filling, and then its quotes leaving the whole class.",
        "risk",
        risk_trip,
    ),
)
