"""Evaluating a strategy: generating and improving its legging orders, or saying why not."""

from exchange import budget
from exchange.flows import legging_upkeep
from exchange.flows.ledger import Ledger
from exchange.model.events import LeggingRefused
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import Side
from exchange.rules.complex_orders import legging_orders
from exchange.state.book import Book
from exchange.state.complex_book import ComplexBook
from exchange.state.orders import ComplexOrder, Order


def evaluate(ledger: Ledger, book: ComplexBook) -> None:
    if not legging_orders.can_have_legging_orders(book):
        return
    market = ledger.market
    budget.spend(budget.BOOK)
    legging_upkeep.recheck(ledger)
    market.timers.stop(book.timer)
    book.timer = None
    for parent in legging_orders.parents(book):
        for leg, side in legging_orders.legs_of(market, parent):
            _evaluate_leg(ledger, parent, leg, side)
    ledger.disturbed.pop(book, None)
    legging_upkeep.look_at(ledger, book)


def _evaluate_leg(ledger: Ledger, parent: ComplexOrder, book: Book, side: Side) -> None:
    market = ledger.market
    terms = legging_orders.terms(market, parent, book, side)
    current = book.sides[side].legging
    if current and current.parent is parent:
        if not isinstance(terms, Why) and terms != (current.price, current.open):
            with legging_upkeep.unnoticed(book):
                current.price, current.open = terms
                legging_upkeep.announce(ledger, current, Reason.LEGGING_IMPROVED)
            legging_upkeep.recheck(ledger)
        return

    if "legging" in market.before and any(
        order.parent is parent for order in legging_orders.resting(market, parent.strategy.book)
    ):
        terms = why(Reason.LEGGING_ONE_LEG_ONLY)
    if not isinstance(terms, Why) and not current:
        terms = _make_room(ledger, parent, book) or terms
    if isinstance(terms, Why):
        _refuse(ledger, parent, book, side, terms)
        return

    with legging_upkeep.unnoticed(book):
        if current:
            replaced = why(Reason.LEGGING_REPLACED, rival=parent.id, rival_price=terms.price)
            legging_upkeep.remove(ledger, current, replaced)
        # Whoever its parent is, a legging order has no Priority Customer standing.
        capacity = "professional" if parent.capacity == "customer" else parent.capacity
        legging = book.sides[side].legging = Order(
            parent.id,
            parent.member,
            capacity,
            "legging",
            book,
            side,
            terms.price,
            terms.qty,
            terms.qty,
            ledger.next_sequence(),
            parent=parent,
        )
        book.option_class.legging_orders += 1
        parent.refusals.pop(book.name, None)
        legging_upkeep.announce(ledger, legging, Reason.LEGGING_GENERATED)
    legging_upkeep.recheck(ledger)


def _make_room(ledger: Ledger, parent: ComplexOrder, book: Book) -> Why | None:
    """At the class's limit the youngest parent's legging order gives way to an older one's."""
    option_class, limit = book.option_class, book.values.legging_limit
    if option_class.legging_orders < limit:
        return None
    full = why(Reason.LEGGING_AT_LIMIT, limit=limit)
    younger = {
        side.legging: side.legging.parent.sequence
        for series in ledger.market.books_of(option_class.name)
        for side in series.sides.values()
        if side.legging and side.legging.parent and side.legging.parent.sequence > parent.sequence
    }
    if not younger or option_class.legging_orders > limit:
        return full
    legging_upkeep.remove(ledger, max(younger, key=younger.__getitem__), full)
    return None


def _refuse(ledger: Ledger, parent: ComplexOrder, book: Book, side: Side, cause: Why) -> None:
    last = parent.refusals.get(book.name)
    parent.refusals[book.name] = cause
    if last is None or last.cites or last.reason != cause.reason:
        head = (ledger.market.now, cause.reason, book.name, parent.member, parent.id)
        ledger.events.append(LeggingRefused(*head, cause.figures, cause.cites, side))
