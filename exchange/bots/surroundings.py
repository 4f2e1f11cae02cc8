"""Keeps the rest of a situation's class in order, since it is on the screen too."""

from collections.abc import Iterable, Iterator
from typing import Final

from exchange.bots.context import BotContext
from exchange.bots.quoting import free_makers, requote
from exchange.bots.stage import has_persons_order
from exchange.model.commands import Cancel, Command
from exchange.model.terms import SELL
from exchange.state.book import Book
from exchange.state.orders import ComplexOrder

_MOST_REQUOTED: Final = 40  # series at once, which bounds the cost in a class of thousands


def clear_surroundings(context: BotContext, home: Book) -> Iterator[Command]:
    """Withdraws the bots' spreads in the class, and refills what the last situation emptied."""
    market = context.market
    for order in context.own_orders():
        here = (
            isinstance(order, ComplexOrder)
            and order.strategy.book.option_class is home.option_class
        )
        if here and order.id in market.orders:
            yield Cancel(order.id)
    emptied = sorted(context.last_staged & market.books.keys() - {home.name})
    for name in emptied:
        context.hold(0, "series", name)
    yield from requote_all(context, (market.books[name] for name in emptied))


def quoted_beside(context: BotContext, home: Book) -> list[Book]:
    """The class's other series that the bots quote, those nearest the screen's first."""
    books = [
        book
        for book in context.market.books_of(home.option_class.name)
        if book is not home
        if any(member in book.sides[SELL].quotes for member, _ in free_makers(context, book))
    ]
    books.sort(key=lambda book: (book.expiry != home.expiry, abs(book.strike - home.strike)))
    return books[:_MOST_REQUOTED]


def requote_all(context: BotContext, books: Iterable[Book]) -> Iterator[Command]:
    """Brings the bots' quotes into line all at once, except where a person has an order."""
    for book in books:
        if book.state == "open" and not has_persons_order(context, book):
            # The first pass stops short of quotes that had yet to move.
            for _ in range(2):
                yield from requote(context, book)
