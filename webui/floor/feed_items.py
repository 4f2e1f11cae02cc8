"""One entry of the feed: what a command did at one instant, as each kind of viewer sees it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import compress
from typing import Final, NamedTuple

from msgspec.structs import replace

from exchange.explain.told import Told
from exchange.model import events as e
from exchange.model.clock import time_of_day
from exchange.model.reasons import Reason
from exchange.state.market import Market
from webui.base.command_forms import visible_events
from webui.base.event_lines import (
    citing,
    event_line,
    is_unused_auction_interest,
    members_named,
    notable_events,
)
from webui.base.formatting import render_rows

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
    changes: int
    latest: str


@dataclass(slots=True, eq=False)
class FeedItem:
    """What one command did at one instant."""

    number: int
    seq: int
    events: tuple[e.Event, ...]
    members: frozenset[str]
    legs: dict[str, tuple[str, ...]]  # of each complex order that it names
    response_rules: dict[str, str]
    # An item that gathers one spread's routine legging changes holds the latest in each leg.
    changes: int = 0
    since: int = 0
    html_by_view: dict[FeedView, str] = field(default_factory=dict)

    def html(self, view: FeedView, market: Market) -> str:
        """The item's HTML, or an empty string if this view leaves it out."""
        if view.member not in self.members:
            view = view._replace(member="")
        if view not in self.html_by_view:
            self.html_by_view[view] = self._render(view, market)
        return self.html_by_view[view]

    def gather(self, events: tuple[e.Event, ...]) -> None:
        """Takes in one more routine change to its spread's legging orders."""
        changed = {event.instrument for event in events}
        self.events = (*(x for x in self.events if x.instrument not in changed), *events)
        self.changes += 1
        self.html_by_view.clear()

    def _render(self, view: FeedView, market: Market) -> str:
        events = visible_events(self.events, view.member, view.xray)
        events = events if view.shows == "everything" else notable_events(events)
        wanted = [_wanted(event, view, market, self.legs.get(event.order, ())) for event in events]
        if not any(wanted):
            return ""
        if any(map(_is_print, compress(events, wanted))):  # a spread's legs trade together
            wanted = [chosen or _is_print(x) for x, chosen in zip(events, wanted, strict=True)]
        # What the filter does not select, such as a knock-on effect elsewhere, is folded away.
        main = list(compress(events, wanted))
        rest = [event for event, is_wanted in zip(events, wanted, strict=True) if not is_wanted]
        lines = list(_lines((main + rest)[:_MOST_LINES], view, market.router, self.response_rules))
        fold = min(len(main), _LINES_UNFOLDED)
        at = self.since if self.changes else self.events[0].at
        row = FeedRow(
            f"{self.seq}-{at}" + (f"-{self.events[0].order}" if self.changes else ""),
            self.seq,
            time_of_day(at),
            any(_is_own(event, view) for event in events),
            tuple(lines[:fold]),
            tuple(lines[fold:]),
            len(events) - len(lines),
            self.changes,
            time_of_day(self.events[-1].at),
        )
        return render_rows("floor/rows/feed_item.html", [row])


def _lines(
    events: list[e.Event], view: FeedView, router: str, rules: dict[str, str]
) -> Iterator[Told]:
    """A line for each event. Only an order's first line has a "Why?" button."""
    offered = set()
    for event in events:
        line = citing(event_line(event, view.member, view.xray, router), event, rules)
        yield replace(line, order="") if line.order in offered else line
        offered.add(line.order)


def _is_print(event: e.Event) -> bool:
    """Whether it tells of a trade. At an opening, each series' trades are a story of their own."""
    return isinstance(event, e.Allocated | e.Traded) and event.reason is not Reason.OPENING_TRADE


def _is_own(event: e.Event, view: FeedView) -> bool:
    return bool(view.member) and view.member in members_named(event)


def _wanted(event: e.Event, view: FeedView, market: Market, legs: tuple[str, ...]) -> bool:
    """Whether the view's filter selects this event. `legs` are its order's, if it has any."""
    own = _is_own(event, view)
    if is_unused_auction_interest(event) and view.shows not in ("mine", "everything"):
        return False
    # A spread is one story, so all of it is told in each of its legs.
    if strategy := market.strategies.get(event.instrument):
        legs = strategy.book.series
    here = event.instrument == view.series or view.series in legs
    match view.shows:
        case "mine":
            return own
        case "series":
            return here
        case "trades":
            return isinstance(event, e.Allocated | e.Traded | e.AwayFilled | e.ComplexFilled)
        case "refusals":
            return isinstance(event, e.Rejected | e.Cancelled | e.Violation)
        case "all" | "everything":
            return True
    narrow = event.instrument in market.books or event.instrument in market.strategies
    # A stock leg's print bears the name of its class, but is no news of the class.
    narrow = narrow or isinstance(event, e.Rejected | e.Traded)
    news = isinstance(event, e.StateChanged) or not narrow
    return own or news or here
