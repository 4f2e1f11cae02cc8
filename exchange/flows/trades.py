"""Printing trades, with all that follows from one: stops, risk counters and surveillance."""

from exchange import budget
from exchange.flows.ledger import Ledger
from exchange.model.events import Allocated, ComplexFilled, LegFill, Party, Traded, Violation
from exchange.model.prices import Lot
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import Side
from exchange.rules import stop_election, surveillance
from exchange.rules.allocation.shares import Allocation, Plan, T
from exchange.state.book import Book
from exchange.state.members import Execution
from exchange.state.orders import ALL_OR_NONE, ComplexOrder, Order


def print_trade(
    ledger: Ledger, name: str, taker: Party, side: Side, maker: Party, lot: Lot, cause: Why
) -> None:
    market = ledger.market
    market.trades += 1
    ledger.events.append(
        Traded(
            market.now,
            cause.reason,
            name,
            taker.member,
            taker.order,
            cause.cites or cause.reason.rule,
            market.trades,
            side,
            lot.qty,
            lot.price,
            taker,
            maker,
        )
    )


def mark_sale(ledger: Ledger, book: Book, lot: Lot) -> None:
    """A trade in the series' own book, which can elect stops."""
    book.last_trade = lot
    ledger.changed[book] = None
    if book.stops and (stops := stop_election.triggered_by(ledger.market, book, lot.price)):
        book.trigger(stops, lot.price)


def fill(ledger: Ledger, order: Order, qty: int) -> None:
    book = order.book
    if order.kind == "legging":
        order.open -= qty
        if not order.open:
            book.sides[order.side].legging = None
            book.option_class.legging_orders -= 1
        return
    if order.kind == "quote":
        risk = ledger.market.members[order.member].risk[book.option_class.name]
        terms = (book.name, order.side, book.right, qty, order.open)
        risk.record(Execution(ledger.market.now, *terms))
        ledger.executed[risk] = None
    ledger.reduce(order, qty, traded=True)
    if 0 < order.minimum < ALL_OR_NONE and order.place == "book" and not order.flags.every:
        ledger.now_regular[order] = None


def report(
    ledger: Ledger, name: str, taker: Party, side: Side, allocation: Plan[T], cause: Why
) -> None:
    budget.spend(budget.EVENT * len(allocation.awards))
    ledger.events.append(
        Allocated(
            ledger.market.now,
            cause.reason,
            name,
            taker.member,
            taker.order,
            cause.figures,
            cause.cites,
            side,
            allocation.qty - allocation.left,
            tuple([share for _, share in allocation.awards]),
        )
    )


def carry_out(
    ledger: Ledger,
    book: Book,
    taker: Party,
    side: Side,
    allocation: Allocation,
    cause: Why,
    shielded_until: int = 0,
) -> tuple[Order, Lot] | None:
    """Fills the resting side. Returns the legging order that traded, and its fill, if one did.

    `shielded_until` is the taker's, if it is a Directed Order that has rested.
    """
    report(ledger, book.name, taker, side, allocation, cause)
    legging = None
    for maker, share in allocation.awards:
        if not share.qty:
            continue
        lot, step = Lot(share.qty, share.price), Why(share.reason, {}, share.rule)
        print_trade(ledger, book.name, taker, side, share.party, lot, step)
        if maker.member == taker.member or maker.shielded_until or shielded_until:
            survey(ledger, book, taker, maker)
        fill(ledger, maker, share.qty)
        mark_sale(ledger, book, lot)
        if maker.parent:
            legging = maker, lot
    return legging


def fill_complex(
    ledger: Ledger,
    order: ComplexOrder,
    units: int,
    prices: dict[str, int],
    reason: Reason,
    member: str = "",
) -> None:
    """`member` is the party to a counter-side that the fill is for, if not the order's own."""
    legs = tuple(
        LegFill(name, order.own_side * ratio // abs(ratio), units * abs(ratio), prices[name])
        for ratio, name in order.strategy.legs
    )
    net = sum(ratio * prices[name] for ratio, name in order.strategy.legs)
    head = (ledger.market.now, reason, order.instrument, member or order.member, order.id)
    ledger.events.append(ComplexFilled(*head, order.own_side, units, net, legs))
    ledger.reduce(order, units, traded=True)


def refresh_reserves(ledger: Ledger) -> None:
    """Reserve orders whose displayed part is gone go to the back of the queue."""
    for order in sorted(ledger.spent_reserves, key=lambda order: order.sequence):
        if order.place == "book" and not order.shown and order.flags.show:
            side = order.book.sides[order.side]
            side.remove(order)
            order.shown, order.sequence = min(order.flags.show, order.open), ledger.next_sequence()
            side.add(order)
            hidden = order.open - order.shown
            ledger.note_order(
                order, why(Reason.RESERVE_REFRESHED, shown=order.shown, hidden=hidden)
            )
    ledger.spent_reserves.clear()


def record_violation(ledger: Ledger, breach: Why, instrument: str, member: str, order: str) -> None:
    now = ledger.market.now
    ledger.events.append(
        Violation(now, breach.reason, instrument, member, order, breach.figures, breach.cites)
    )


def survey(ledger: Ledger, book: Book, taker: Party, maker: Order) -> None:
    """Records any breach in a trade, before its orders are filled."""
    market = ledger.market
    breach = surveillance.own_agency_order(market, taker, maker.parent or maker)
    if breach := breach or surveillance.early_directed_trade(market, taker, maker):
        record_violation(ledger, breach, book.name, taker.member, taker.order)
    # A resting order can be the taker: all-or-none, complex, or the buyer at an opening.
    resting = market.orders.get(taker.order)
    if resting and (breach := surveillance.own_agency_order(market, maker.party, resting)):
        record_violation(ledger, breach, book.name, maker.member, maker.id)
    if isinstance(resting, Order) and (
        breach := surveillance.taken_by_directed(market, resting, maker)
    ):
        record_violation(ledger, breach, book.name, maker.member, maker.id)
