"""What the API asks of a room. These run in the worker, and apply the member view there."""

from collections.abc import Iterable
from itertools import groupby, islice
from typing import Any, Final

from exchange.explain import visible
from exchange.model.events import Event, Rejected
from exchange.model.prices import Lot
from exchange.model.terms import BUY, SELL, Side, side_name
from exchange.scenario.slots import strike_text
from exchange.scenario.transcript import event_data
from exchange.state.book import Book
from exchange.state.complex_book import Strategy
from exchange.state.orders import AnyOrder, Order
from webui.base.order_status import visible_order
from webui.errors import BadInput, Gone
from webui.runtime.scene import Scene, Viewer

Data = dict[str, Any]

# Writing an event's sentence holds up the worker's other rooms, so a page ends at this many.
_MOST_EVENTS: Final = 300


def visible_events(
    events: Iterable[Event], member: str | None, *, sent: bool = False
) -> list[Data]:
    """The events that `member` may see, as JSON data. "" is an observer, and None is X-ray."""
    if member is not None:
        events = filter(None, (visible(event, member, sent=sent) for event in events))
    return [event_data(event) for event in events]


def first_rejection(events: list[Data]) -> Data | None:
    return next((event for event in events if event["type"] == Rejected.__name__), None)


def require_command_exists(seq: int, last: int) -> None:
    if seq > last:
        raise BadInput(f"There is no command {seq}: the last is {last}.")


def page(scene: Scene, viewer: Viewer, after: int, limit: int) -> Data:
    """The events of up to `limit` commands that follow command `after`."""
    require_command_exists(after, scene.seq)
    entries, count = [], 0
    for entry in islice(scene.history.entries(after), limit):
        after = entry.seq
        events = visible_events(entry.events, None if viewer.xray else viewer.member)
        if events or viewer.xray:
            command = scene.line(entry.seq) if viewer.xray else None
            entries.append({"seq": entry.seq, "command": command, "events": events})
        if (count := count + len(events)) >= _MOST_EVENTS:
            break
    return {"entries": entries, "next": after, "seq": scene.seq, "resets": scene.state.resets}


def page_unless_reset(
    scene: Scene, viewer: Viewer, after: int, limit: int, resets: int
) -> Data | None:
    """A page of events, or None if the room was reset, since `after` then means nothing."""
    return page(scene, viewer, after, limit) if resets == scene.state.resets else None


def market(scene: Scene, viewer: Viewer) -> Data:
    now = scene.market
    classes = [
        {name: getattr(x, name) for name in ("name", "category", "luld", "stock_halted")}
        | {"series": [_series(now.books[name]) for name in x.series]}
        for x in now.classes.values()
    ]
    members = (x for x in now.members.values() if viewer.xray or viewer.owns(x.name))
    return {
        "seq": scene.seq,
        "date": now.date,
        "classes": classes,
        "strategies": {
            x.name: {leg.name: leg.ratio for leg in x.legs} for x in now.strategies.values()
        },
        "members": {x.name: x.role for x in members},
    }


def _series(x: Book) -> Data:
    terms = {"expiry": x.expiry, "right": x.right, "strike": strike_text(x.strike)}
    return {"name": x.name, "state": x.state, "rotation": x.rotation and x.rotation.stage, **terms}


def order(scene: Scene, viewer: Viewer, order_id: str) -> Data:
    if (x := visible_order(scene, viewer, order_id)) is None:
        raise Gone(f"There is no order {order_id} that you may see.")
    current = scene.session.status(x.id)
    fills = scene.history.fills(x.id)
    return {
        **{name: getattr(x, name) for name in ("id", "member", "instrument", "qty", "price")},
        **{name: getattr(x, name) for name in ("filled", "cancelled", "rule")},
        "side": side_name(x.side) if x.side and (viewer.xray or x.knows_its_side) else None,
        "status": current.status,
        "open": current.open,
        "open_routed": scene.session.awaited(x.id),
        "fills": [
            {"seq": f.seq, "at": f.at, "qty": f.qty, "price": f.price, "exchange": f.exchange}
            for f in fills
        ],
    }


def book(scene: Scene, viewer: Viewer, name: str, depth: int) -> Data:
    books = scene.market.books
    if name in books:
        state: str = books[name].state
        bids, offers = (_series_side(books[name], side, viewer, depth) for side in (BUY, SELL))
    elif strategy := scene.market.strategies.get(name):
        states = {books[leg].state for leg in strategy.book.series}
        state = next(each for each in ("halted", "closed", "open") if each in states)
        bids, offers = (_strategy_side(strategy, side, viewer, depth) for side in (BUY, SELL))
    else:
        raise Gone(f"This room has no series or strategy {name}.")
    return {"instrument": name, "seq": scene.seq, "state": state, "bids": bids, "offers": offers}


def _series_side(series: Book, side: Side, viewer: Viewer, depth: int) -> Data:
    book_side = series.sides[side]
    queues: dict[int, list[AnyOrder]] = {
        x.price: [*x.orders] for x in islice(book_side.depth(), depth)
    }
    if book_side.legging and book_side.legging.price is not None:
        queues.setdefault(book_side.legging.price, []).append(book_side.legging)
    prices = sorted(queues, key=lambda price: -side * price)[:depth]
    stops = (stop for stop in series.stops if stop.side == side)
    return {
        "best": _lot(book_side.bbo()),
        "national_best": _lot(book_side.nbbo()),
        "levels": [_level(price, queues[price], viewer) for price in prices],
        "away": {exchange: _lot(lot) for exchange, lot in book_side.away.items()},
        "undisplayed": _resting((*book_side.at_market, *book_side.contingent, *stops), viewer),
    }


def _strategy_side(strategy: Strategy, side: Side, viewer: Viewer, depth: int) -> Data:
    orders = strategy.book.sides[side * strategy.sign].values()
    queues = {price: [*queue] for price, queue in groupby(orders, lambda each: each.price)}
    at_market = queues.pop(None, [])
    return {
        "best": _lot(strategy.bbo(side)),
        "national_best": None,
        "levels": [
            _level((price or 0) * strategy.sign, queue, viewer, strategy.sign)
            for price, queue in islice(queues.items(), depth)
        ],
        "away": {},
        "undisplayed": _resting(at_market, viewer),
    }


def _lot(lot: Lot | None) -> Data | None:
    return lot._asdict() if lot else None


def _displayed_qty(x: AnyOrder) -> int:
    if isinstance(x, Order) and x.kind != "legging":
        return x.shown
    return x.open if x.price is not None else 0


def _level(price: int, queue: Iterable[AnyOrder], viewer: Viewer, sign: int = 1) -> Data:
    customers = (x for x in queue if x.capacity == "customer" and x.kind != "legging")
    return {
        "price": price,
        "qty": sum(map(_displayed_qty, queue)),
        "customer_qty": sum(map(_displayed_qty, customers)),
        "orders": _resting(queue, viewer, sign),
    }


def _resting(orders: Iterable[AnyOrder], viewer: Viewer, sign: int = 1) -> list[Data]:
    return [
        {name: getattr(x, name) for name in ("id", "member", "capacity", "kind", "open")}
        | {"price": x.price and x.price * sign, "shown": _displayed_qty(x)}
        for x in orders
        if viewer.xray or viewer.owns(x.member)
    ]
