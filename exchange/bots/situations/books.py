"""Situations on one book: allocation, stops, and the desks of the old rules."""

from typing import Final

from exchange.bots.members import AGENT
from exchange.bots.narration import Cited
from exchange.bots.script import Say, Script
from exchange.bots.stage import Stage
from exchange.bots.staging import Situation
from exchange.model.catalogue.entry import filed, published
from exchange.model.commands import AcceptDirected, Flags, Release
from exchange.model.prices import Lot
from exchange.model.terms import BUY, SELL

_GROUP: Final = "The book"


def allocation(stage: Stage) -> Script:
    yield from stage.clear()
    first, second = stage.makers
    pmm, offer = stage.option_class.pmm or "", stage.price(2)
    yield stage.quote(first, 100, -2, 2)
    yield stage.quote(second, 50, -3, 2)
    yield stage.quote(pmm, 50, -2, 2)
    yield stage.order(SELL, 10, offer)
    yield Say(
        f"Three market makers offer at {stage.shown(2)}. A Priority Customer came last, but goes "
        "to the front.",
        f"Sellers wait at {stage.shown(2)}, and 10 of what they offer is a Priority Customer’s.",
        then="An order to buy 100. Who gets what?",
    )
    yield (order := stage.follow(stage.order(BUY, 100, offer, "firm")))
    yield Say(
        "The customer sold its 10 first. The PMM got 40% of the other 90, which is 36. "
        "The last 54 were shared by size: 36 and 18.",
        f"100 traded at {stage.shown(2)}, and the Priority Customer’s offer has gone. Each seller "
        "learns only its own share.",
        "feed",
        public_look="ladder",
        rule=Cited(
            "713",
            published(
                "Priority Customers trade first, then the PMM’s quote has its entitlement, and the "
                "rest is shared by size."
            ),
        ),
        last=True,
        planned=stage.traded_with(order.id) == {AGENT: 10, pmm: 36, first: 36, second: 18},
    )


def stop_cascade(stage: Stage) -> Script:
    yield from stage.clear()
    yield stage.quote(stage.makers[0], 10, -1, 2)
    for step in (-2, -3):
        yield stage.order(BUY, 10, stage.price(step), "firm")
    yield stage.quote(stage.makers[1], 50, -4, 3)
    stops = {}
    for step in (-1, -2, -3):
        yield (stop := stage.order(SELL, 10, None, flags=Flags(stop=stage.price(step))))
        stops[stop.id] = [Lot(10, stage.price(step - 1))]
    bids = f"{stage.shown(-1)}, {stage.shown(-2)} and {stage.shown(-3)}"
    yield Say(
        f"Three sell stops wait, unseen, one at each of the thin bids: {bids}.",
        f"The bids are thin: 10 at each of {bids}.",
        then="Someone sells 10 at the best bid.",
    )
    yield stage.order(SELL, 10, stage.price(-1), "professional")
    stage.followed = stop.id
    yield Say(
        "One sale elected the first stop, and each stop’s trade elected the next, all in one "
        "instant.",
        f"Sales ran down the bids to {stage.shown(-4)} in one instant. That is how a cascade of "
        "stop orders looks to a member, who never sees anyone else’s stop.",
        "feed",
        public_look="ladder",
        rule=Cited(
            "715(d)",
            published(
                "A sell stop enters the market once a trade here, or our best offer, is at or "
                "below its price."
            ),
        ),
        last=True,
        planned=all(stage.prices_of(stop) == lots for stop, lots in stops.items()),
    )


def directed_order(stage: Stage) -> Script:
    yield from stage.clear()
    directed, other = stage.makers
    if not stage.market.members[directed].accepts_directed:
        yield AcceptDirected(directed, True)
    yield stage.quote(directed, 50, -2, 2)
    yield stage.quote(other, 10, -2, 2)
    offered = f"60 are offered at {stage.shown(2)}."
    yield Say(
        f"{directed} offers 50 at {stage.shown(2)}, and {other} offers 10.",
        offered,
        then=f"An order to buy 30 is directed to {directed}.",
        rule=Cited(
            "811(b)",
            filed(
                "Rule 811, now deleted, let a broker direct an order to a market maker that had "
                "agreed to accept such orders."
            ),
        ),
    )
    order = stage.follow(stage.order(BUY, 30, stage.price(2), flags=Flags(directed=directed)))
    yield order
    yield Say(
        f"{directed} holds the order for 30, and nobody else can see it.",
        f"{offered} While a market maker holds a Directed Order, nobody else can see it.",
        "inbox",
        pause=800,
        rule=Cited(
            "811(c)(3)",
            filed(
                "The market maker had one second to release the order or to start a PIM with it."
            ),
        ),
    )
    yield Release(order.id)
    yield Say(
        f"{other} traded first. The other 20 are broadcast before {directed} may have them.",
        "A Directed Order has taken the others’ offers, and its last 20 are broadcast. The offer "
        "still at its price must wait.",
        "feed",
        pause=stage.time_left(order.id),
        planned=stage.traded_with(order.id) == {other: 10},
        public_look="auctions",
        rule=Cited(
            "811(e)",
            filed(
                "The directed market maker went last at its price, after a one-second broadcast."
            ),
        ),
    )
    yield Say(
        f"Nobody else came, so {directed} filled the last 20, last in priority.",
        f"The broadcast ended, and 20 traded at {stage.shown(2)}.",
        "auctions",
        planned=stage.traded_with(order.id) == {other: 10, directed: 20},
        rule=Cited(
            "811(e)(1)(i)",
            filed(
                "Only what nobody else took in that second could go to the directed market maker."
            ),
        ),
        last=True,
    )


SITUATIONS: Final = (
    Situation(
        "allocation",
        _GROUP,
        "One order, four sellers",
        "The allocation table: the customer, then the PMM’s entitlement, then pro-rata.",
        "ladder",
        allocation,
    ),
    Situation(
        "stop-cascade",
        _GROUP,
        "A cascade of stop orders",
        "The ladder in X-ray, and the feed: each stop’s trade elects the next stop.",
        "ladder",
        stop_cascade,
    ),
    Situation(
        "directed-order",
        _GROUP,
        "A Directed Order",
        "The one-second hold, the broadcast, and the directed market maker trading last.",
        "ladder",
        directed_order,
        not_in_force="directed",
    ),
)
