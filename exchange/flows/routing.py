"""Rules 1901 and 1903: sending ISOs to better-priced exchanges, and taking their answers."""

from exchange.flows import error_account, legging_upkeep
from exchange.flows.ledger import Ledger
from exchange.model.commands import AwayQuote, SetRouter
from exchange.model.events import AwayFilled, Routed
from exchange.model.prices import Lot, reaches
from exchange.model.reasons import Reason, why
from exchange.model.terms import BUY, SELL, SHARES_PER_CONTRACT
from exchange.rules import reach
from exchange.state.auctions import Route
from exchange.state.orders import Order


def quote_away(ledger: Ledger, command: AwayQuote) -> None:
    book, bid, offer = ledger.market.books[command.series], command.bid, command.offer
    if any(lot and lot.price <= 0 for lot in (bid, offer)):
        ledger.reject(why(Reason.OFF_INCREMENT, price=0, increment=1), book.name)
        return
    book.sides[BUY].set_away(command.exchange, bid)
    book.sides[SELL].set_away(command.exchange, offer)
    ledger.changed[book] = None
    quoted = why(
        Reason.AWAY_QUOTED,
        exchange=command.exchange,
        bid=bid.price if bid else None,
        bid_qty=bid.qty if bid else 0,
        offer=offer.price if offer else None,
        offer_qty=offer.qty if offer else 0,
    )
    ledger.note(quoted, book.name)


def set_router(ledger: Ledger, command: SetRouter) -> None:
    ledger.market.router_up = command.up
    ledger.note(why(Reason.ROUTER_CHANGED, up=int(command.up), router=ledger.market.router))


def route(ledger: Ledger, order: Order) -> None:
    """One ISO to each exchange that is better than the BBO, or else cancels the balance."""
    market, side, book = ledger.market, order.side, order.book
    here, limit = reach.price_to_beat(order), reach.own_limit(order)
    for exchange, quote in reach.away_quotes(market, order):
        better = here is None or side * quote.price < side * here
        if not (order.open and better and reaches(side, limit, quote.price)):
            break
        qty = min(order.open, quote.qty)
        value = order.routed_value + qty * quote.price * SHARES_PER_CONTRACT
        most = book.values.route_max_value * 100
        if order.flags.dnr:
            ledger.cancel(order, why(Reason.DO_NOT_ROUTE, away=quote.price))
        elif not market.router_up:
            ledger.cancel(order, why(Reason.ROUTER_DOWN, away=quote.price, router=market.router))
        elif value > most and "routing" not in market.before:
            hop = {"routing": qty, "away": quote.price, "value": value, "most": most}
            ledger.cancel(order, why(Reason.MARKET_ACCESS, **hop))
        else:
            order.routed_value = value
            _send(ledger, order, exchange, Lot(qty, quote.price))


def answer(ledger: Ledger, sent: Route) -> int:
    """Takes the away exchange's answer, and returns how many came back to the order unfilled."""
    market, order = ledger.market, sent.order
    book, side = order.book, order.side
    del market.routes[sent]
    quote = book.sides[-side].away.get(sent.exchange)
    qty = min(sent.qty, quote.qty) if quote and reaches(side, sent.price, quote.price) else 0
    if quote and qty:
        book.sides[-side].set_away(sent.exchange, Lot(quote.qty - qty, quote.price))
        ledger.changed[book] = None
        reason, member = Reason.AWAY_FILL, order.member
        if sent.orphaned:
            handler = "routing" in market.before
            reason = Reason.HANDLER_ERROR_POSITION if handler else Reason.ERROR_POSITION
            member = market.router
        head = (market.now, reason, book.name, member, order.id)
        fill = AwayFilled(*head, sent.exchange, side, qty, quote.price)
        ledger.events.append(fill)
        if sent.orphaned:
            error_account.book_away_fill(ledger, fill, order.member)
        legging_upkeep.recheck(ledger)
    if sent.orphaned:
        return 0
    order.routed -= sent.qty
    if returned := sent.qty - qty:
        gone = why(Reason.ROUTE_RETURNED, exchange=sent.exchange, qty=returned, price=sent.price)
        ledger.note_order(order, gone)
    else:
        ledger.retire(order)
    return returned


def _send(ledger: Ledger, order: Order, exchange: str, lot: Lot) -> None:
    market, latency = ledger.market, order.book.values.route_latency
    sent = Route(order, exchange, lot.qty, lot.price, market.now + latency)
    order.open -= lot.qty
    order.routed += lot.qty
    market.routes[sent] = None
    reason = Reason.ROUTED_NOFLASH if order.flags.noflash else Reason.ROUTED
    reason = Reason.ROUTED_SWEEP if order.flags.sweep else reason
    head = (market.now, reason, order.instrument, order.member, order.id)
    ledger.events.append(Routed(*head, exchange, market.router, order.side, *lot, sent.answer_at))
    if latency:
        market.timers.start(sent.answer_at, sent)
    else:
        answer(ledger, sent)
