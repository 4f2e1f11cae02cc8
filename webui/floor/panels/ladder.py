"""The ladder: one series, price by price."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Final, NamedTuple

from exchange.model.prices import dollars, price_of, round_passive, tick_of
from exchange.model.terms import BUY, SELL, SIDES, Side
from exchange.rules.trade_range import range_limit
from exchange.state.book import Book
from exchange.state.market import Market
from webui.base.formatting import chosen_book, price_text, render_rows, series_title
from webui.floor.ladder_notes import LadderNotes, ladder_notes, last_quoted
from webui.floor.queues import QueueBox, queue_boxes
from webui.runtime.panels import panel
from webui.runtime.scene import Scene, Viewer

# A longer run of empty prices is folded into one row, so that the range's limit stays in sight.
_LONGEST_EMPTY_RUN: Final = 3
_FEWEST_ROWS: Final = 31
_EMPTY_BOOK_PRICE: Final = 100
_NEAR_TICKS: Final = 10


class LadderSide(NamedTuple):
    """The bids or the offers at one price."""

    boxes: tuple[QueueBox, ...]
    away: tuple[str, ...]
    best: bool  # this side of the NBBO
    limit: bool  # the last price on this side that an arriving order could take
    story: str = ""  # what has just traded at this price, or whose range ended here
    beside_stop: bool = False  # a stopped order's own limit is drawn too


class LadderRow(NamedTuple):
    """One price, or a run of `folded` empty prices."""

    key: str
    price: str = ""
    bid: LadderSide | None = None
    offer: LadderSide | None = None
    last: bool = False
    centre: bool = False
    folded: int = 0
    stopped: Side = 0  # the side of that order, in the row of its limit
    swept: bool = False  # that order's prices, its limit, and the first price beyond it
    kept: bool = False  # a caption names it, so it stays even if it is empty

    @property
    def css_classes(self) -> str:
        assert self.bid and self.offer
        applies = {
            "buy-limit": self.offer.limit,
            "sell-limit": self.bid.limit and not self.offer.limit,
            "best-bid": self.bid.best,
            "best-offer": self.offer.best,
            "centre": self.centre,
            "buy-stopped": self.stopped == BUY,
            "sell-stopped": self.stopped == SELL,
            "swept": self.swept,
            "kept": self.kept,
        }
        return " ".join(name for name, on in applies.items() if on)


def _ticks(marked: set[int], best: set[int]) -> list[int]:
    """The ticks to draw. Those beside the best prices are always there, to be clicked."""
    shown = marked | {tick + step for tick in best for step in (-1, 1)}
    for low, high in pairwise(sorted(shown)):
        if high - low - 1 <= _LONGEST_EMPTY_RUN:
            shown.update(range(low, high))
    margin = max(1, (_FEWEST_ROWS - len(shown)) // 2)
    shown.update(range(min(marked) - margin, min(marked)))
    shown.update(range(max(marked), max(marked) + margin + 1))
    return [tick for tick in shown if tick > 0]


def _range_limits(market: Market, book: Book) -> dict[Side, int]:
    """The furthest valid price that an order arriving now could reach."""
    if book.state != "open":  # an arriving order would only wait, and the book may be crossed
        return {}
    return {
        side: round_passive(book.option_class.category, side, limit)
        for side in SIDES
        if (limit := range_limit(market, book, side)) is not None and limit > 0
    }


def _rows(scene: Scene, book: Book, viewer: Viewer, notes: LadderNotes) -> Iterator[LadderRow]:
    market, category = scene.market, book.option_class.category
    queues = {side: queue_boxes(book, side, viewer) for side in SIDES}
    best = {side: book.sides[side].nbbo_price() for side in SIDES}
    away: dict[tuple[Side, int | None], list[str]] = {}
    for side in SIDES:
        for exchange, lot in sorted(book.sides[side].away.items()):
            away.setdefault((side, lot.price), []).append(f"{exchange} {lot.qty}")
    limits = {price: side for side, price in _range_limits(market, book).items()}
    last = notes.last.price if notes.last else None
    stories: dict[tuple[Side, int | None], str] = {}
    stopped: dict[int, Side] = {}
    swept: set[int] = set()
    if stop := notes.stop:
        limit = round_passive(category, stop.side, stop.limit)
        stories, stopped = notes.stop_stories(limit), {limit: stop.side}
        beyond = [p for p in queues[-stop.side] if p and stop.side * p > stop.side * limit]
        swept = {limit, *stop.swept, *sorted(beyond, reverse=stop.side == SELL)[:1]}

    def ladder_side(side: Side, price: int | None) -> LadderSide:
        queue, quotes = queues[side].get(price, ()), away.get((side, price), ())
        is_best = price is not None and price == best[side]
        is_limit, story = limits.get(price or 0) == -side, stories.get((side, price), "")
        return LadderSide(tuple(queue), tuple(quotes), is_best, is_limit, story, bool(stop))

    if None in queues[BUY] or None in queues[SELL]:
        yield LadderRow("market", "Market", ladder_side(BUY, None), ladder_side(SELL, None))

    used = {*queues[BUY], *queues[SELL], *limits, *swept, *notes.traded, *(p for _, p in away)}
    marked = {price for price in used if price}
    marked = marked or {last or last_quoted(scene, book) or _EMPTY_BOOK_PRICE}
    top = [price for price in best.values() if price] or sorted(marked)
    # A price in a caption that is far from this book is a net price, a range or the stock's.
    low, high = (tick_of(category, price) for price in (min(marked), max(marked)))
    near = range(max(1, low - _NEAR_TICKS), high + _NEAR_TICKS + 1)
    kept = {price for price in notes.named if tick_of(category, price) in near}
    marked |= kept
    stories = notes.trade_stories(sum(top) // len(top)) | stories
    ticks = _ticks(*({tick_of(category, price) for price in each} for each in (marked, top)))
    # An away quote need not be on this exchange's increment.
    prices = sorted({price_of(category, tick) for tick in ticks} | marked, reverse=True)
    centre = min(prices, key=lambda price: abs(price * len(top) - sum(top)))
    above = None
    for price in prices:
        tick = tick_of(category, price)
        if above is not None and above - tick > 1:
            yield LadderRow(f"over-{price}", folded=above - tick - 1)
        above = tick
        sides = ladder_side(BUY, price), ladder_side(SELL, price)
        row = LadderRow(str(price), dollars(price), *sides, price == last, price == centre)
        yield row._replace(stopped=stopped.get(price, 0), swept=price in swept, kept=price in kept)


@panel("ladder", "floor/panels/ladder.html")
def ladder(scene: Scene, viewer: Viewer) -> dict[str, object]:
    book = chosen_book(scene.market, viewer)
    if book is None:
        return {}
    last = next(iter(scene.history.trades(book.name, newest_first=True)), None)
    notes = ladder_notes(scene, book, viewer)
    return {
        "series": book.name,
        "stopped": f"{notes.stop.at} {notes.stop.limit}" if notes.stop else "",
        "last_trade": last.event.trade if last else "",
        "rows": render_rows("floor/rows/ladder.html", _rows(scene, book, viewer, notes)),
    }


@panel("series", "floor/panels/series.html")
def series(scene: Scene, viewer: Viewer) -> dict[str, object]:
    """The ladder's heading. It also tells the browser which series was chosen for it."""
    book = chosen_book(scene.market, viewer)
    if book is None:
        return {}
    notes = ladder_notes(scene, book, viewer)
    return {
        "stopped": notes.stop is not None,
        "limits": [dollars(price) for price in sorted(_range_limits(scene.market, book).values())],
        "asked": viewer.series,
        "name": book.name,
        "title": series_title(book),
        "option_class": book.option_class.name,
        "expiry": book.expiry.isoformat(),
        "state": book.state,
        "rotating": book.rotation is not None,
        "stock_halted": book.option_class.stock_halted,
        "luld": book.option_class.luld,
        "bands": [dollars(price) for price in book.option_class.bands or ()],
        "old_rules": "protections" in scene.market.before,
        "empty": all(book.sides[side].nbbo_price() is None for side in SIDES),
        "bid": price_text(book.sides[BUY].nbbo_price()),
        "offer": price_text(book.sides[SELL].nbbo_price()),
        "last": dollars(notes.last.price) if notes.last else "",
        "last_is_leg": notes.last and notes.last.is_leg,
    }
