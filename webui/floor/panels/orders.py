"""My orders: a member's live orders and quotes, and those that have lately finished."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import Final, NamedTuple

from exchange.history.records import OrderRecord
from exchange.model.prices import dollars
from exchange.model.terms import BUY, SELL, SIDES, side_name
from exchange.state.book import Book
from webui.base.formatting import price_text, render_rows
from webui.base.order_status import order_status, order_terms, visible_order
from webui.runtime.panels import panel
from webui.runtime.scene import Scene, Viewer

_MOST_LIVE: Final = 60
_MOST_FINISHED: Final = 15
_MOST_QUOTES: Final = 30


class OrderRow(NamedTuple):
    room: str
    id: str
    instrument: str
    is_series: bool
    side: str
    open: int
    qty: int
    price: str
    terms: str
    status: str
    rule: str
    live: bool


class QuoteRow(NamedTuple):
    room: str
    id: str
    series: str
    bid_qty: str
    bid: str
    offer_qty: str
    offer: str


class _LiveOrders:
    """The live orders by member, grouped once per command for all of a room's viewers."""

    def __init__(self) -> None:
        # Rooms draw in threads of their own, so the pair is read and replaced whole.
        self._latest: tuple[object, dict[str, list[str]]] = (None, {})

    def of(self, scene: Scene, member: str) -> list[str]:
        as_of, ids = self._latest
        if as_of is not scene.history.last:
            ids = defaultdict(list)
            for order in reversed(scene.market.orders.values()):
                ids[order.member].append(order.id)
            self._latest = (scene.history.last, ids)
        return ids.get(member, [])


_live_orders: Final = _LiveOrders()


def _order_row(scene: Scene, record: OrderRecord) -> OrderRow:
    live = scene.market.orders.get(record.id)
    return OrderRow(
        scene.room,
        record.id,
        record.instrument,
        record.instrument in scene.market.books,
        # The side of a refused response would give away that of a Block order that hides it.
        side_name(record.side) if record.side and not (record.rejected and record.target) else "",
        live.outstanding if live else 0,
        record.qty,
        "" if record.price is None else dollars(record.price),
        order_terms(record),
        *order_status(scene.session, record),
        live is not None,
    )


def _quote_row(room: str, member: str, book: Book) -> QuoteRow:
    figures = []
    for side in (BUY, SELL):
        quote = book.sides[side].quotes.get(member)
        figures += [str(quote.open), dollars(quote.price or 0)] if quote else ["", ""]
    return QuoteRow(room, f"{member}:{book.name}", book.name, *figures)


def _quoted_books(scene: Scene, viewer: Viewer) -> Iterator[Book]:
    """The books in which the member quotes, the selected one first."""
    market, member = scene.market, scene.market.members[viewer.member]
    if not member.classes:
        return
    names = (name for each in member.classes for name in market.classes[each].series)
    for name in dict.fromkeys((viewer.series, *names)):
        book = market.books.get(name)
        if book and any(member.name in side.quotes for side in book.sides.values()):
            yield book


def _basis(scene: Scene, member: str) -> object:
    """What a member's rows rest on, unless it is a market maker, whose quotes have no records."""
    market = scene.market
    if member not in market.members or market.members[member].classes:
        return None
    live = [market.orders[each] for each in _live_orders.of(scene, member)]
    states = [(x.id, x.outstanding, x.status, scene.session.awaited(x.id)) for x in live]
    return scene.history.last_revised(member), states


@panel("orders", "floor/panels/orders.html", role="trainee", basis=_basis)
def orders(scene: Scene, viewer: Viewer) -> dict[str, object]:
    member, history = viewer.member, scene.history
    if member not in scene.market.members:
        return {"nobody": True}
    live = filter(None, map(history.order, _live_orders.of(scene, member)[:_MOST_LIVE]))
    recent = islice(history.orders(member, newest_first=True), _MOST_FINISHED)
    records = sorted({r.id: r for r in (*recent, *live)}.values(), key=lambda r: -r.seq)
    books = list(islice(_quoted_books(scene, viewer), _MOST_QUOTES))
    quotes = [_quote_row(scene.room, member, book) for book in books]
    here = 1 if books and books[0].name == viewer.series else 0
    return {
        "quote_here": render_rows("floor/rows/quote.html", quotes[:here]),
        "orders": render_rows(
            "floor/rows/order.html", (_order_row(scene, each) for each in records)
        ),
        "quotes": render_rows("floor/rows/quote.html", quotes[here:]),
    }


@panel("changing", "floor/panels/changing.html", role="trainee")
def changing(scene: Scene, viewer: Viewer) -> dict[str, object]:
    """How the order in the change form stands now, and its market."""
    asked, market = viewer.option("changing"), scene.market
    if (record := visible_order(scene, viewer, asked)) is None:
        return {"asked": asked}
    book, strategy = market.books.get(record.instrument), market.strategies.get(record.instrument)
    books = [book] if book else [market.books[x] for x in strategy.book.series] if strategy else []
    return {
        "row": _order_row(scene, record),
        "shut": next(
            ({"name": x.name, "state": x.state} for x in books if x.state != "open"), None
        ),
        "nbbo": book and [price_text(book.sides[side].nbbo_price()) for side in SIDES],
    }
