"""Situations on one book: allocation, stops, and the desks of the old rules."""

from typing import Final

from exchange.bots.members import AGENT
from exchange.bots.stage import Say, Script, Stage, result
from exchange.bots.staging import Situation
from exchange.model.clock import SECOND
from exchange.model.commands import AcceptDirected, Flags, Release
from exchange.model.prices import Lot, dollars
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
        f"Three market makers offer at {dollars(offer)}, and a Priority Customer joins them last. "
        "Who gets what of an order for 100?",
        8 * SECOND,
    )
    yield (order := stage.order(BUY, 100, offer, "firm"))
    yield result(
        stage.traded_with(order.id) == {AGENT: 10, pmm: 36, first: 36, second: 18},
        "The customer sold its 10 first. The PMM got 40% of the other 90, which is 36. "
        "The last 54 were shared by size: 36 and 18.",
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
    yield Say("Three sell stops wait, unseen, one at each of three thin bids.", 7 * SECOND)
    yield stage.order(SELL, 10, stage.price(-1), "professional")
    yield result(
        all(stage.prices_of(stop) == lots for stop, lots in stops.items()),
        "One sale elected the first stop, and each stop’s trade elected the next. "
        f"The price fell from {dollars(stage.price(-1))} to {dollars(stage.price(-4))}.",
    )


def directed_order(stage: Stage) -> Script:
    yield from stage.clear()
    directed, other = stage.makers
    if not stage.market.members[directed].accepts_directed:
        yield AcceptDirected(directed, True)
    yield stage.quote(directed, 50, -2, 2)
    yield stage.quote(other, 10, -2, 2)
    yield Say(f"{directed} offers 50 and {other} 10. An order for 30 is directed to {directed}.")
    order = stage.order(BUY, 30, stage.price(2), flags=Flags(directed=directed))
    yield order
    yield Say(f"{directed} has one second to release it or to start a PIM.", 800)
    yield Release(order.id)
    yield result(
        stage.traded_with(order.id) == {other: 10},
        f"{other} trades first. The rest is broadcast before {directed} may have it.",
        0,
    )
    yield stage.part_of(order.id, 100)
    yield result(
        stage.traded_with(order.id) == {other: 10, directed: 20},
        f"Nobody else came, so {directed} filled the rest, last in priority.",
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
