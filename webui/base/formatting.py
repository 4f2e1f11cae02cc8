"""What panels share: the selected series, its name, prices, and rows that are rendered once."""

import re
from collections.abc import Hashable, Iterable
from functools import lru_cache
from typing import Final

from django.template.loader import get_template
from django.utils.safestring import SafeString

from exchange.model.prices import dollars
from exchange.model.terms import BUY, SELL, Broadcast
from exchange.scenario.slots import strike_text
from exchange.state.book import Book, OptionClass
from exchange.state.market import Market
from webui.runtime.scene import Viewer

NO_VALUE: Final = "–"
BROADCAST_NAMES: Final[dict[Broadcast, str]] = {
    "pim": "PIM",
    "block": "Block",
    "facilitate": "Facilitation",
    "solicit": "Solicitation",
    "flash": "Flash",
    "directed": "Directed",
    "complex": "Complex",
}
_INDENTATION: Final = re.compile(r"\n\s+")


@lru_cache(maxsize=8192)
def _render_row(template: str, row: Hashable) -> str:
    # Rows make up most of every frame, so the template's indentation is not sent.
    return _INDENTATION.sub("\n", get_template(template).render({"row": row}).strip())


def render_rows(template: str, items: Iterable[Hashable]) -> SafeString:
    """Renders `template` for each row. Few rows change between frames, so most are cached."""
    return SafeString("".join([_render_row(template, item) for item in items]))


def price_text(cents: int | None) -> str:
    """A price in dollars, or a dash for none."""
    return NO_VALUE if cents is None else dollars(cents)


def series_title(book: Book) -> str:
    """A series as people say it, such as "XYZ 15 Jan 50 Call"."""
    expiry = f"{book.expiry.day} {book.expiry:%b}"
    return f"{book.option_class.name} {expiry} {strike_text(book.strike)} {book.right.title()}"


def stock_price(option_class: OptionClass) -> int | None:
    """The midpoint of the underlying stock's quote, if it has one. It trades within its bands."""
    if not option_class.stock:
        return None
    middle = sum(option_class.stock.values()) // 2
    lower, upper = option_class.bands or (middle, middle)
    return max(lower, min(middle, upper))


def chosen_class(market: Market, viewer: Viewer) -> OptionClass | None:
    """The selected class, or else the first that is listed."""
    return market.classes.get(viewer.option_class) or next(iter(market.classes.values()), None)


def chosen_expiry(market: Market, viewer: Viewer, option_class: OptionClass) -> list[Book]:
    """The class's series that expire on the chosen date, or else on the nearest."""
    books = [market.books[name] for name in option_class.series]
    dates = {book.expiry for book in books}
    asked = viewer.option("expiry")
    expiry = next((d for d in dates if d.isoformat() == asked), min(dates, default=None))
    return [book for book in books if book.expiry == expiry]


def chosen_book(market: Market, viewer: Viewer) -> Book | None:
    """The selected series, or else a default: preferably not empty, a call, near the money."""
    if book := market.books.get(viewer.series):
        return book
    if (option_class := chosen_class(market, viewer)) is None:
        return None
    stock = stock_price(option_class)

    def rank(book: Book) -> tuple[bool, bool, int]:
        empty = not (book.sides[BUY].best or book.sides[SELL].best or book.last_trade)
        return empty, book.right != "call", abs(book.strike - stock * 10) if stock else 0

    return min(chosen_expiry(market, viewer, option_class), key=rank, default=None)
