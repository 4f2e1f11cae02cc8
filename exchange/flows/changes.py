"""Cancelling and changing live orders."""

from typing import Final

from exchange.flows import arrival, broadcasts, complex_orders, legging_upkeep, orders, responses
from exchange.flows.ledger import Ledger
from exchange.model.commands import Cancel, Modify
from exchange.model.events import Modified
from exchange.model.reasons import Reason, Why, why
from exchange.rules import entry
from exchange.rules.complex_orders import protections
from exchange.state.orders import AnyOrder, ComplexOrder, Order

_BY_MEMBER: Final = why(Reason.CANCELLED_BY_MEMBER)


def cancel(ledger: Ledger, command: Cancel) -> None:
    order = ledger.market.orders.get(command.id)
    if order is None:
        ledger.reject(why(Reason.NOT_LIVE), order=command.id)
    elif order.place == "broadcast" and _in_pim(ledger, order):
        fixed = Reason.PIM_RESPONSE_FIXED if order.kind == "response" else Reason.PIM_FIXED
        ledger.reject_request(order, why(fixed))
    else:
        withdraw(ledger, order, _BY_MEMBER)


def withdraw(ledger: Ledger, order: AnyOrder, cause: Why) -> None:
    """Cancels a live order, with any auction that it is a side of.

    What is routed stays the member's until the answer, and is cancelled if it comes back.
    """
    if isinstance(order, ComplexOrder):
        legging_upkeep.remove_for_parent(ledger, order, Reason.LEGGING_PARENT_CHANGED)
    elif order.held:
        order.open, order.held = order.open + order.held, 0
    if order.place == "broadcast" and order.kind != "response":
        auction = ledger.market.broadcasts[order.target or order.id]
        withdrawn = broadcasts.under_its_rule(auction, why(Reason.AUCTION_WITHDRAWN))
        broadcasts.stop(ledger, auction, withdrawn)
        ledger.cancel(auction.order, cause)
        broadcasts.dismiss(ledger, auction, withdrawn)
    else:
        ledger.cancel(order, cause)
    if isinstance(order, Order) and order.routed:
        order.withdrawn = order.withdrawn or cause
        ledger.note_order(order, why(Reason.CANCEL_AWAITS_ANSWER, qty=order.routed))


def modify(ledger: Ledger, command: Modify) -> None:
    order = ledger.market.orders.get(command.id)
    if order is None:
        ledger.reject(why(Reason.NOT_LIVE), order=command.id)
        return
    sign = order.strategy.sign if isinstance(order, ComplexOrder) else 1
    was = order.own_price
    qty = order.open if command.qty is None else command.qty
    price = was if command.price is None else command.price
    if refusal := _check(ledger, order, qty, price, same_price=price == was):
        ledger.reject_request(order, refusal)
        return

    exposed = _is_exposed_complex(order)
    in_place = price == was and qty < order.open and not exposed
    reason = Reason.MODIFIED_IN_PLACE if in_place else Reason.MODIFIED_ANEW
    if order.kind == "contra":
        reason = Reason.CONTRA_IMPROVED
    head = (ledger.market.now, reason, order.instrument, order.member, order.id)
    ledger.events.append(Modified(*head, sign * order.side, qty, price, order.open, was))
    if isinstance(order, ComplexOrder):
        legging_upkeep.remove_for_parent(ledger, order, Reason.LEGGING_PARENT_CHANGED)
    if exposed:
        exposure, changed = ledger.market.broadcasts[order.id], why(Reason.EXPOSED_ORDER_CHANGED)
        broadcasts.stop(ledger, exposure, changed)
        broadcasts.dismiss(ledger, exposure, changed)
    place = order.place
    if in_place:
        ledger.reduce(order, order.open - qty)
    else:
        if place != "broadcast":
            ledger.lift(order)
        order.open, order.sequence = qty, ledger.next_sequence()
        order.price = None if price is None else sign * price
    if place == "broadcast":
        if isinstance(order, Order):
            order.shown = qty
    elif not in_place:
        _arrive_anew(ledger, order, was_stop=place == "stop")


def _is_exposed_complex(order: AnyOrder) -> bool:
    return order.kind == "complex" and order.place == "broadcast"


def _in_pim(ledger: Ledger, order: AnyOrder) -> bool:
    return ledger.market.broadcasts[order.target or order.id].kind == "pim"


def _check(
    ledger: Ledger, order: AnyOrder, qty: int, price: int | None, *, same_price: bool
) -> Why | None:
    market = ledger.market
    if order.target and price is not None:
        return responses.check_change(market.broadcasts[order.target], order, qty, price)
    if order.place == "broadcast" and _in_pim(ledger, order):
        return why(Reason.PIM_FIXED)
    if not _is_exposed_complex(order):
        if order.status != "resting" and order.place != "stop":
            return why(Reason.NOT_CHANGEABLE, status=order.status)
        if same_price and qty < order.open:
            if isinstance(order, ComplexOrder):
                return protections.check_limit_order(market, order.strategy, price)
            return None
    if isinstance(order, ComplexOrder):
        return complex_orders.check(market, order.strategy, order.own_side, qty, price, order.flags)
    book = order.book
    refusal = entry.check_size(qty, book.values.max_size) or entry.check_increment(book, price)
    if refusal or order.place == "stop":
        return refusal
    return entry.check_prices(market, book, order.side, price)


def _arrive_anew(ledger: Ledger, order: AnyOrder, *, was_stop: bool) -> None:
    if isinstance(order, ComplexOrder):
        order.refusals, order.obstacles = {}, ()
        ledger.restore_displaced(order)
        complex_orders.admit(ledger, order)
        return
    order.entered = order.open
    if was_stop:
        orders.hold_stop(ledger, order)
    else:
        arrival.arrive(ledger, order)
