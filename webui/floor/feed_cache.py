"""The feed's memory. Each command is read once, and told once to each kind of viewer."""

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
from webui.base.event_lines import event_line, is_leftover, worth_reading
from webui.base.formatting import rows
from webui.runtime.scene import Scene

SHOWN: Final = 25
_STORIES_KEPT: Final = 1000
_COMMANDS_READ: Final = 2500
_ROOMS_KEPT: Final = 100
_MOMENTS_KEPT: Final = 8
_READERS_KEPT: Final = 1000
_LINES_UNFOLDED: Final = 20
_MOST_LINES: Final = 80


class Reader(NamedTuple):
    xray: bool
    member: str
    shows: str  # one of the feed's filters
    series: str


class Block(NamedTuple):
    """What `templates/floor/rows/story.html` draws."""

    key: str
    seq: int
    time: str
    own: bool
    lines: tuple[Told, ...]
    folded: tuple[Told, ...]
    left_out: int


@dataclass(slots=True, eq=False)
class Story:
    """What one command did at one instant."""

    number: int
    seq: int
    events: tuple[e.Event, ...]
    members: frozenset[str]
    told: dict[Reader, str] = field(default_factory=dict)

    def tell(self, reader: Reader, market: Market) -> str:
        """Its HTML, or nothing if this reader is not to be shown it."""
        if reader.member not in self.members:
            reader = reader._replace(member="")
        if reader not in self.told:
            self.told[reader] = self._drawn(reader, market)
        return self.told[reader]

    def _drawn(self, reader: Reader, market: Market) -> str:
        events = seen_by(self.events, reader.member, reader.xray)
        events = events if reader.shows == "everything" else worth_reading(events)
        wanted = [_wanted(event, reader, market) for event in events]
        if not any(wanted):
            return ""
        # What the reader did not ask for, such as a knock-on effect elsewhere, is folded away.
        main = list(compress(events, wanted))
        rest = [event for event, is_wanted in zip(events, wanted, strict=True) if not is_wanted]
        lines = list(_lines((main + rest)[:_MOST_LINES], reader, market.router))
        fold, at = min(len(main), _LINES_UNFOLDED), self.events[0].at
        block = Block(
            f"{self.seq}-{at}",
            self.seq,
            time_of_day(at),
            any(_is_own(event, reader) for event in events),
            tuple(lines[:fold]),
            tuple(lines[fold:]),
            len(events) - len(lines),
        )
        return rows("floor/rows/story.html", [block])


def _lines(events: list[e.Event], reader: Reader, router: str) -> Iterator[Told]:
    """Each order's "Why?" is offered once."""
    offered = set()
    for event in events:
        line = event_line(event, reader.member, reader.xray, router)
        yield replace(line, order="") if line.order in offered else line
        offered.add(line.order)


def _is_own(event: e.Event, reader: Reader) -> bool:
    return bool(reader.member) and reader.member in _members(event)


def _wanted(event: e.Event, reader: Reader, market: Market) -> bool:
    own = _is_own(event, reader)
    if is_leftover(event) and reader.shows not in ("mine", "everything"):
        return False
    match reader.shows:
        case "mine":
            return own
        case "series":
            return event.instrument == reader.series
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
    return own or news or event.instrument == reader.series


def _members(event: e.Event) -> Iterator[str]:
    """Everyone who may have a view of their own of this event. Other names do no harm."""
    yield event.member
    match event:
        case e.Traded():
            yield from (event.taker.member, event.maker.member)
        case e.Accepted():
            yield event.flags.directed or ""
        case e.Allocated():
            yield from (share.party.member for share in event.shares)
    if isinstance(event, e.Explained):
        yield from (figure for figure in event.figures.values() if isinstance(figure, str))


@dataclass(slots=True, eq=False)
class _Page:
    read: int = 0  # the number of the newest story considered
    blocks: deque[str] = field(default_factory=lambda: deque(maxlen=SHOWN))
    html: SafeString = field(default_factory=SafeString)


class FeedCache:
    """A room's recent stories, and the page that each reader has of them."""

    def __init__(self) -> None:
        self._forget()

    def _forget(self) -> None:
        self.members: set[str] = set()
        self._last: Entry | None = None
        self._count = 0
        self._loud: deque[Story] = deque(maxlen=_STORIES_KEPT)
        self._every: deque[Story] = deque(maxlen=8 * SHOWN)
        self._pages: dict[Reader, _Page] = {}

    def catch_up(self, scene: Scene) -> None:
        last, history, market = self._last, scene.history, scene.market
        if last is history.last:
            return
        after = scene.seq - _COMMANDS_READ
        if last and after < last.seq <= scene.seq and history.entry(last.seq) == last:
            after = last.seq
        else:  # too far behind, or the room was opened again from its journal
            self._forget()
        for entry in history.entries(after):
            for _, instant in groupby(entry.events, key=lambda event: event.at):
                events = tuple(instant)
                named = frozenset(n for x in events for n in _members(x) if n in market.members)
                self._count += 1
                story = Story(self._count, entry.seq, events, named)
                self._every.append(story)
                if not all(map(is_quiet, events)):
                    self._loud.append(story)
                self.members |= named
        self._last = history.last

    def page(self, reader: Reader, market: Market) -> SafeString:
        if reader not in self._pages and len(self._pages) == _READERS_KEPT:
            self._pages.clear()
        page = self._pages.setdefault(reader, _Page())
        stories = self._every if reader.shows == "everything" else self._loud
        if stories and stories[-1].number > page.read:
            fresh = list(islice(self._unread(stories, page.read, reader, market), SHOWN))
            page.read = stories[-1].number
            if fresh:
                page.blocks.extendleft(reversed(fresh))
                page.html = SafeString("".join(page.blocks))
        return page.html

    @staticmethod
    def _unread(stories: deque[Story], read: int, reader: Reader, market: Market) -> Iterator[str]:
        for story in reversed(stories):
            if story.number <= read:
                return
            if html := story.tell(reader, market):
                yield html


@lru_cache(maxsize=_ROOMS_KEPT)
def _live(room: str, resets: int) -> FeedCache:
    return FeedCache()


# Scrubbing passes many moments, and must not push the live rooms out.
@lru_cache(maxsize=_MOMENTS_KEPT)
def _past(room: str, resets: int, seq: int) -> FeedCache:
    return FeedCache()


def feed_cache_of(scene: Scene) -> FeedCache:
    room = (scene.room, scene.state.resets)
    feed_cache = _live(*room) if scene.live else _past(*room, scene.seq)
    feed_cache.catch_up(scene)
    return feed_cache
