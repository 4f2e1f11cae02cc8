"""Entering a single-leg order, and bringing in those that wait: stops and all-or-none orders."""

from exchange.flows import arrival, directed_orders, matching, working
from exchange.flows.ledger import Ledger
from exchange.model.commands import NO_FLAGS, EnterOrder
from exchange.model.reasons import Reason, Why, why
from exchange.rules import entry, reach, stop_election
from exchange.state.orders import ALL_OR_NONE, Order, oldest


def enter(ledger: Ledger, command: EnterOrder) -> None:
    market = ledger.market
    book, member = market.books[command.instrument], market.members[command.member]
    side, qty, price, flags = command.side, command.qty, command.price, command.flags
    capacity = entry.capacity_of(member, command.capacity)
    refusal = entry.check_id(market, command.id) or entry.check_terms(
        market, book, member, qty, price, flags
    )
    if not refusal and flags is not NO_FLAGS:
        refusal = entry.check_capacity(capacity, flags)
    if not refusal:
        if flags.stop is None:
            refusal = entry.check_prices(market, book, side, price)
        else:
            refusal = stop_election.suspended(market, book, price)
    if refusal:
        ledger.reject(refusal, book.name, member.name, command.id)
        return

    sequence = ledger.next_sequence()
    order = Order(command.id, member.name, capacity, "order", book, side, price, qty, qty, sequence)
    order.flags = flags
    order.minimum = ALL_OR_NONE if flags.aon or flags.fok else flags.minqty or 0
    ledger.accept(order)
    if flags.stop is None:
        _admit(ledger, order)
    else:
        hold_stop(ledger, order)


def hold_stop(ledger: Ledger, order: Order) -> None:
    order.place = "stop"
    order.book.add_stop(order)
    ledger.changed[order.book] = None
    ledger.note_order(order, why(Reason.STOP_HELD, side=order.side, stop=order.flags.stop))


def elect_one_stop(ledger: Ledger) -> bool:
    market = ledger.market
    firsts = [stop_election.first_elected(market, book) for book in ledger.changed if book.stops]
    order = oldest(firsts)
    if order is None or (elected := stop_election.election(order)) is None:
        return False
    ledger.lift(order)
    ledger.note_order(order, elected)
    order.sequence = ledger.next_sequence()
    refusal = entry.check_prices(market, order.book, order.side, order.price)
    if refusal is None:
        _admit(ledger, order)
    elif refusal.reason == Reason.LULD_MARKET_ORDER:
        ledger.cancel(order, Why(Reason.LULD_STOP_ORDER, refusal.figures))
    else:
        ledger.cancel(order, refusal)
    return True


def make_one_regular(ledger: Ledger) -> bool:
    """The balance of a minimum quantity order that has met its minimum."""
    if not ledger.now_regular:
        return False
    order = min(ledger.now_regular, key=lambda order: order.sequence)
    del ledger.now_regular[order]
    if order.place == "book":
        ledger.lift(order)
        order.minimum = 0
        ledger.note_order(order, why(Reason.MINIMUM_MET, qty=order.open))
        arrival.arrive(ledger, order)
    return True


def fill_one_contingent(ledger: Ledger) -> bool:
    """The oldest resting all-or-none or minimum quantity order that the book can now fill."""
    market = ledger.market
    firsts = [
        reach.first_fillable(market, side)
        for book in ledger.changed
        for side in book.sides.values()
        if side.contingent and book.state == "open"
    ]
    order = oldest(firsts)
    if order is None:
        return False
    available = reach.fillable(market, order)
    ledger.note_order(order, why(Reason.CONTINGENT_TAKES, needed=order.needed, available=available))
    working.record_arrival_prices(ledger, order)
    limit, most = reach.limit_here(market, order), reach.most_price_levels(market, order)
    matching.take(ledger, order, limit, most_levels=most)
    return True


def _admit(ledger: Ledger, order: Order) -> None:
    if order.flags.directed:
        directed_orders.hold(ledger, order)
    else:
        arrival.arrive(ledger, order)
