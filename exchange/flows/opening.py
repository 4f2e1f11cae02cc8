"""Rule 701: opening or reopening a series."""

from exchange import budget
from exchange.flows import arrival, trades
from exchange.flows.ledger import Ledger
from exchange.model.events import Party, StateChanged
from exchange.model.prices import Lot, reaches
from exchange.model.reasons import Reason, why
from exchange.model.terms import BUY, SELL, SeriesState
from exchange.rules.allocation.opening import opening_side
from exchange.rules.opening.price import Opening, opening_price
from exchange.rules.opening.rotation import OpeningRange, beyond_range
from exchange.state.book import Book
from exchange.state.orders import Order


def open_series(ledger: Ledger, target: str) -> None:
    """Staff open at once, with no rotation."""
    market = ledger.market
    books = market.books_of(target)
    option_class = market.classes.get(target) or books[0].option_class
    if option_class.stock_halted:
        ledger.reject(why(Reason.STOCK_HALT_NO_OPENING), target)
        return
    if books and option_class.luld != "normal" and "protections" not in market.before:
        ledger.reject(why(Reason.LULD_NO_OPENING, state=option_class.luld), target)
        return
    books = [book for book in books if book.state != "open"]
    for book in books:
        stop_rotation(ledger, book, "open")
    announce(ledger, target, books)
    for book in books:
        open_book(ledger, book, opening_price(book))


def announce(ledger: Ledger, target: str, books: list[Book]) -> None:
    head = (ledger.market.now, Reason.OPENED, target, "", "")
    ledger.events.append(StateChanged(*head, "open", tuple(book.name for book in books)))


def open_book(
    ledger: Ledger, book: Book, opening: Opening | None, forced_within: OpeningRange | None = None
) -> None:
    book.state, book.state_since = "open", ledger.market.now
    ledger.disturb(book)
    if opening:
        _cross(ledger, book, opening)
        trades.refresh_reserves(ledger)
    if forced_within:
        for order in _oldest_first(book):
            if beyond := beyond_range(order, forced_within):
                ledger.cancel(order, beyond)
    _hand_on_marketable(ledger, book)


def stop_rotation(ledger: Ledger, book: Book, state: SeriesState) -> None:
    """Staff put the series into this state, which ends any rotation in it."""
    if book.rotation:
        end_rotation(ledger, book)
        ledger.note(why(Reason.ROTATION_STOPPED, state=state), book.name)


def end_rotation(ledger: Ledger, book: Book) -> None:
    if rotation := book.rotation:
        ledger.market.timers.stop(rotation.timer)
        ledger.market.timers.stop(rotation.delay_timer)
        book.rotation = None


def _oldest_first(book: Book) -> list[Order]:
    resting = [order for side in book.sides.values() for order in side.resting()]
    budget.spend(budget.BOOK + 2 * len(resting))
    return sorted(resting, key=lambda order: order.sequence)


def _cross(ledger: Ledger, book: Book, opening: Opening) -> None:
    price, volume = opening.price, opening.volume
    ledger.note(why(Reason.OPENING_PRICE, **opening._asdict()), book.name)
    cause = why(Reason.OPENING_TRADE, price=price)
    queues: list[list[tuple[Order, int]]] = []
    for side in (BUY, SELL):
        allocation = opening_side(book.sides[side], price, volume)
        trades.report(ledger, book.name, Party("", "", "firm", "order"), -side, allocation, cause)
        queues.append([(order, share.qty) for order, share in allocation.awards if share.qty][::-1])

    while all(queues):
        (buyer, wants), (seller, has) = (queue.pop() for queue in queues)
        lot = Lot(min(wants, has), price)
        trades.print_trade(ledger, book.name, buyer.party, BUY, seller.party, lot, cause)
        trades.survey(ledger, book, buyer.party, seller)
        trades.mark_sale(ledger, book, lot)
        for queue, order, qty in zip(queues, (buyer, seller), (wants, has), strict=True):
            trades.fill(ledger, order, lot.qty)
            if qty > lot.qty:
                queue.append((order, qty - lot.qty))


def _hand_on_marketable(ledger: Ledger, book: Book) -> None:
    leaving = list(filter(_cannot_stay, _oldest_first(book)))
    for order in leaving:
        ledger.lift(order)
    for order in leaving:
        if order.open:
            ledger.note_order(order, why(Reason.STILL_MARKETABLE, qty=order.open))
            arrival.arrive(ledger, order)
            trades.refresh_reserves(ledger)


def _cannot_stay(order: Order) -> bool:
    if order.price is None or order.flags.sweep:
        return True
    best = order.book.sides[-order.side].nbbo_price()
    return not order.minimum and best is not None and reaches(order.side, order.price, best)
