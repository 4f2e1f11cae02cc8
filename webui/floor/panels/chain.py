"""The option chain: this exchange's best bid and offer in each series of one expiry."""

from collections import defaultdict
from itertools import zip_longest
from typing import Final, NamedTuple

from exchange.model.terms import BUY, SELL, Broadcast, Side
from exchange.scenario.slots import strike_text
from exchange.state.book import Book
from webui.base.formatting import chosen_class, chosen_expiry, price_text, rows, stock_price
from webui.runtime.panels import panel
from webui.runtime.scene import Scene, Viewer

_BROADCASTS: Final[dict[Broadcast, str]] = {
    "pim": "PIM",
    "block": "Block",
    "facilitate": "Facil.",
    "solicit": "Solic.",
    "flash": "Flash",
    "directed": "Dir.",
}


class Price(NamedTuple):
    series: str
    label: str
    tone: str
    click: str  # the side of an order that would trade with it
    text: str
    priced: bool
    legging: str  # the parent's id


class Half(NamedTuple):
    prices: tuple[Price, Price]
    in_the_money: bool
    badge: str


class Row(NamedTuple):
    strike: str
    call: Half | None
    put: Half | None


def _price(book: Book, side: Side, viewer: Viewer) -> Price:
    best, legging = book.sides[side].bbo_price(), book.sides[side].legging
    parent = ""
    if legging and legging.parent and (viewer.xray or viewer.owns(legging.member)):
        parent = legging.parent.id
    word, tone, click = ("bid", "buy", "sell") if side == BUY else ("offer", "sell", "buy")
    label = f"{strike_text(book.strike)} {book.right} {word}"
    return Price(book.name, label, tone, click, price_text(best), best is not None, parent)


def _half(book: Book | None, stock: int | None, viewer: Viewer) -> Half | None:
    if book is None:
        return None
    running = book.auction or next(iter(book.exposures), None)
    badge = _BROADCASTS[running.kind] if running else "Halt" if book.state == "halted" else ""
    above_strike = 0 if stock is None else stock * 10 - book.strike
    in_the_money = above_strike > 0 if book.right == "call" else above_strike < 0
    return Half((_price(book, BUY, viewer), _price(book, SELL, viewer)), in_the_money, badge)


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
        Row(strike_text(strike), _half(call, stock, viewer), _half(put, stock, viewer))
        for strike, books in sorted(by_strike.items())
        for call, put in zip_longest(books["call"], books["put"])
    ]
    return {"rows": rows("floor/rows/chain.html", table)}


@panel("expiries", "floor/panels/expiries.html")
def expiries(scene: Scene, viewer: Viewer) -> dict[str, object]:
    option_class = chosen_class(scene.market, viewer)
    names = option_class.series if option_class else []
    dates = sorted({scene.market.books[name].expiry for name in names})
    return {"dates": [(day.isoformat(), f"{day.day} {day:%b %Y}") for day in dates]}
