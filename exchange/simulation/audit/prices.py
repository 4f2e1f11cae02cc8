"""Best prices worked out from the orders themselves, not from the books' running totals."""

from exchange.model.parameters import WHOLE
from exchange.model.terms import Side
from exchange.state.book import Book


def best(side: Side, *prices: int | None) -> int | None:
    known = [price for price in prices if price is not None]
    return max(known, key=lambda price: side * price, default=None)


def book_best(book: Book, side: Side) -> int | None:
    return best(side, *book.sides[side].levels)


def displayed_best(book: Book, side: Side) -> int | None:
    legging = book.sides[side].legging
    return best(side, book_best(book, side), legging.price if legging else None)


def away_best(book: Book, side: Side) -> int | None:
    return best(side, *(lot.price for lot in book.sides[side].away.values()))


def national_best(book: Book, side: Side) -> int | None:
    return best(side, displayed_best(book, side), away_best(book, side))


def allowance(book: Book, price: int) -> int:
    """How far through a price a leg may trade, under Options 3, Section 16(a)."""
    values = book.values
    return min(values.complex_limit_amount, price * values.complex_limit_percent // WHOLE)
