"""The option chain: this exchange's best bid and offer in each series of one expiry."""

from collections import defaultdict
from itertools import zip_longest
from typing import Final, NamedTuple

from exchange.model.terms import BUY, SELL, Broadcast, Side
from exchange.scenario.slots import strike_text
from exchange.state.book import Book
from webui.base.formatting import chosen_class, chosen_expiry, price_text, render_rows, stock_price
from webui.runtime.panels import panel
from webui.runtime.scene import Scene, Viewer

_BROADCAST_BADGES: Final[dict[Broadcast, str]] = {
    "pim": "PIM",
    "block": "Block",
    "facilitate": "Facil.",
    "solicit": "Solic.",
    "flash": "Flash",
    "directed": "Dir.",
}


class PriceCell(NamedTuple):
    """A series' best bid or offer."""

    series: str
    label: str
    tone: str
    click: str  # the side of an order that would trade with it
    text: str
    priced: bool
    legging: str  # the id of the complex order, if a legging order sets this price


class SeriesCells(NamedTuple):
    """The cells of one series: the call's or the put's side of a row."""

    prices: tuple[PriceCell, PriceCell]
    in_the_money: bool
    badge: str


class ChainRow(NamedTuple):
    strike: str
    call: SeriesCells | None
    put: SeriesCells | None


def _price_cell(book: Book, side: Side, viewer: Viewer) -> PriceCell:
    best, legging = book.sides[side].bbo_price(), book.sides[side].legging
    parent = ""
    if legging and legging.parent and (viewer.xray or viewer.owns(legging.member)):
        parent = legging.parent.id
    word, tone, click = ("bid", "buy", "sell") if side == BUY else ("offer", "sell", "buy")
    label = f"{strike_text(book.strike)} {book.right} {word}"
    return PriceCell(book.name, label, tone, click, price_text(best), best is not None, parent)


def _badge(book: Book) -> str:
    if book.rotation:
        return "Imb." if book.rotation.messages else "Rot."
    if running := next(iter((*book.auctions, *book.exposures)), None):
        return _BROADCAST_BADGES[running.kind]
    return "Halt" if book.state == "halted" else ""


def _series_cells(book: Book | None, stock: int | None, viewer: Viewer) -> SeriesCells | None:
    if book is None:
        return None
    badge = _badge(book)
    above_strike = 0 if stock is None else stock * 10 - book.strike
    in_the_money = above_strike > 0 if book.right == "call" else above_strike < 0
    return SeriesCells(
        (_price_cell(book, BUY, viewer), _price_cell(book, SELL, viewer)), in_the_money, badge
    )


@panel("chain", "floor/panels/chain.html")
def chain(scene: Scene, viewer: Viewer) -> dict[str, object]:
    market = scene.market
    if (option_class := chosen_class(market, viewer)) is None:
        return {}
    by_strike: dict[int, dict[str, list[Book]]] = defaultdict(lambda: defaultdict(list))
    for book in chosen_expiry(market, viewer, option_class):
        by_strike[book.strike][book.right].append(book)
    stock = stock_price(option_class)
    table = [
        ChainRow(
            strike_text(strike),
            _series_cells(call, stock, viewer),
            _series_cells(put, stock, viewer),
        )
        for strike, books in sorted(by_strike.items())
        for call, put in zip_longest(books["call"], books["put"])
    ]
    return {"rows": render_rows("floor/rows/chain.html", table)}


@panel("expiries", "floor/panels/expiries.html")
def expiries(scene: Scene, viewer: Viewer) -> dict[str, object]:
    option_class = chosen_class(scene.market, viewer)
    names = option_class.series if option_class else []
    dates = sorted({scene.market.books[name].expiry for name in names})
    return {"dates": [(day.isoformat(), f"{day.day} {day:%b %Y}") for day in dates]}
