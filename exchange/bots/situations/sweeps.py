"""Situations in which a market order sweeps a thin book, until a protection stops it."""

from typing import Final

from exchange.bots.narration import Cited
from exchange.bots.script import SAME, Say, Script
from exchange.bots.situations.protections import GROUP
from exchange.bots.stage import Stage
from exchange.bots.staging import Setting, Situation
from exchange.model.catalogue.entry import assumed, filed
from exchange.model.commands import (
    FillHeld,
    Release,
)
from exchange.model.prices import dollars, round_passive
from exchange.model.reasons import Reason
from exchange.model.terms import BUY, SELL
from exchange.state.orders import Order

# The sweeps' books are fixed, so that a wider range or more levels fill more.
_CENTS_ABOVE_BEST: Final = (0, 5, 10, 30, 60)
_LEVELS_OFFERED: Final = 6


def atr_sweep(stage: Stage) -> Script:
    yield from stage.clear()
    category, best, atr = stage.option_class.category, stage.price(1), stage.book.values.atr
    prices = sorted({round_passive(category, SELL, best + cents) for cents in _CENTS_ABOVE_BEST})
    qty = 10 * len(prices)
    yield stage.quote(stage.makers[0], 10, -2, 1)
    for price in prices[1:]:
        yield stage.order(SELL, 10, price, "firm")
    yield Say(
        f"The offers are thin: 10 at each price. The best is {dollars(best)}, so with a range of "
        f"{dollars(atr)} a buyer may pay up to {dollars(best + atr)}.",
        SAME,
        then=f"A market order to buy {qty}.",
        planned=stage.book.sides[SELL].nbbo_price() == best,
    )
    yield (order := stage.follow(stage.order(BUY, qty, None)))
    live = stage.market.orders.get(order.id)
    while isinstance(live, Order) and live.open and live.timer and live.book_price:
        yield Say(
            f"The other {live.open} wait at the limit, {dollars(live.book_price)}, for a Posting "
            "Period. Then the range moves on.",
            f"There is a new bid at {dollars(live.book_price)}.",
            pause=max(1, live.timer.due - stage.market.now),
        )
        live = stage.market.orders.get(order.id)
    fills = stage.prices_of(order.id)
    bought, paid = sum(lot.qty for lot in fills), dollars(fills[-1].price if fills else best)
    if bought == qty:
        text = f"The range was wide enough: the order was filled, and paid up to {paid}."
        yield Say(text, f"A buyer took every offer, up to {paid}.", last=True)
        return
    beyond = dollars(stage.book.sides[SELL].nbbo_price() or 0)
    if stage.book.values.atr_postings:
        limit = "its last limit"
        rule = Cited("O3.15", assumed("The range moves on only so many times."))
    else:
        limit = f"its ATR limit of {dollars(best + atr)}"
        rule = Cited(
            "714(b)(1)",
            filed(
                "An order may trade only within the range set when it arrives, unless it is "
                "all-or-none or fill-or-kill."
            ),
        )
    yield Say(
        f"It bought every offer up to {paid}. The next, at {beyond}, was past {limit}, so the "
        f"other {qty - bought} were cancelled.",
        f"A buyer took the offers up to {paid}. The next, at {beyond}, was past {limit}.",
        rule=rule,
        last=True,
        planned=bool(fills) and stage.ended_by(order.id) == "714(b)(1)(ii)",
    )


def price_levels(stage: Stage) -> Script:
    yield from stage.clear()
    levels, pmm = stage.book.values.price_levels, stage.option_class.pmm or ""
    # Every other price is left empty, so that the PMM can improve on the book.
    yield stage.quote(pmm, 50, -2, 2 * _LEVELS_OFFERED + 1)
    for level in range(_LEVELS_OFFERED):
        yield stage.order(SELL, 5, stage.price(2 * level + 1), "firm")
    yield Say(
        f"The offers are thin, and no other exchange has any. The limit is {levels} price "
        f"level{'s' if levels > 1 else ''}.",
        SAME,
        rule=Cited(
            "714(b)(1)",
            filed(
                "Before the ATR, an order could trade at only so many prices if there was no away "
                "quote. Today only a spread’s legs are so limited."
            ),
        ),
        then="A customer’s market order to buy 45.",
    )
    yield (order := stage.follow(stage.order(BUY, 45, None)))
    if levels > _LEVELS_OFFERED:
        yield Say(
            f"That was levels enough: the order was filled, paying up to {_last_price(stage)}.",
            f"A buyer took the offers up to {_last_price(stage)}.",
            last=True,
            planned=sum(stage.traded_with(order.id).values()) == 45,
        )
        return
    left = 45 - 5 * levels
    yield Say(
        f"It ran out of levels, and the customer’s other {left} are held for the PMM.",
        f"A buyer took the offers up to {_last_price(stage)}, and no further.",
        "inbox",
        planned=stage.just(Reason.HELD_FOR_PMM) and len(stage.prices_of(order.id)) == levels,
        rule=Cited(
            "714(b)(1)",
            filed(
                "A Priority Customer’s balance was then held for the PMM. Any other was cancelled."
            ),
        ),
    )
    yield FillHeld(order.id, left - 5, stage.price(2 * levels))
    yield Say(
        f"The PMM fills {left - 5} at {stage.shown(2 * levels)}, a better price than the book’s.",
        f"{left - 5} traded at {stage.shown(2 * levels)}, though the book had no offer there.",
        "feed",
        rule=Cited(
            "803(c)(1)",
            filed(
                "The PMM could fill a held order at a better price than the book’s, or release it."
            ),
        ),
    )
    yield Release(order.id)
    yield Say(
        f"It released the last 5, which traded on the book at {_last_price(stage)}.",
        f"5 more traded on the book, at {_last_price(stage)}.",
        "feed",
        rule=Cited(
            "803(c)(1)",
            assumed("What the PMM released went back to the book, with a fresh count of levels."),
        ),
        last=True,
        planned=sum(stage.traded_with(order.id).values()) == 45,
    )


def _last_price(stage: Stage) -> str:
    fills = stage.prices_of(stage.followed)
    return dollars(fills[-1].price if fills else 0)


SITUATIONS: Final = (
    Situation(
        "atr-sweep",
        GROUP,
        "A thin book is swept into the ATR",
        "The ladder’s ATR line: the order stops there, with offers still beyond it.",
        "ladder",
        atr_sweep,
        in_force="protections",
        setting=Setting("atr", "The offers are spaced alike each time."),
    ),
    Situation(
        "price-levels",
        GROUP,
        "A market order runs out of price levels",
        "The customer’s balance is held for the PMM, who fills some and releases the rest.",
        "ladder",
        price_levels,
        not_in_force="protections",
        setting=Setting("price-levels", "The offers are spaced alike each time."),
    ),
)
