"""Situations in which another exchange has the better price."""

from itertools import count
from typing import Final

from exchange.bots.context import BotContext
from exchange.bots.stage import UNPLANNED_CAPTION, Say, Script, Stage, result
from exchange.bots.staging import Situation
from exchange.model.clock import SECOND
from exchange.model.commands import SetParameter, SetRouter
from exchange.model.office_commands import CancelAffected, OpenIncident
from exchange.model.prices import dollars
from exchange.model.terms import BUY
from exchange.state.book import Book

_GROUP: Final = "Other exchanges"
_LATENCY: Final = 10 * SECOND


def better_price_away(stage: Stage) -> Script:
    yield from _away_is_better(stage)
    order = stage.order(BUY, 40, stage.price(2))
    yield order
    yield Say("The order is exposed to our members at the away price.", 0)
    yield stage.part_of(order.id, 45)
    yield stage.respond(stage.makers[1], order.id, 10, stage.price(1))
    yield stage.part_of(order.id, 100)
    first, second = stage.makers
    yield result(
        stage.traded_with(order.id) == {second: 10, stage.exchange: 20, first: 10},
        f"A member filled 10, 20 were routed to {stage.exchange}, and 10 traded here.",
    )


def router_outage(stage: Stage) -> Script:
    yield from _away_is_better(stage)
    stage.put_back.append(SetRouter(True))
    yield SetRouter(False)
    yield Say("The router is down.", 3 * SECOND)
    order = stage.order(BUY, 15, stage.price(2))
    yield order
    yield stage.part_of(order.id, 100)
    yield result(
        stage.ended_by(order.id) == "1903.02",
        "The order could not be routed, and may not trade here at a worse price. It was cancelled.",
        8 * SECOND,
    )
    yield from stage.tidy_up()
    yield Say("The router is back. The customer tries again.", 3 * SECOND)
    order = stage.order(BUY, 15, stage.price(2))
    yield order
    yield stage.part_of(order.id, 100)
    yield result(
        bool(stage.context.session.routed(order.id)),
        f"This time it was routed to {stage.exchange}.",
    )


def late_away_fill(stage: Stage) -> Script:
    market = stage.market
    yield from _away_is_better(stage)
    was = market.settings.explicit.get((stage.series, "route-latency"))
    stage.put_back.append(SetParameter(stage.series, "route-latency", was))
    yield SetParameter(stage.series, "route-latency", _LATENCY)
    order = stage.order(BUY, 15, stage.price(1))
    yield order
    yield stage.part_of(order.id, 100)
    yield from stage.tidy_up()
    if not stage.context.session.routed(order.id):
        yield Say(UNPLANNED_CAPTION)
        return
    yield Say(f"The order is routed, and {stage.exchange} is slow to answer.", _LATENCY // 2)
    incident = next(name for n in count(1) if (name := f"I{n}") not in market.office.incidents)
    yield OpenIncident(incident, "away")
    yield CancelAffected(incident, (order.id,))
    yield Say(f"Staff open incident {incident} and cancel the order.", _LATENCY // 2)
    yield result(
        bool(market.office.incidents[incident].positions),
        f"The fill came after all, with no order to take it: an error position for "
        f"{market.router}. Deal with it on the Operations screen.",
        8 * SECOND,
    )


def _away_is_better(stage: Stage) -> Script:
    yield from stage.clear()
    yield stage.quote(stage.makers[0], 50, -2, 2)
    yield stage.away(20, -3, 1)
    yield Say(
        f"{stage.exchange} offers 20 at {dollars(stage.price(1))}, which beats our "
        f"{dollars(stage.price(2))}. A customer wants to buy."
    )


def _router_down(context: BotContext, book: Book) -> str:
    return "" if context.market.router_up else "The router is down. Bring it up first."


SITUATIONS: Final = (
    Situation(
        "better-price-away",
        _GROUP,
        "A better price at another exchange",
        "The flash card, then each hop: a response, the routed part, and the rest here.",
        "auctions",
        better_price_away,
        _router_down,
    ),
    Situation(
        "router-outage",
        _GROUP,
        "The router goes down",
        "The same order twice: cancelled during the outage, and routed after it.",
        "feed",
        router_outage,
    ),
    Situation(
        "late-away-fill",
        _GROUP,
        "An away fill comes back late",
        "A routed order is cancelled in an incident, and its fill becomes an error position.",
        "feed",
        late_away_fill,
        _router_down,
    ),
)
