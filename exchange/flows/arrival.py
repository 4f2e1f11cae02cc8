"""A single-leg order or quote side that is handled as incoming."""

from exchange.flows import auctions, flash, working
from exchange.flows.ledger import Ledger
from exchange.model.commands import NO_FLAGS
from exchange.model.prices import reaches
from exchange.model.reasons import Reason, why
from exchange.rules import reach
from exchange.state.orders import Order


def arrive(ledger: Ledger, order: Order) -> None:
    book = order.book
    if order.flags.alo and book.state == "open":
        _add_liquidity(ledger, order)
        return
    running = book.auctions or book.exposures
    if not running and order.flags is NO_FLAGS and reach.is_passive(order):
        ledger.rest(order, order.price)
        return
    working.record_arrival_prices(ledger, order)
    if running:
        meet_broadcasts(ledger, order)
    if order.open:
        working.work(ledger, order, may_expose=True)


def meet_broadcasts(ledger: Ledger, order: Order) -> None:
    if order.minimum or order.flags.alo:
        return
    if order.kind != "quote":
        auctions.meet(ledger, order)
    flash.meet(ledger, order)


def _add_liquidity(ledger: Ledger, order: Order) -> None:
    best = order.book.sides[-order.side].nbbo_price()
    if best is not None and reaches(order.side, order.price, best):
        ledger.cancel(order, why(Reason.ALO_WOULD_TAKE, price=order.price, best=best))
    else:
        ledger.rest(order, order.price)
