"""The feed's cache. Each command is read once, and rendered once for each kind of viewer."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import compress, groupby, islice
from typing import Final, NamedTuple

from django.utils.safestring import SafeString
from msgspec.structs import replace

from exchange.explain import is_quiet
from exchange.explain.told import Told
from exchange.history.records import Entry
from exchange.model import events as e
from exchange.model.clock import time_of_day
from exchange.state.market import Market
from webui.base.command_forms import seen_by
from webui.base.event_lines import event_line, is_leftover, members_named, worth_reading
from webui.base.formatting import rows
from webui.runtime.scene import Scene

_ITEMS_SHOWN: Final = 25
_ITEMS_KEPT: Final = 1000
_COMMANDS_READ: Final = 2500
_ROOMS_KEPT: Final = 100
_MOMENTS_KEPT: Final = 8
_VIEWS_KEPT: Final = 1000
_LINES_UNFOLDED: Final = 20
_MOST_LINES: Final = 80


class FeedView(NamedTuple):
    """Everything that decides what a feed shows. Viewers who agree on it share one page."""

    xray: bool
    member: str
    shows: str  # one of the feed's filters
    series: str


class FeedRow(NamedTuple):
    """What `templates/floor/rows/feed_item.html` renders."""

    key: str
    seq: int
    time: str
    own: bool
    lines: tuple[Told, ...]
    folded: tuple[Told, ...]
    left_out: int


@dataclass(slots=True, eq=False)
class FeedItem:
    """What one command did at one instant."""

    number: int
    seq: int
    events: tuple[e.Event, ...]
    members: frozenset[str]
    html_by_view: dict[FeedView, str] = field(default_factory=dict)

    def html(self, view: FeedView, market: Market) -> str:
        """The item's HTML, or an empty string if this view leaves it out."""
        if view.member not in self.members:
            view = view._replace(member="")
        if view not in self.html_by_view:
            self.html_by_view[view] = self._render(view, market)
        return self.html_by_view[view]

    def _render(self, view: FeedView, market: Market) -> str:
        events = seen_by(self.events, view.member, view.xray)
        events = events if view.shows == "everything" else worth_reading(events)
        wanted = [_wanted(event, view, market) for event in events]
        if not any(wanted):
            return ""
        # What the filter does not select, such as a knock-on effect elsewhere, is folded away.
        main = list(compress(events, wanted))
        rest = [event for event, is_wanted in zip(events, wanted, strict=True) if not is_wanted]
        lines = list(_lines((main + rest)[:_MOST_LINES], view, market.router))
        fold, at = min(len(main), _LINES_UNFOLDED), self.events[0].at
        row = FeedRow(
            f"{self.seq}-{at}",
            self.seq,
            time_of_day(at),
            any(_is_own(event, view) for event in events),
            tuple(lines[:fold]),
            tuple(lines[fold:]),
            len(events) - len(lines),
        )
        return rows("floor/rows/feed_item.html", [row])


def _lines(events: list[e.Event], view: FeedView, router: str) -> Iterator[Told]:
    """A line for each event. Only an order's first line has a "Why?" button."""
    offered = set()
    for event in events:
        line = event_line(event, view.member, view.xray, router)
        yield replace(line, order="") if line.order in offered else line
        offered.add(line.order)


def _is_own(event: e.Event, view: FeedView) -> bool:
    return bool(view.member) and view.member in members_named(event)


def _wanted(event: e.Event, view: FeedView, market: Market) -> bool:
    """Whether the view's filter selects this event."""
    own = _is_own(event, view)
    if is_leftover(event) and view.shows not in ("mine", "everything"):
        return False
    match view.shows:
        case "mine":
            return own
        case "series":
            return event.instrument == view.series
        case "trades":
            return isinstance(event, e.Allocated | e.Traded | e.AwayFilled | e.ComplexFilled)
        case "refusals":
            return isinstance(event, e.Rejected | e.Cancelled | e.Violation)
        case "all" | "everything":
            return True
    # Legging orders come and go with every requote, and have a panel of their own.
    if isinstance(event, e.LeggingPlaced | e.LeggingRemoved | e.LeggingRefused):
        return own
    narrow = event.instrument in market.books or event.instrument in market.strategies
    news = isinstance(event, e.StateChanged) or not (narrow or isinstance(event, e.Rejected))
    return own or news or event.instrument == view.series


@dataclass(slots=True, eq=False)
class _Page:
    read: int = 0  # the number of the newest item considered
    # Each item's number and HTML, newest first.
    rows: deque[tuple[int, str]] = field(default_factory=lambda: deque(maxlen=_ITEMS_SHOWN))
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

    def catch_up(self, scene: Scene) -> None:
        """Reads the commands that have run since the last call."""
        last, history, market = self._last, scene.history, scene.market
        if last is history.last:
            return
        after = scene.seq - _COMMANDS_READ
        if last and after < last.seq <= scene.seq and history.entry(last.seq) == last:
            after = last.seq
        else:  # too far behind, or the room was opened again from its journal
            self._clear()
        for entry in history.entries(after):
            for _, instant in groupby(entry.events, key=lambda event: event.at):
                events = tuple(instant)
                named = frozenset(
                    n for x in events for n in members_named(x) if n in market.members
                )
                self._count += 1
                item = FeedItem(self._count, entry.seq, events, named)
                self._all.append(item)
                if not all(map(is_quiet, events)):
                    self._notable.append(item)
                self._last_named |= dict.fromkeys(named, self._count)
        self._last, self._named_since = history.last, {}

    def members_on(self, shared: FeedView, market: Market) -> frozenset[str]:
        """The members whose page may differ from that of `shared`, a view with no member."""
        shown = self._page(shared, market).rows
        oldest = shown[-1][0] if len(shown) == _ITEMS_SHOWN else 0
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
        if items and items[-1].number > page.read:
            fresh = list(islice(self._unread(items, page.read, view, market), _ITEMS_SHOWN))
            page.read = items[-1].number
            if fresh:
                page.rows.extendleft(reversed(fresh))
                page.html = SafeString("".join([html for _, html in page.rows]))
        return page

    @staticmethod
    def _unread(
        items: deque[FeedItem], read: int, view: FeedView, market: Market
    ) -> Iterator[tuple[int, str]]:
        for item in reversed(items):
            if item.number <= read:
                return
            if html := item.html(view, market):
                yield item.number, html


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
