"""The feed's cache. Each command is read once, and rendered once for each kind of viewer."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby, islice
from typing import Final

from django.utils.safestring import SafeString

from exchange.bots import is_bot
from exchange.history.records import Entry
from exchange.model import events as e
from exchange.state.market import Market
from webui.base.event_lines import is_bookkeeping, members_named, response_rules
from webui.floor.feed_items import FeedItem, FeedView
from webui.floor.legging_news import LEGGING_EVENTS, LeggingNews, legs_of
from webui.floor.range_stops import RangeStops
from webui.runtime.messages import SET_UP
from webui.runtime.scene import Scene

_ITEMS_SHOWN: Final = 25
_ITEMS_KEPT: Final = 1000
_COMMANDS_READ: Final = 2500
_ROOMS_KEPT: Final = 100
_MOMENTS_KEPT: Final = 8
_VIEWS_KEPT: Final = 1000
_GATHERS_MS: Final = 60_000


@dataclass(slots=True, eq=False)
class _Page:
    read: int = 0  # the number of the newest item considered
    revisions: int = 0
    rows: deque[FeedItem] = field(default_factory=lambda: deque(maxlen=_ITEMS_SHOWN))
    html: SafeString = field(default_factory=SafeString)


class FeedCache:
    """A room's recent feed items, and the rendered page for each view of them."""

    def __init__(self) -> None:
        self._clear()

    def _clear(self) -> None:
        self._last_named: dict[str, int] = {}  # the number of each member's newest item
        self._named_since: dict[int, frozenset[str]] = {}
        self._last: Entry | None = None
        self._count = 0
        self._notable: deque[FeedItem] = deque(maxlen=_ITEMS_KEPT)
        self._all: deque[FeedItem] = deque(maxlen=8 * _ITEMS_SHOWN)
        self._pages: dict[FeedView, _Page] = {}
        self._legging = LeggingNews()
        self._gathering: dict[str, FeedItem] = {}  # by spread
        self._revisions = 0  # of items that gather
        self.range_stops = RangeStops()
        self.set_up_at = 0  # the latest command that set a situation up

    def catch_up(self, scene: Scene) -> None:
        """Reads the commands that have run since the last call."""
        last, history = self._last, scene.history
        if last is history.last:
            return
        after = scene.seq - _COMMANDS_READ
        if last and after < last.seq <= scene.seq and history.entry(last.seq) == last:
            after = last.seq
        else:  # too far behind, or the room was opened again from its journal
            self._clear()
        for entry in history.entries(after):
            self.range_stops.read(entry.events, sender := scene.sender(entry.seq))
            if sender == SET_UP:
                self.set_up_at = entry.seq
            for _, instant in groupby(entry.events, key=lambda event: event.at):
                self._read(scene, entry.seq, tuple(instant))
        self._last, self._named_since = history.last, {}

    def _read(self, scene: Scene, seq: int, events: tuple[e.Event, ...]) -> None:
        item = self._item(scene, seq, events)
        self._all.append(item)
        if scene.sender(seq) == SET_UP and all(map(is_bot, item.members)):
            return
        gathered: list[e.Event] = []
        for order, routine in self._legging.routine(scene, seq, events).items():
            if routine:
                own = tuple(x for x in events if isinstance(x, LEGGING_EVENTS) and x.order == order)
                self._gather(scene, seq, own)
                gathered += own
            else:
                self._gathering.pop(order, None)
        rest = tuple(event for event in events if event not in gathered) if gathered else events
        if not all(map(is_bookkeeping, rest)):
            self._notable.append(self._item(scene, seq, rest) if gathered else item)

    def _item(self, scene: Scene, seq: int, events: tuple[e.Event, ...]) -> FeedItem:
        members = scene.market.members
        named = frozenset(n for x in events for n in members_named(x) if n in members)
        legs = {order: legs_of(scene, order) for order in {event.order for event in events}}
        self._count += 1
        self._last_named |= dict.fromkeys(named, self._count)
        spreads, rules = {k: v for k, v in legs.items() if v}, response_rules(scene.history, events)
        return FeedItem(self._count, seq, events, named, spreads, rules)

    def _gather(self, scene: Scene, seq: int, events: tuple[e.Event, ...]) -> None:
        """Keeps one spread's routine changes in one item, which stays in its place in the feed."""
        order, at = events[0].order, events[0].at
        self._gathering = {
            each: item for each, item in self._gathering.items() if at - item.since < _GATHERS_MS
        }
        if order not in self._gathering:
            item = self._gathering[order] = self._item(scene, seq, events)
            item.since = at
            self._notable.append(item)
        self._gathering[order].gather(events)
        self._revisions += 1

    def members_on(self, shared: FeedView, market: Market) -> frozenset[str]:
        """The members whose page may differ from that of `shared`, a view with no member."""
        shown = self._page(shared, market).rows
        oldest = shown[-1].number if len(shown) == _ITEMS_SHOWN else 0
        if oldest not in self._named_since:
            named = (member for member, number in self._last_named.items() if number >= oldest)
            self._named_since[oldest] = frozenset(named)
        return self._named_since[oldest]

    def page(self, view: FeedView, market: Market) -> SafeString:
        """The newest items that this view shows, as HTML."""
        return self._page(view, market).html

    def _page(self, view: FeedView, market: Market) -> _Page:
        if view not in self._pages:
            if len(self._pages) == _VIEWS_KEPT:
                self._pages.clear()
            self._pages[view] = _Page()
        page = self._pages[view]
        items = self._all if view.shows == "everything" else self._notable
        changed = page.revisions != self._revisions
        if items and items[-1].number > page.read:
            fresh = list(islice(self._unread(items, page.read, view, market), _ITEMS_SHOWN))
            page.read = items[-1].number
            page.rows.extendleft(reversed(fresh))
            changed = changed or bool(fresh)
        if changed:
            page.revisions = self._revisions
            page.html = SafeString("".join([item.html(view, market) for item in page.rows]))
        return page

    @staticmethod
    def _unread(
        items: deque[FeedItem], read: int, view: FeedView, market: Market
    ) -> Iterator[FeedItem]:
        for item in reversed(items):
            if item.number <= read:
                return
            if item.html(view, market):
                yield item


@lru_cache(maxsize=_ROOMS_KEPT)
def _live_cache(room: str, resets: int) -> FeedCache:
    return FeedCache()


# Scrubbing passes many moments, and must not push the live rooms out.
@lru_cache(maxsize=_MOMENTS_KEPT)
def _rewound_cache(room: str, resets: int, seq: int) -> FeedCache:
    return FeedCache()


def feed_cache_of(scene: Scene) -> FeedCache:
    """The up-to-date cache for a live room, or for the moment that it is rewound to."""
    room = (scene.room, scene.state.resets)
    feed_cache = _live_cache(*room) if scene.live else _rewound_cache(*room, scene.seq)
    feed_cache.catch_up(scene)
    return feed_cache
