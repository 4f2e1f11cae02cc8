"""Rule 701: opening or reopening a series."""

from exchange.flows import arrival, trades
from exchange.flows.ledger import Ledger
from exchange.model.events import Party, StateChanged
from exchange.model.prices import Lot, reaches
from exchange.model.reasons import Reason, why
from exchange.model.terms import BUY, SELL
from exchange.rules.allocation.opening import opening_side
from exchange.rules.opening_price import Opening, opening_price
from exchange.state.book import Book
from exchange.state.orders import Order


def open_series(ledger: Ledger, target: str) -> None:
    market = ledger.market
    books = market.books_of(target)
    luld = books[0].option_class.luld if books else "normal"
    if luld != "normal" and "protections" not in market.before:
        ledger.reject(why(Reason.LULD_NO_OPENING, state=luld), target)
        return
    books = [book for book in books if book.state != "open"]
    names = tuple(book.name for book in books)
    ledger.events.append(StateChanged(market.now, Reason.OPENED, target, "", "", "open", names))
    for book in books:
        book.state, book.state_since = "open", market.now
        ledger.disturb(book)
        if opening := opening_price(book):
            _cross(ledger, book, opening)
            trades.refresh_reserves(ledger)
        _hand_on_marketable(ledger, book)


def _cross(ledger: Ledger, book: Book, opening: Opening) -> None:
    price, volume = opening.price, opening.volume
    ledger.note(why(Reason.OPENING_PRICE, **opening._asdict()), book.name)
    cause = why(Reason.OPENING_TRADE, price=price)
    queues: list[list[tuple[Order, int]]] = []
    for side in (BUY, SELL):
        allocation = opening_side(book.sides[side], price, volume)
        trades.report(ledger, book, Party("", "", "firm", "order"), -side, allocation, cause)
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
    resting = [order for side in book.sides.values() for order in side.resting()]
    leaving = sorted(filter(_cannot_stay, resting), key=lambda order: order.sequence)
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
