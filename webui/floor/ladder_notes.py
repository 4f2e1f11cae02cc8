"""What the ladder keeps in view, though nothing may rest there: sweeps and a caption's prices."""

from collections import Counter
from itertools import islice, takewhile
from typing import Final, NamedTuple

from exchange.bots.narration import Caption
from exchange.explain.member_view import LEG_PRINTS
from exchange.model.events import Quoted
from exchange.model.prices import dollars
from exchange.model.terms import BUY, SELL, Side
from exchange.state.book import Book
from webui.floor.feed_cache import feed_cache_of
from webui.floor.range_stops import MARK_LASTS_MS, RangeStop
from webui.runtime.messages import STAGED
from webui.runtime.scene import Scene, Viewer

_TRADES_READ: Final = 200


class LastTrade(NamedTuple):
    price: int
    is_leg: bool  # of a trade between complex orders, which elects no stop
    maker_side: Side  # 0 for a viewer who sees only the print


class LadderNotes(NamedTuple):
    """What has just happened in one series, as far as a viewer may know."""

    stop: RangeStop | None  # its `order` is empty for a viewer who may not know the id
    traded: Counter[int]  # public prints by price, the latest first
    named: frozenset[int]  # by the caption
    in_all: Counter[int]  # the same prints, and a situation's earlier ones
    last: LastTrade | None

    def trade_stories(self, middle: int) -> dict[tuple[Side, int | None], str]:
        """What traded at each price, all on one side.

        A print does not say who took, so rising prices, or one over the `middle`, count as offers.
        """
        prices = [p for p in self.traded if not (self.stop and p in self.stop.swept)]
        if not prices:
            return {}
        rising = prices[0] >= (prices[-1] if prices[1:] else middle)
        side = (self.last and self.last.maker_side) or (SELL if rising else BUY)
        return {(side, price): self._traded_at(price) for price in prices}

    def _traded_at(self, price: int) -> str:
        lately, in_all = self.traded[price], self.in_all[price]
        return f"{lately:,} traded" + (f", {in_all:,} in all" if in_all > lately else "")

    def stop_stories(self, limit: int) -> dict[tuple[Side, int | None], str]:
        """What to write beside each price: the fills where they stood, and the limit opposite."""
        stop = self.stop
        assert stop
        trader, did = ("buyer", "bought") if stop.side == BUY else ("seller", "sold")
        who = stop.order or f"the {trader}"
        stories: dict[tuple[Side, int | None], str] = {
            (-stop.side, price): f"{who} {did} {qty}" for price, qty in stop.swept.items()
        }
        if stop.cancelled and stop.order:
            at_limit = stories.get((-stop.side, limit))
            cancelled = f"{stop.cancelled} cancelled"
            stories[-stop.side, limit] = f"{at_limit}; {cancelled}" if at_limit else cancelled
        return stories | {(stop.side, limit): f"{who}’s trade range limit, {dollars(stop.limit)}"}


def ladder_notes(scene: Scene, book: Book, viewer: Viewer) -> LadderNotes:
    stop = _range_stop(scene, book, viewer)
    if not (scene.narration and (captions := _current_captions(scene, book))):
        sweep = _last_sweep(scene, book)
        return LadderNotes(stop, sweep, frozenset(), sweep, _last_trade(scene, book, viewer, 0))
    wording = captions[-1].xray if viewer.xray else captions[-1].public
    is_its_series = book.name == scene.narration.series
    named = frozenset(scene.narration.prices_in(wording) if is_its_series else ())
    previous = captions[-2:][0]  # a caption speaks of what has traded since the one before
    traded, in_all = (_traded_after(scene, book, each.seq) for each in (previous, captions[0]))
    # A trade from before the situation was made in another market.
    last = _last_trade(scene, book, viewer, scene.narration.began)
    return LadderNotes(stop, traded, named, in_all, last)


def last_quoted(scene: Scene, book: Book) -> int | None:
    """A price from the series' latest quote, though that has gone."""
    found = []
    for member in scene.market.members.values():
        if book.option_class.name in member.risk:
            for each in scene.history.life(f"{member.name}:{book.name}", newest_first=True):
                if isinstance(each.event, Quoted) and (lot := each.event.bid or each.event.offer):
                    found.append((each.seq, lot.price))
                    break
    return max(found)[1] if found else None


def _last_trade(scene: Scene, book: Book, viewer: Viewer, after: int) -> LastTrade | None:
    last = next(iter(scene.history.trades(book.name, newest_first=True)), None)
    if last is None or last.seq <= after:
        return None
    known = viewer.xray or scene.sender(last.seq) == STAGED
    trade = last.event
    return LastTrade(trade.price, trade.reason in LEG_PRINTS, -trade.side if known else 0)


def _range_stop(scene: Scene, book: Book, viewer: Viewer) -> RangeStop | None:
    """The order that the range last stopped here.

    Without X-ray only its owner knows of it, unless a situation sent it for everyone to watch.
    """
    stop = feed_cache_of(scene).range_stops.latest(book.name, scene.market.now)
    if stop is None or viewer.xray or viewer.owns(stop.member):
        return stop
    record = scene.history.order(stop.order)
    return stop._replace(order="") if record and scene.sender(record.seq) == STAGED else None


def _current_captions(scene: Scene, book: Book) -> list[Caption]:
    """A situation's captions so far, while the last of them still describes this series."""
    narration = scene.narration
    if narration is None or book.name not in narration.instruments:
        return []
    said = [each for each in narration.captions if each.seq <= scene.seq]
    outdated_by = said[-1].outdated_by if said else None
    return said if outdated_by is None or outdated_by > scene.seq else []


def _traded_after(scene: Scene, book: Book, seq: int) -> Counter[int]:
    trades = islice(scene.history.trades(book.name, newest_first=True), _TRADES_READ)
    traded = Counter[int]()
    for trade in takewhile(lambda trade: trade.seq > seq, trades):
        traded[trade.event.price] += trade.event.qty
    return traded


def _last_sweep(scene: Scene, book: Book) -> Counter[int]:
    """The latest trades, if one command made them at several prices, and they are recent."""
    last = next(iter(scene.history.trades(book.name, newest_first=True)), None)
    if last is None or not 0 <= scene.market.now - last.event.at <= MARK_LASTS_MS:
        return Counter()
    if last.seq <= feed_cache_of(scene).set_up_at:
        return Counter()
    traded = _traded_after(scene, book, last.seq - 1)
    return traded if len(traded) > 1 else Counter()
