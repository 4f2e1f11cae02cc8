"""The "Why?" panel: the history of one order or quote, and why it has not traded."""

from collections.abc import Iterable
from itertools import islice, takewhile
from typing import Final

from exchange.explain.told import Told
from exchange.explain.waiting import why_waiting
from exchange.history.records import Logged, OrderRecord
from exchange.model import events as e
from exchange.model.clock import time_of_day
from exchange.model.prices import dollars, reaches
from exchange.model.terms import side_name
from exchange.state.orders import AnyOrder
from webui.base.command_forms import visible_events
from webui.base.event_lines import citing, event_line, response_rules
from webui.base.order_status import order_status, order_terms, visible_order
from webui.runtime.panels import panel
from webui.runtime.scene import Scene, Viewer

_MOST_EVENTS: Final = 100
_MOST_QUOTE_EVENTS: Final = 30
_MOST_MISSED: Final = 5
_TRADES_READ: Final = 500


def _steps(
    scene: Scene, viewer: Viewer, past: Iterable[Logged[e.Event]]
) -> list[tuple[int, str, Told]]:
    you, xray = viewer.member, viewer.xray

    def told(event: e.Event) -> Told:
        line = event_line(event, you, xray, scene.market.router)
        return citing(line, event, response_rules(scene.history, [event]))

    return [
        (logged.seq, time_of_day(seen.at), told(seen))
        for logged in past
        for seen in visible_events([logged.event], you, xray)
    ]


def _latest_events(scene: Scene, key: str, most: int) -> tuple[list[Logged[e.Event]], bool]:
    """An order's or quote's latest events, oldest first, and whether there were more."""
    latest = list(islice(scene.history.life(key, newest_first=True), most + 1))
    life = latest[:most][::-1]
    allocated = {(x.seq, x.event.instrument) for x in life if isinstance(x.event, e.Allocated)}
    # A trade is a line of its allocation's table, where there is one.
    kept = [
        x
        for x in life
        if not (isinstance(x.event, e.Traded) and (x.seq, x.event.instrument) in allocated)
    ]
    return kept, len(latest) > most


def _missed_trades(
    scene: Scene, record: OrderRecord, life: list[Logged[e.Event]]
) -> list[Logged[e.Event]]:
    """Trades within the order's price that it had no part in, since it last rested."""
    rested = [x.seq for x in life if isinstance(x.event, e.Rested)]
    if not rested:
        return []
    until = scene.seq if record.id in scene.market.orders else life[-1].seq - 1
    trades = islice(scene.history.trades(record.instrument, newest_first=True), _TRADES_READ)
    missed: list[Logged[e.Event]] = []
    for trade in takewhile(lambda trade: trade.seq > rested[-1], trades):
        if trade.seq <= until and reaches(record.side, record.price, trade.event.price):
            shown = Logged(trade.seq, scene.history.allocation(trade) or trade.event)
            if shown not in missed and shown not in life and trade not in life:
                missed.append(shown)
        if len(missed) == _MOST_MISSED:
            break
    return missed[::-1]


def _order_context(scene: Scene, viewer: Viewer, record: OrderRecord) -> dict[str, object]:
    market = scene.market
    life, cut = _latest_events(scene, record.id, _MOST_EVENTS)
    steps = _steps(scene, viewer, life)
    live = market.orders.get(record.id) or market.orders.get(record.twin)
    if live:
        reasons = why_waiting(market, live, xray=viewer.xray)
    else:
        ends = [x for x in life if isinstance(x.event, e.Rejected | e.Cancelled)]
        own = [x for x in ends if record.rejected or x.event.order in (record.id, record.twin)]
        reasons = [Told(told.text, told.rule) for _, _, told in _steps(scene, viewer, own)]
    price = "the market" if record.price is None else dollars(record.price)
    side = side_name(record.side) if record.side and not (record.rejected and record.target) else ""
    status, rule = order_status(scene.session, record)
    return {
        "key": record.id,
        "title": f"{record.member}’s order {record.id}",
        "summary": f"{side.capitalize()} {record.qty} {record.instrument} at {price}",
        "terms": ", ".join(filter(None, (record.capacity, order_terms(record)))),
        "status": status,
        "rule": rule,
        "live": live is not None,
        "partly": bool(record.filled),
        "reasons": reasons,
        "missed": _steps(scene, viewer, _missed_trades(scene, record, life)),
        "steps": steps,
        "cut": cut,
    }


def _quote_context(scene: Scene, viewer: Viewer, member: str, series: str) -> dict[str, object]:
    book = scene.market.books[series]
    sides: list[AnyOrder] = [s.quotes[member] for s in book.sides.values() if member in s.quotes]
    life, cut = _latest_events(scene, f"{member}:{series}", _MOST_QUOTE_EVENTS)
    reasons = [line for side in sides for line in why_waiting(scene.market, side, xray=False)]
    resting = (f"{side_name(s.side)} {s.open} at {dollars(s.price or 0)}" for s in sides)
    return {
        "key": f"{member}:{series}",
        "title": f"{member}’s quote in {series}",
        "summary": ", ".join(resting).capitalize(),
        "status": "Resting" if sides else "No quote now",
        "live": bool(sides),
        "reasons": list(dict.fromkeys(reasons)),
        "steps": _steps(scene, viewer, life),
        "cut": cut,
    }


@panel("why", "floor/panels/why.html")
def why(scene: Scene, viewer: Viewer) -> dict[str, object]:
    key = viewer.option("why")
    member, _, series = key.upper().partition(":")
    if member in scene.market.members and series in scene.market.books:
        if viewer.xray or viewer.owns(member):
            return _quote_context(scene, viewer, member, series)
    elif record := visible_order(scene, viewer, key.lower()):
        return _order_context(scene, viewer, record)
    # The same answer for another's order as for none, so that a hidden order stays hidden.
    return {"unknown": key, "xray": viewer.xray}
