"""Keeping legging orders true: shrinking and removing them, and timing the next evaluation."""

from collections.abc import Iterator
from contextlib import contextmanager
from operator import attrgetter
from typing import Final

from exchange import budget
from exchange.flows.ledger import Ledger
from exchange.model.events import LeggingPlaced, LeggingRemoved
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import BUY, SELL
from exchange.rules.complex_orders import legging_orders
from exchange.state.book import Book
from exchange.state.complex_book import ComplexBook, Tops
from exchange.state.orders import ComplexOrder, Order

_NUMBER: Final = attrgetter("number")


def announce(ledger: Ledger, legging: Order, reason: Reason) -> None:
    parent, other, other_side = legging_orders.other_leg(ledger.market, legging)
    best, net = other.sides[-other_side].best, parent.own_price
    assert best is not None and net is not None and legging.price is not None
    head = (ledger.market.now, reason, legging.instrument, parent.member, parent.id)
    terms = (legging.side, legging.open, legging.price)
    ledger.events.append(
        LeggingPlaced(*head, *terms, parent.instrument, net, other.name, other_side, best.price)
    )
    ledger.changed[legging.book] = None


def remove(ledger: Ledger, legging: Order, cause: Why, *, counts_as_change: bool = True) -> None:
    book, parent = legging.book, legging.parent
    assert parent is not None and legging.price is not None
    book.sides[legging.side].legging = None
    book.option_class.legging_orders -= 1
    ledger.changed[book] = None
    if counts_as_change:
        ledger.disturbed[parent.strategy.book] = None
    head = (ledger.market.now, cause.reason, book.name, parent.member, parent.id)
    ledger.events.append(
        LeggingRemoved(*head, cause.figures, cause.cites, legging.side, legging.open, legging.price)
    )
    # Citing the rule marks it as a removal, so that the next refusal is still news.
    parent.refusals[book.name] = cause.citing(cause.reason.rule)


def remove_for_parent(ledger: Ledger, parent: ComplexOrder, reason: Reason) -> None:
    for legging in list(legging_orders.resting(ledger.market, parent.strategy.book)):
        if legging.parent is parent:
            remove(ledger, legging, why(reason))


def remove_for_strategies(ledger: Ledger, books: list[ComplexBook], cause: Why) -> None:
    for book in books:
        for legging in list(legging_orders.resting(ledger.market, book)):
            remove(ledger, legging, cause)


def yield_to_auction(ledger: Ledger, books: list[ComplexBook], where: str) -> None:
    if "legging" not in ledger.market.before:
        remove_for_strategies(ledger, books, why(Reason.LEGGING_AUCTION_STARTED, where=where))


def affected(ledger: Ledger) -> list[ComplexBook]:
    """The complex books that this command may have moved, in order of declaration."""
    books = ledger.changed_strategies | ledger.disturbed
    for book in ledger.changed:
        books.update(book.strategies)
    if not books:
        return []
    budget.spend(budget.BOOK * len(books))
    return sorted(books, key=_NUMBER)


def recheck(ledger: Ledger) -> None:
    """Runs after every trade and every change, so that a stale legging order never trades."""
    market, standing = ledger.market, _standing(ledger)
    if not standing:
        return
    # Prices go first: a legging order that is on its way out must not set another's price limits.
    for check in (legging_orders.check_prices, legging_orders.check_limits):
        removed = False
        for legging in standing:
            if cause := check(market, legging):
                remove(ledger, legging, cause)
                removed = True
        if removed:
            standing = _standing(ledger)
    for legging in standing:
        parent, other, other_side = legging_orders.other_leg(market, legging)
        best = other.sides[-other_side].best
        # A reserve order that is about to refresh has not left its price.
        size = min(parent.open, best.shown) if best and best.shown else parent.open
        if size < legging.open:
            legging.open = size
            announce(ledger, legging, Reason.LEGGING_SHRUNK)


@contextmanager
def unnoticed(book: Book) -> Iterator[None]:
    """What is done to the series inside this block starts no strategy's timer."""
    before = _tops(book)
    yield
    for strategy in book.strategies:
        if strategy.seen_legs.get(book.name) == before:
            strategy.seen_legs[book.name] = _tops(book)


def look_at(ledger: Ledger, book: ComplexBook) -> bool:
    """Whether the strategy's top or a leg's has changed since the last look."""
    bid, offer = book.top(BUY), book.top(SELL)
    top = (bid and (bid.sequence, bid.open), offer and (offer.sequence, offer.open))
    legs = {name: _tops(ledger.market.books[name]) for name in book.series}
    changed = (top, legs) != (book.seen_top, book.seen_legs)
    book.seen_top, book.seen_legs = top, legs
    return changed


def start_timers(ledger: Ledger) -> None:
    market = ledger.market
    for book in affected(ledger):
        if book.empty:
            market.timers.stop(book.timer)
            book.timer = None
            for name in book.series:
                market.books[name].strategies.pop(book, None)
        # A strategy whose timer is running needs no look, as its evaluation ends with one.
        elif book.timer or not legging_orders.can_have_legging_orders(book):
            continue
        elif look_at(ledger, book) or book in ledger.disturbed:
            interval = min(market.books[name].values.legging_interval for name in book.series)
            book.timer = market.timers.start(market.now + interval, book)


def _standing(ledger: Ledger) -> list[Order]:
    market = ledger.market
    return [order for book in affected(ledger) for order in legging_orders.resting(market, book)]


def _tops(book: Book) -> Tops:
    return book.sides[BUY].tops(), book.sides[SELL].tops()
