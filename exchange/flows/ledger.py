"""The writes that every flow shares. Each keeps the books, the events and the follow-up in step."""

from exchange.model.events import Accepted, Cancelled, Event, Noted, Rejected, Rested
from exchange.model.reasons import Reason, Why
from exchange.model.terms import BUY, SELL
from exchange.state.book import Book
from exchange.state.complex_book import ComplexBook, rank
from exchange.state.market import Market
from exchange.state.members import ClassRisk
from exchange.state.orders import AnyOrder, ComplexOrder, Order

_ACCEPTED, _RESTED = Reason.ACCEPTED, Reason.RESTED  # an enum's members are slow to look up


def _is_quiet(book: Book) -> bool:
    waiting = book.strategies or book.stops or book.exposures or book.rotation
    return not (waiting or book.sides[BUY].contingent or book.sides[SELL].contingent)


class Ledger:
    __slots__ = (
        "changed",
        "changed_strategies",
        "disturbed",
        "events",
        "executed",
        "market",
        "now_regular",
        "rotations_due",
        "rotations_tested",
        "settled",
        "spent_reserves",
    )

    def __init__(self, market: Market) -> None:
        self.market = market
        self.events: list[Event] = []
        # Follow-up work, all empty between commands. Dicts stand for ordered sets.
        self.changed: dict[Book, None] = {}
        self.changed_strategies: dict[ComplexBook, None] = {}
        self.disturbed: dict[ComplexBook, None] = {}  # to evaluate again, though no price moved
        self.executed: dict[ClassRisk, None] = {}
        self.spent_reserves: dict[Order, None] = {}
        self.now_regular: dict[Order, None] = {}  # minimum quantity orders that have met it
        self.rotations_tested: set[Book] = set()  # and found to have nothing to do
        self.rotations_due: list[tuple[int, Book]] = []  # a heap, by order of listing
        # What was in `changed`, `changed_strategies` and `disturbed`, and needs no further look.
        self.settled: tuple[dict[Book, None], dict[ComplexBook, None], dict[ComplexBook, None]]
        self.settled = ({}, {}, {})

    def has_follow_up(self) -> bool:
        """Whether anything could follow from what has changed. Mostly nothing can."""
        for book in self.changed:
            if book.strategies or book.stops or book.exposures or book.rotation:
                return True
            if book.sides[BUY].contingent or book.sides[SELL].contingent:
                return True
        return bool(
            self.executed
            or self.changed_strategies
            or self.disturbed
            or self.spent_reserves
            or self.now_regular
            or "protections" in self.market.before
        )

    def set_aside_quiet(self) -> None:
        """Spares each round of follow-up the changed series in which nothing can follow."""
        for book in [book for book in self.changed if _is_quiet(book)]:
            self.settled[0][book] = self.changed.pop(book)

    def set_aside_all(self) -> None:
        """As `set_aside_quiet`, for when all that has changed so far has been followed up."""
        books, strategies, disturbed = self.settled
        books |= self.changed
        strategies |= self.changed_strategies
        disturbed |= self.disturbed
        self.changed, self.changed_strategies, self.disturbed = {}, {}, {}

    def take_back_settled(self) -> None:
        if any(self.settled):
            self.set_aside_all()
            self.changed, self.changed_strategies, self.disturbed = self.settled
            self.settled = ({}, {}, {})

    def retest_rotations(self) -> None:
        self.changed.update(dict.fromkeys(sorted(self.rotations_tested, key=lambda x: x.number)))
        self.rotations_tested.clear()

    def reject(self, why: Why, instrument: str = "", member: str = "", order: str = "") -> None:
        self.events.append(
            Rejected(self.market.now, why.reason, instrument, member, order, why.figures, why.cites)
        )

    def note(self, why: Why, instrument: str = "", member: str = "", order: str = "") -> None:
        self.events.append(
            Noted(self.market.now, why.reason, instrument, member, order, why.figures, why.cites)
        )

    def reject_request(self, order: AnyOrder, why: Why) -> None:
        """Refuses a request about an order that stays live."""
        live = why._replace(figures=why.figures | {"live": 1})
        self.reject(live, order.instrument, order.member, order.id)

    def note_order(self, order: AnyOrder, why: Why) -> None:
        self.note(why, order.instrument, order.member, order.id)

    def next_sequence(self) -> int:
        self.market.sequence += 1
        return self.market.sequence

    def disturb(self, book: Book) -> None:
        """An auction or Posting Period ended here, or the series opened."""
        self.changed[book] = None
        self.disturbed.update(book.strategies)

    def accept(self, order: AnyOrder, related: str = "") -> None:
        market = self.market
        market.orders[order.id] = order
        if isinstance(order, Order):
            name, side, price = order.book.name, order.side, order.price
        else:
            name, side, price = order.instrument, order.own_side, order.own_price
        self.events.append(
            Accepted(
                market.now,
                _ACCEPTED,
                name,
                order.member,
                order.id,
                order.kind,
                side,
                order.open,
                price,
                order.capacity,
                order.flags,
                related,
            )
        )

    def rest(self, order: Order, price: int | None) -> None:
        book, market, show = order.book, self.market, order.flags.show
        order.place, order.book_price, order.rested_at = "book", price, market.now
        order.shown = min(show, order.open) if show else order.open
        order.sequence = market.sequence = market.sequence + 1
        book.sides[order.side].add(order)
        self.changed[book] = None
        if order.kind != "quote":
            order.guarantee = None
            self.events.append(
                Rested(
                    market.now,
                    _RESTED,
                    book.name,
                    order.member,
                    order.id,
                    order.side,
                    order.open,
                    price,
                    0 if order.minimum else order.shown,
                )
            )

    def rest_complex(self, order: ComplexOrder) -> None:
        book, now = order.strategy.book, self.market.now
        order.place, order.rested_at, order.sequence = "book", now, self.next_sequence()
        book.sides[order.side][rank(order)] = order
        for name in book.series:
            self.market.books[name].strategies[book] = None
        self.changed_strategies[book] = None
        terms = (order.own_side, order.open, order.own_price, order.open)
        self.events.append(Rested(now, _RESTED, order.instrument, order.member, order.id, *terms))

    def lift(self, order: AnyOrder) -> None:
        """Takes the order from wherever it waits, into the flow's hands."""
        place = order.place
        order.place = "working"
        if not isinstance(order, Order):
            if place == "book":
                del order.strategy.book.sides[order.side][rank(order)]
                self.changed_strategies[order.strategy.book] = None
            return
        book = order.book
        if place == "book":
            book.sides[order.side].remove(order)
            self.changed[book] = None
        elif place == "stop":
            book.remove_stop(order)
        elif place == "directed":
            del book.directed[order]
        if order.timer:
            self.market.timers.stop(order.timer)
            order.timer = None
            if place == "book":
                book.sides[order.side].posted -= 1
                self.disturb(book)

    def reduce(self, order: AnyOrder, qty: int, *, traded: bool = False) -> None:
        """Takes open contracts away. A trade takes displayed ones first, and a change hidden."""
        order.open -= qty
        if not order.open:
            self.lift(order)
            self.retire(order)
        elif not isinstance(order, Order):
            self.changed_strategies[order.strategy.book] = None
        elif order.place == "book":
            shown = max(0, order.shown - qty) if traded else min(order.shown, order.open)
            order.book.sides[order.side].show(order, shown)
            self.changed[order.book] = None
            if not shown and order.flags.show:
                self.spent_reserves[order] = None

    def retire(self, order: AnyOrder) -> None:
        """Forgets an order that has nothing left anywhere."""
        if not isinstance(order, Order):
            self.market.orders.pop(order.id, None)
            self.restore_displaced(order)
        elif order.kind == "quote":
            order.book.sides[order.side].quotes.pop(order.member, None)
            self.changed[order.book] = None
        elif not (order.open or order.held or order.routed):
            self.market.orders.pop(order.id, None)

    def restore_displaced(self, order: ComplexOrder) -> None:
        """It has left the book, so the legging orders that it displaced may come back."""
        for name in order.displaced:
            self.disturb(self.market.books[name])
        order.displaced = ()

    def cancel(self, order: AnyOrder, why: Why) -> None:
        """Cancels what is open here, and leaves any part that is routed or held."""
        qty = order.open
        if not qty:
            return
        if isinstance(order, Order):
            name, side = order.book.name, order.side
        else:
            name, side = order.instrument, order.own_side
        order.open = 0
        self.lift(order)
        self.retire(order)
        self.events.append(
            Cancelled(
                self.market.now,
                why.reason,
                name,
                order.member,
                order.id,
                why.figures,
                why.cites,
                order.kind,
                side,
                qty,
            )
        )

    def recall(self, order: Order) -> None:
        """Disowns what is routed. A fill that still comes has no order to take it."""
        for route in self.market.routes:
            route.orphaned |= route.order is order
        order.open += order.routed
        order.routed = 0
