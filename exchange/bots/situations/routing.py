"""Situations in which another exchange has the better price."""

from collections.abc import Generator
from itertools import count
from typing import Final

from exchange.bots.context import BotContext
from exchange.bots.members import DEALER
from exchange.bots.narration import Cited
from exchange.bots.script import SAME, Say, Script, Step
from exchange.bots.situations.exposures import Offer, period_setting, responses_text, run_exposure
from exchange.bots.stage import Stage
from exchange.bots.staging import Situation
from exchange.model.catalogue.entry import filed
from exchange.model.clock import SECOND
from exchange.model.commands import SetParameter, SetRouter
from exchange.model.office_commands import CancelAffected, OpenIncident
from exchange.model.prices import dollars
from exchange.model.terms import BUY, SELL
from exchange.state.book import Book

_GROUP: Final = "Other exchanges"
_AWAY_SIZE: Final = 20
_LATENCY: Final = 14 * SECOND


def better_price_away(stage: Stage) -> Script:
    yield from _away_is_better(stage, f"A customer bids {stage.shown(2)} for 40.")
    first, second = stage.makers
    yield (order := stage.follow(stage.order(BUY, 40, stage.price(2))))
    offers = [Offer(second, 10, stage.price(1)), Offer(DEALER, 20, stage.price(1))]
    in_time = yield from run_exposure(stage, order.id, _exposed(stage, 40), offers)
    left = 40 - sum(each.qty for each in in_time)
    routed = min(left, _AWAY_SIZE)
    fills = {each.member: each.qty for each in in_time} | {stage.exchange: routed}
    rest = left - routed
    here = f", and the last {rest} traded here at {stage.shown(2)}" if rest else ""
    if stage.book.values.route_latency:  # the rest waits for the other exchange's answer
        here, planned = "", bool(stage.context.session.routed(order.id))
    else:
        planned = stage.traded_with(order.id) == fills | ({first: rest} if here else {})
    yield Say(
        f"{responses_text(in_time)}. Then {routed} were routed to {stage.exchange}{here}.",
        f"The flash is over, and {_away_offer(stage)}. What members do not match at the away "
        "price is routed there, before any of it trades here at a worse one.",
        "auctions",
        planned=planned,
        last=True,
        public_look="ladder",
    )


def router_outage(stage: Stage) -> Script:
    yield from _away_is_better(stage, "The router fails.")
    stage.put_back.append(SetRouter(True))
    yield SetRouter(False)
    yield Say("The router is down.", SAME, "feed", f"A customer bids {stage.shown(2)} for 15.")
    order = yield from _flash(stage, stage.price(2))
    yield Say(
        "Its limit reaches our offer, but that is worse than the away price. It could not be "
        "routed, so it was cancelled.",
        "Nobody matched the away price, and nothing traded.",
        "auctions",
        rule=Cited(
            "1903.02",
            filed(
                "While the router is down, an order that needs routing is cancelled. It may not "
                "trade here at a worse price instead."
            ),
        ),
        planned=stage.ended_by(order) == "1903.02",
    )
    yield from stage.tidy_up()
    yield Say("The router is back.", SAME, "feed", "The customer tries again.")
    order = yield from _flash(stage, stage.price(2))
    yield Say(
        f"This time all 15 were routed to {stage.exchange}.",
        f"Nothing traded here, and {_away_offer(stage)}. With the router up, an order that nobody "
        "matches is routed there.",
        "auctions",
        planned=bool(stage.context.session.routed(order)),
        public_look="ladder",
        last=True,
    )


def late_away_fill(stage: Stage) -> Script:
    market = stage.market
    was = market.settings.explicit.get((stage.series, "route-latency"))
    stage.put_back.append(SetParameter(stage.series, "route-latency", was))
    yield SetParameter(stage.series, "route-latency", _LATENCY)
    yield from _away_is_better(stage, f"A customer bids {stage.shown(1)} for 15.")
    order = yield from _flash(stage, stage.price(1))
    yield Say(
        f"The 15 are routed, and {stage.exchange} is slow to answer.",
        "Nothing traded here. An order that nobody matches is routed, and waits for an answer.",
        "auctions",
        pause=_LATENCY // 2,
        planned=bool(stage.context.session.routed(order)),
    )
    incident = next(name for n in count(1) if (name := f"I{n}") not in market.office.incidents)
    yield OpenIncident(incident, "away")
    yield CancelAffected(incident, (order,))
    yield Say(
        f"Staff open incident {incident}, and cancel the order.",
        f"Staff open incident {incident}.",
        "feed",
        rule=Cited(
            "1904(a)", filed("During an incident, staff may cancel the orders that it affects.")
        ),
        pause=_LATENCY // 2,
    )
    error_account = "1905" if "routing" in market.before else "1904(b)"
    yield Say(
        f"The fill came after all, with no order to take it: an error position for "
        f"{market.router}. Deal with it on the Operations screen.",
        f"The answer has come, and {_away_offer(stage)}.",
        "feed",
        rule=Cited(
            error_account,
            filed(
                "A fill that comes after staff cancelled its order in an incident is the router’s "
                "error position. After a member’s own cancel, the fill is still the member’s."
            ),
        ),
        last=True,
        planned=bool(market.office.incidents[incident].positions),
        public_look="ladder",
    )


def _away_is_better(stage: Stage, then: str) -> Script:
    yield from stage.clear()
    yield stage.quote(stage.makers[0], 50, -2, 2)
    yield stage.away(_AWAY_SIZE, -3, 1)
    yield Say(
        f"{stage.exchange} offers {_AWAY_SIZE} at {stage.shown(1)}, which beats our "
        f"{stage.shown(2)}.",
        SAME,
        then=then,
    )


def _away_offer(stage: Stage) -> str:
    """All that other members see of a routed order: what it leaves of the away offer."""
    if (left := stage.book.sides[SELL].away.get(stage.exchange)) is None:
        return f"the offer of {stage.exchange} at {stage.shown(1)} has gone"
    now = "still offers" if left.qty == _AWAY_SIZE else "now offers only"
    return f"{stage.exchange} {now} {left.qty} at {dollars(left.price)}"


def _exposed(stage: Stage, qty: int) -> str:
    return f"An order to buy {qty} is exposed to our members at the away price, {stage.shown(1)}."


def _flash(stage: Stage, price: int) -> Generator[Step, None, str]:
    """Sends a customer's order for 15, and waits out its exposure. Returns its id."""
    yield (order := stage.follow(stage.order(BUY, 15, price)))
    if stage.is_broadcast(order.id):
        yield Say(_exposed(stage, 15), SAME, "auctions", pause=stage.time_left(order.id))
    return order.id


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
        setting=period_setting("flash-period"),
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
