"""Trades, positions and the price chart."""

import json
from itertools import islice
from typing import Final, NamedTuple

from exchange.explain import visible
from exchange.history.records import Halt, Logged
from exchange.model.clock import time_of_day
from exchange.model.events import Party, StateChanged, Traded
from exchange.model.prices import dollars, signed_money
from exchange.model.terms import BUY
from webui.base.formatting import NO_VALUE, chosen_book, render_rows
from webui.base.valuation import Holding, holdings, total_gain
from webui.runtime.panels import panel
from webui.runtime.scene import Scene, Viewer

_MOST_TRADES: Final = 40
_MOST_POINTS: Final = 400
_MOST_HALTS: Final = 10
_HALT_COMMANDS_READ: Final = 1000


class TradeRow(NamedTuple):
    room: str
    number: int
    seq: int
    time: str
    instrument: str
    is_series: bool
    qty: int
    price: str
    parties: tuple[tuple[str, str], ...]  # the buyer and the seller: a label and an order
    rule: str
    nullified: bool


class HoldingRow(NamedTuple):
    instrument: str
    bought: int
    sold: int
    net: str
    mark: str
    gain: str
    tone: str


def _party(party: Party) -> tuple[str, str]:
    star = "★ " if party.capacity == "customer" else ""
    return (f"{star}{party.member}", party.order) if party.member else ("", "")


def _trade_row(scene: Scene, viewer: Viewer, logged: Logged[Traded]) -> TradeRow | None:
    trade = logged.event
    if not viewer.xray:
        you = next(filter(viewer.owns, (trade.taker.member, trade.maker.member)), "")
        seen = visible(trade, you)
        if not isinstance(seen, Traded):
            return None
        trade = seen
    parties = (trade.taker, trade.maker) if trade.side == BUY else (trade.maker, trade.taker)
    nullification = scene.market.office.nullifications.get(trade.trade)
    return TradeRow(
        scene.room,
        trade.trade,
        logged.seq,
        time_of_day(trade.at),
        trade.instrument,
        trade.instrument in scene.market.books,
        trade.qty,
        dollars(trade.price),
        tuple(map(_party, parties)),
        trade.rule,
        bool(nullification and nullification.done_at is not None),
    )


@panel("trades", "floor/panels/trades.html")
def trades(scene: Scene, viewer: Viewer) -> dict[str, object]:
    latest = islice(scene.history.trades(newest_first=True), _MOST_TRADES)
    found = filter(None, (_trade_row(scene, viewer, logged) for logged in latest))
    return {"rows": render_rows("floor/rows/trade.html", found)}


def _gain(cents: int | None) -> tuple[str, str]:
    """A profit or loss as text, and the CSS class that colours it."""
    if not cents:
        return NO_VALUE if cents is None else signed_money(0), ""
    return signed_money(cents), "good" if cents > 0 else "bad"


def _holding_row(held: Holding) -> HoldingRow:
    net = f"{held.bought - held.sold:+}".replace("-", "−") if held.bought != held.sold else "0"
    # A midpoint may fall on half a cent.
    mark = (
        NO_VALUE if held.mark is None else dollars(held.mark // 100) + "5" * bool(held.mark % 100)
    )
    return HoldingRow(held.instrument, held.bought, held.sold, net, mark, *_gain(held.gain))


@panel("positions", "floor/panels/positions.html")
def positions(scene: Scene, viewer: Viewer) -> dict[str, object]:
    you = viewer.member
    by_member = holdings(scene.session, "" if viewer.xray else you) if you or viewer.xray else {}
    own = by_member.get(you, [])
    return {
        "you": you,
        "rows": render_rows("floor/rows/holding.html", map(_holding_row, own)),
        "total": _gain(total_gain(own)),
        "members": [
            (name, sum(h.bought for h in held), sum(h.sold for h in held), *_gain(total_gain(held)))
            for name, held in by_member.items()
            if viewer.xray
        ],
    }


def _halt_end(scene: Scene, halt: Halt, series: str) -> int | None:
    """When this series left the halt, which may be before the rest of its class did."""
    if series in halt.still_halted:
        return None
    for entry in islice(scene.history.entries(halt.seq), _HALT_COMMANDS_READ):
        for event in entry.events:
            if isinstance(event, StateChanged) and series in event.series:
                return event.at
    return halt.ended_at or scene.market.books[series].state_since


@panel("chart", "floor/panels/chart.html")
def chart(scene: Scene, viewer: Viewer) -> dict[str, object]:
    book = chosen_book(scene.market, viewer)
    if book is None:
        return {}
    nullified = scene.market.office.nullifications
    latest = islice(scene.history.trades(book.name, newest_first=True), _MOST_POINTS)
    points = [
        (trade.at, trade.price)
        for trade in (logged.event for logged in latest)
        if trade.trade not in nullified or nullified[trade.trade].done_at is None
    ][::-1]
    halts = [halt for halt in scene.history.halts() if book.name in halt.series][-_MOST_HALTS:]
    spans = [(halt.started_at, _halt_end(scene, halt, book.name)) for halt in halts]
    prices = [price for _, price in points]
    return {
        "title": book.name,
        "data": json.dumps({"trades": points, "halts": spans}, separators=(",", ":")),
        "count": len(points),
        "range": [dollars(pick(prices)) for pick in (min, max)] if prices else [],
        "halts": len(spans),
    }
