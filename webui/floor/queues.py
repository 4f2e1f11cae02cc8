"""The ladder's boxes: the orders at each price of a book, as far as a viewer may see them."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import Final, NamedTuple

from exchange.model.prices import dollars
from exchange.model.terms import Capacity, Side
from exchange.state.auctions import Auction
from exchange.state.book import Book, Level
from exchange.state.orders import ALL_OR_NONE, Order
from webui.base.formatting import BROADCAST_NAMES
from webui.runtime.scene import Viewer

MOST_LEVELS: Final = 60
MOST_IN_A_QUEUE: Final = 40

_CAPACITIES: Final = {
    "customer": "Priority Customer",
    "professional": "professional",
    "firm": "firm",
    "mm": "market maker",
}


class QueueBox(NamedTuple):
    """One box in the ladder: an order, or in the member view everyone else's size."""

    who: str
    size: int  # 0 where it is hidden
    about: str
    style: str = ""
    note: str = ""
    order: str = ""
    member: str = ""
    strategy: str = ""  # of a legging order's parent


def _star(capacity: Capacity) -> str:
    return "★ " if capacity == "customer" else ""


def _order_box(order: Order) -> QueueBox:
    mark = _star(order.capacity)
    style = "customer" if mark else ""
    what = "quote" if order.kind == "quote" else f"{_CAPACITIES[order.capacity]} order {order.id}"
    size, note, about = order.open, "", ""
    if order.place == "stop" and order.flags.stop is not None:
        style, note = "unseen", "stop" if order.price is None else f"stop, {dollars(order.price)}"
        about = f", held unseen until the market reaches {dollars(order.flags.stop)}"
    elif order.minimum:
        style, note = "unseen", "AON" if order.minimum == ALL_OR_NONE else f"min {order.needed}"
        about = f", not displayed, and trading only {order.needed} or more at once"
    elif order.book_price is None:
        note, about = "market", ", waiting for the opening"
    elif order.shown < order.open:
        size, note = order.shown, f"+{order.open - order.shown} hidden"
        about = f", of which {order.shown} are displayed"
    elif order.book_price != order.price:
        note, about = "posted", ", posted at the limit of its trade range"
    about = f"{order.member}’s {what} for {order.open}{about}."
    return QueueBox(f"{mark}{order.member}", size, about, style, note, order.id, order.member)


def _legging_box(order: Order) -> QueueBox:
    parent = order.parent
    assert parent is not None
    about = f"Legging order for {order.member}’s complex order {parent.id}. It trades last here."
    box = QueueBox(f"◇ {parent.id}", order.open, about, "legging", "", parent.id, order.member)
    return box._replace(strategy=parent.strategy.name)


def _others_box(size: int, customers: int) -> QueueBox:
    about = f"{size} displayed by other members, {customers} of them for Priority Customers."
    if customers == size:
        return QueueBox("★", size, about, "others")
    return QueueBox("", size, about, "others", f"incl. ★ {customers}" if customers else "")


def _auction_boxes(
    auction: Auction, side: Side, viewer: Viewer
) -> Iterator[tuple[int | None, QueueBox]]:
    """Boxes for an auction's order or, on the other side, its counter-side and responses."""
    order, name = auction.order, BROADCAST_NAMES[auction.kind]
    if side != order.side:
        for other in filter(None, (auction.contra, *auction.responses)):
            role = "counter-side" if other is auction.contra else "response"
            parties = [
                (x.member, x.capacity, x.left) for x in auction.parties if role != "response"
            ]
            for member, capacity, size in parties or [(other.member, other.capacity, other.open)]:
                if size and (viewer.xray or viewer.owns(other.member) or viewer.owns(member)):
                    about = f"{member}’s {role} for {size}, which others cannot see."
                    box = QueueBox(_star(capacity) + member, size, about, "auction unseen", role)
                    yield other.price, box._replace(order=other.id, member=member)
    elif viewer.xray or viewer.owns(order.member):
        about = f"{order.member}’s order {order.id} for {auction.qty}, broadcast to all members."
        box = QueueBox(name, auction.qty, about, "auction", "", order.id, order.member)
        yield auction.price, box
    elif not {"side", "price"} & set(auction.hide):
        size = 0 if "size" in auction.hide else auction.qty
        yield auction.price, QueueBox(name, size, "An order broadcast to all members.", "auction")


def _level_boxes(level: Level) -> Iterator[QueueBox]:
    # Priority Customers come first, whenever they arrived.
    queue = sorted(level.orders, key=lambda order: order.capacity != "customer")
    yield from map(_order_box, queue[:MOST_IN_A_QUEUE])
    if rest := queue[MOST_IN_A_QUEUE:]:
        size = sum(order.shown for order in rest)
        yield QueueBox(f"{len(rest)} more", 0, f"{len(rest)} more orders, displaying {size}.")


def queue_boxes(book: Book, side: Side, viewer: Viewer) -> dict[int | None, list[QueueBox]]:
    """One side's boxes by price, in queue order. Market orders are under None."""
    book_side, xray = book.sides[side], viewer.xray
    found: dict[int | None, list[QueueBox]] = defaultdict(list)
    others: dict[int, tuple[int, int]] = {}
    for level in islice(book_side.depth(), MOST_LEVELS):
        if xray:
            found[level.price] += _level_boxes(level)
            continue
        theirs = [order for order in level.orders if not viewer.owns(order.member)]
        customers = sum(order.shown for order in theirs if order.capacity == "customer")
        others[level.price] = sum(order.shown for order in theirs), customers
        found[level.price] += [_order_box(o) for o in level.orders if viewer.owns(o.member)]

    for order in (*book_side.at_market, *book_side.contingent):
        if xray or viewer.owns(order.member):
            found[order.book_price].append(_order_box(order))
    if (legging := book_side.legging) and legging.price is not None:
        if xray or viewer.owns(legging.member):
            found[legging.price].append(_legging_box(legging))
        else:
            size, customers = others.get(legging.price, (0, 0))
            others[legging.price] = size + legging.open, customers
    for order in book.stops:
        if order.side == side and (xray or viewer.owns(order.member)):
            found[order.flags.stop].append(_order_box(order))
    for auction in (*book.auctions, *book.exposures):
        for price, box in _auction_boxes(auction, side, viewer):
            found[price].append(box)

    for price, (size, customers) in others.items():
        if size:
            found[price].insert(0, _others_box(size, customers))
    return found
