"""The picture of an opening: how many would buy and sell at each price."""

from typing import Final

from exchange.model import events as e
from exchange.model.prices import reaches
from exchange.model.terms import BUY, SELL, Side
from exchange.state.book import Book
from exchange.walkthrough.pictures import Cross, CrossRow
from exchange.walkthrough.steps import Sight

_MOST_ROWS: Final = 7


def cross_at(book: Book, event: e.Event, sight: Sight) -> Cross | None:
    """For news of an opening that names a price."""
    price = event.figures.get("price") if isinstance(event, e.Noted) else None
    if event.order or not event.rule.startswith("701") or not isinstance(price, int):
        return None
    limits = {price, *book.sides[BUY].levels, *book.sides[SELL].levels}
    nearest = sorted(limits, key=lambda each: (abs(each - price), each))[:_MOST_ROWS]
    rows = tuple(
        CrossRow(each, _willing(book, BUY, each, sight), _willing(book, SELL, each, sight))
        for each in sorted(nearest, reverse=True)
    )
    note = "" if sight.xray else "Displayed size and your own. Undisplayed interest counts too."
    return Cross(f"Who would trade {book.name} at each price", rows, price, note)


def _willing(book: Book, side: Side, price: int, sight: Sight) -> int:
    total = 0
    for order in book.sides[side].resting():
        if not order.minimum and reaches(side, order.book_price, price):
            shown = 0 if order.book_price is None else order.shown
            total += order.open if sight.knows(order.member) else shown
    return total
