"""Rule 1901.02: how a flash exposure ends."""

from exchange import budget
from exchange.flows import broadcasts, matching, working
from exchange.flows.ledger import Ledger
from exchange.model.prices import reaches
from exchange.model.reasons import Reason, Why, why
from exchange.rules import entry, reach
from exchange.state.auctions import Auction
from exchange.state.orders import Order


def end(ledger: Ledger, exposure: Auction, cause: Why, arrival: Order | None = None) -> None:
    market, order = ledger.market, exposure.order
    broadcasts.stop(ledger, exposure, cause)
    if order.price is None and (luld := entry.check_luld(market, order.book.option_class)):
        ledger.cancel(order, luld)
    else:
        responses = broadcasts.priced_responses(ledger, exposure)
        if arrival and (away := reach.away_price(market, order)) is not None:
            arrival.shown = arrival.open
            responses[arrival] = reach.counts_as(order, away)
        limit, most = reach.limit_here(market, order), reach.most_price_levels(market, order)
        levels = matching.take(ledger, order, limit, responses=responses, most_levels=most)
        if order.open and levels == most:
            working.stop_at_price_levels(ledger, order, levels)
    broadcasts.dismiss(ledger, exposure)
    if order.open:
        working.work(ledger, order, may_expose=False)


def joins(ledger: Ledger, arrival: Order, exposure: Auction) -> bool:
    if exposure.kind != "flash" or exposure.order.side == arrival.side:
        return False
    away = reach.reachable_away(ledger.market, exposure.order)
    return away is not None and reaches(arrival.side, arrival.price, away)


def meet(ledger: Ledger, arrival: Order) -> None:
    """A contra arrival ends exposures, oldest first, while it has a balance."""
    for exposure in list(arrival.book.exposures):
        if arrival.open and joins(ledger, arrival, exposure):
            end(ledger, exposure, why(Reason.FLASH_CONTRA_ARRIVED, arrival=arrival.id), arrival)


def end_one_early(ledger: Ledger) -> bool:
    """Ends the oldest exposure that a move of the away price has made pointless."""
    running = [each for book in ledger.changed for each in book.exposures if each.kind == "flash"]
    if not running:
        return False
    budget.spend(2 * len(running))
    for exposure in sorted(running, key=lambda each: each.timer.number if each.timer else 0):
        order = exposure.order
        away = reach.reachable_away(ledger.market, order)
        if away == exposure.price:
            continue
        if away is None or reach.can_trade_here(ledger.market, order):
            now = reach.away_price(ledger.market, order)
            end(ledger, exposure, why(Reason.FLASH_AWAY_MOVED, was=exposure.price, away=now))
            return True
        ledger.note_order(order, why(Reason.FLASH_REPRICED, was=exposure.price, away=away))
        exposure.price = away
    return False
