"""Orders in someone's hands before the filings: the PMM's, a directed maker's, or a router's."""

from exchange.flows import arrival, directed_orders, trades, working
from exchange.flows.ledger import Ledger
from exchange.model.commands import FillHeld, Release
from exchange.model.events import Party
from exchange.model.prices import Lot, reaches
from exchange.model.reasons import Reason, why
from exchange.rules import entry
from exchange.state.orders import Order


def release(ledger: Ledger, command: Release) -> None:
    market = ledger.market
    order = market.orders.get(command.id)
    if not isinstance(order, Order):
        ledger.reject(why(Reason.NOT_HELD, id=command.id), order=command.id)
    elif order.place == "directed":
        if command.qty in (None, order.open):
            directed_orders.release(ledger, order, Reason.DIRECTED_RELEASED)
        else:
            ledger.reject_request(order, why(Reason.DIRECTED_WHOLE, qty=order.open))
    elif order.held:
        _release_from_pmm(ledger, order, command.qty or order.held)
    elif order.routed and "routing" in market.before:
        qty, order.routed = order.routed, 0
        for route in market.routes:
            route.orphaned |= route.order is order
        ledger.note_order(order, why(Reason.ROUTE_RELEASED, qty=qty))
        working.resume(ledger, order, qty)
    else:
        ledger.reject_request(order, why(Reason.NOT_HELD, id=order.id))


def fill(ledger: Ledger, command: FillHeld) -> None:
    """Old Rule 803(c)(1): the PMM fills a held order itself."""
    order = ledger.market.orders.get(command.id)
    if not (isinstance(order, Order) and order.held):
        ledger.reject(why(Reason.NOT_HELD, id=command.id), order=command.id)
        return
    book, side, price = order.book, order.side, command.price
    here = book.sides[-side].bbo_price()
    contra, same = book.sides[-side].nbbo_price(), book.sides[side].nbbo_price()
    fair = (
        reaches(side, order.price, price)
        and reaches(side, contra, price)
        and reaches(-side, same, price)
        and price != here
    )
    refusal = entry.check_increment(book, price)
    if book.state != "open":
        refusal = why(Reason.PMM_FILL_NOT_OPEN, state=book.state)
    elif command.qty > order.held:
        refusal = why(Reason.MORE_THAN_HELD, qty=command.qty, held=order.held)
    elif not fair:
        prices = {"limit": order.price, "bbo": here, "nbbo_contra": contra, "nbbo_same": same}
        refusal = why(Reason.PMM_FILL_PRICE, side=side, price=price, **prices)
    if refusal:
        ledger.reject_request(order, refusal)
        return

    pmm = book.acting_pmm or ""
    maker, lot = Party(f"{order.id}.pmm", pmm, "mm", "contra"), Lot(command.qty, price)
    trades.print_trade(ledger, book.name, order.party, side, maker, lot, why(Reason.PMM_FILL))
    trades.mark_sale(ledger, book, lot)
    order.held -= lot.qty
    ledger.retire(order)


def _release_from_pmm(ledger: Ledger, order: Order, qty: int) -> None:
    if qty > order.held:
        ledger.reject_request(order, why(Reason.MORE_THAN_HELD, qty=qty, held=order.held))
        return
    order.held -= qty
    ledger.note_order(order, why(Reason.PMM_RELEASED, qty=qty))
    if order.open:
        working.resume(ledger, order, qty)
    else:
        order.open = qty
        arrival.arrive(ledger, order)
