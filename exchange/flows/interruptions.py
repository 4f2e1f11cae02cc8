"""Halts, in the options or in their stock, the close and a new day."""

from typing import Final

from exchange import budget
from exchange.flows import (
    auctions,
    broadcasts,
    changes,
    complex_auctions,
    complex_orders,
    legging_upkeep,
    opening,
    rotation,
    working,
)
from exchange.flows.ledger import Ledger
from exchange.model.clock import FIRST_DATE, start_of
from exchange.model.commands import SetDate, SetStockHalt
from exchange.model.events import StateChanged
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import SeriesState
from exchange.state.auctions import Auction, ComplexAuction
from exchange.state.book import Book
from exchange.state.orders import AnyOrder, Order

_HALT_ENDS: Final = {
    "pim": Reason.PIM_HALTED,
    "block": Reason.BLOCK_HALTED,
    "facilitate": Reason.FACILITATION_HALTED,
    "solicit": Reason.SOLICITATION_HALTED,
}


def halt(ledger: Ledger, target: str) -> None:
    market = ledger.market
    books = [book for book in market.books_of(target) if book.state != "halted"]
    protected = "protections" not in market.before
    if not protected:
        for pim in [each for each in _broadcasts_in(ledger, books) if each.kind == "pim"]:
            if isinstance(pim, Auction):
                auctions.end(ledger, pim, why(Reason.PIM_BEFORE_HALT))
            else:
                complex_auctions.end(ledger, pim, why(Reason.PIM_BEFORE_HALT))
    kept = [order for order in _orders_in(ledger, books) if order.kind in ("order", "complex")]
    _stop_trading(ledger, target, books, "halted", len(kept), cancel_quotes=protected)


def set_stock_halt(ledger: Ledger, command: SetStockHalt) -> None:
    """The class halts with its stock, and its halted series rotate when the stock trades again."""
    option_class = ledger.market.classes[command.option_class]
    name, books = option_class.name, ledger.market.books_of(option_class.name)
    was, option_class.stock_halted = option_class.stock_halted, command.halted
    reason = Reason.STOCK_HALTED if command.halted else Reason.STOCK_RESUMED
    ledger.note(why(reason, changed=int(was != command.halted)), name)
    if command.halted:
        halt(ledger, name)
    else:
        ledger.changed.update(dict.fromkeys(books))
        rotation.start(ledger, name, [book for book in books if book.state == "halted"])


def close(ledger: Ledger, target: str) -> None:
    books = ledger.market.books_of(target)
    orders = [order for order in _orders_in(ledger, books) if order.kind in ("order", "complex")]
    kept = sum(order.flags.gtc for order in orders)
    _stop_trading(ledger, target, books, "closed", kept, cancel_quotes=True)
    for order in orders:
        if order.outstanding and not order.flags.gtc:
            changes.withdraw(ledger, order, why(Reason.DAY_ENDED))


def end_day(ledger: Ledger, command: SetDate) -> int | None:
    """Changes the trading date, and returns the time that the clock must move to."""
    market = ledger.market
    start = start_of(command.date)
    if command.date < market.date:
        # Until something happens the room may as well have begun on any day.
        if market.sequence or market.now != start_of(FIRST_DATE):
            ledger.reject(why(Reason.DATE_PASSED, date=str(command.date), today=str(market.date)))
            return None
        market.now = start
        for book in market.books.values():
            book.state_since = start
    elif command.date > market.date:
        for name in market.classes:
            close(ledger, name)
        for member in market.members.values():
            member.accepts_directed = False  # Rule 811(b): the election is daily
    market.date = command.date
    return max(market.now, start)


def _orders_in(ledger: Ledger, books: list[Book]) -> list[AnyOrder]:
    budget.spend(len(ledger.market.orders))
    names = {book.name for book in books}
    return [order for order in ledger.market.orders.values() if _touches(order, names)]


def _broadcasts_in(ledger: Ledger, books: list[Book]) -> list[Auction | ComplexAuction]:
    names = {book.name for book in books}
    return [each for each in ledger.market.broadcasts.values() if _touches(each.order, names)]


def _touches(order: AnyOrder, names: set[str]) -> bool:
    if isinstance(order, Order):
        return order.instrument in names
    return not names.isdisjoint(order.strategy.book.series)


def _stop_trading(
    ledger: Ledger,
    target: str,
    books: list[Book],
    state: SeriesState,
    orders_kept: int,
    *,
    cancel_quotes: bool,
) -> None:
    market, halted = ledger.market, state == "halted"
    quotes = [
        quote
        for book in books
        for side in book.sides.values()
        for quote in side.quotes.values()
        if cancel_quotes
    ]
    changing = tuple(book.name for book in books if book.state != state)
    head = (market.now, Reason.HALTED if halted else Reason.CLOSED, target, "", "")
    quoted = len({quote.id for quote in quotes})
    ledger.events.append(StateChanged(*head, state, changing, quoted, orders_kept))

    for book in market.books_of(target):
        opening.stop_rotation(ledger, book, state)
    for book in books:
        if book.state != state:
            book.state, book.state_since = state, market.now
            budget.spend(budget.BOOK)
        ledger.changed[book] = None
        not_open = why(Reason.LEGGING_NOT_OPEN, leg=book.name, state=state)
        legging_upkeep.remove_for_strategies(ledger, list(book.strategies), not_open)
    for quote in quotes:
        ledger.cancel(quote, why(Reason.HALT_CANCELS_QUOTE if halted else Reason.CLOSE_CANCELS))
    for book in books:
        posted = [order for side in book.sides.values() for order in side.resting() if order.timer]
        for order in posted:
            ledger.lift(order)
            working.wait_for_opening(ledger, order)

    for auction in _broadcasts_in(ledger, books):
        if auction.kind in _HALT_ENDS:
            cause = why(_HALT_ENDS[auction.kind] if halted else Reason.CLOSE_CANCELS)
            broadcasts.abandon(ledger, auction, cause)
        else:
            _return_to_book(ledger, auction, why(Reason.EXPOSURE_INTERRUPTED, state=state))


def _return_to_book(ledger: Ledger, exposure: Auction | ComplexAuction, cause: Why) -> None:
    broadcasts.stop(ledger, exposure, cause)
    broadcasts.dismiss(ledger, exposure, cause)
    if isinstance(exposure, Auction):
        working.wait_for_opening(ledger, exposure.order)
    else:
        complex_orders.arrive(ledger, exposure.order)
