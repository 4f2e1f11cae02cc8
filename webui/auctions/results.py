"""The card of an auction or exposure that has ended, and which of them stay on screen."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Final, NamedTuple

from msgspec.structs import replace

from exchange.bots.narration import Narration
from exchange.explain import is_quiet, untold_trades
from exchange.explain.told import Told
from exchange.model import events as e
from exchange.model.clock import SECOND, time_of_day
from exchange.model.prices import dollars
from exchange.model.reasons import Reason
from exchange.model.terms import SHARES_PER_CONTRACT
from webui.auctions.endings import Ending, endings
from webui.auctions.heading import Heading, heading
from webui.auctions.staged import is_distraction, is_its_own
from webui.base.command_forms import visible_events
from webui.base.event_lines import event_line, is_lone_party, is_unused_auction_interest
from webui.runtime.scene import Scene, Viewer

# How long a result stays on screen, in real time, whatever the room's speed.
OWN_SHOWN_FOR: Final = 60 * SECOND
OTHERS_SHOWN_FOR: Final = 20 * SECOND
MOST_LINES: Final = 30
_CROSSES: Final = ("pim", "facilitate", "solicit")


class ResultCard(NamedTuple):
    """The context of `auctions/result.html`."""

    room: str
    id: str
    key: str
    story: str  # the id of the feed entry for the same events
    heading: Heading
    time: str
    outcome: str
    lines: tuple[Told, ...]
    unfolded: bool
    seq: int


class _EndingsCache:
    """Caches the recent endings as of one command, for all viewers."""

    def __init__(self) -> None:
        # Rooms draw in threads of their own, so the pair is read and replaced whole.
        self._latest: tuple[object, list[Ending]] = (None, [])

    def of(self, scene: Scene) -> list[Ending]:
        room, (kept_as_of, found) = (scene.room, scene.state.resets), self._latest
        if kept_as_of != (as_of := (room, scene.history.last, scene.state.speed)):
            since = scene.market.now - int(OWN_SHOWN_FOR * scene.state.speed)
            found = list(endings(room, scene.history, since))
            self._latest = (as_of, found)
        return found


_endings_cache: Final = _EndingsCache()


def results(scene: Scene, viewer: Viewer) -> Iterator[ResultCard]:
    """Cards for the viewer's latest result and the one being read, unfolded, and the newest."""

    def ended_within(limit: int) -> list[Ending]:
        since = scene.now - limit * scene.state.speed
        return [each for each in _endings_cache.of(scene) if each.events[0].at >= since]

    recent, very_recent = ended_within(OWN_SHOWN_FOR), ended_within(OTHERS_SHOWN_FOR)
    if not recent:
        return
    if narration := scene.staged:
        recent = very_recent = [each for each in recent if _has_a_place(scene, narration, each)]
    own = [each for each in recent if any(map(viewer.owns, each.members))]
    read = [each for each in recent if each.key == viewer.option("reading")]
    story = [x for x in recent if narration and x.started.instrument in narration.instruments]
    unfolded = sorted({*own[:1], *read} if not story else story[:1], key=recent.index)
    for ending in dict.fromkeys((*unfolded, *very_recent[:1])):
        if ending.key not in viewer.option("dismissed").split():
            you = next(filter(viewer.owns, ending.members), "")
            yield _result(scene, ending, you, viewer.xray, ending in unfolded)


def _has_a_place(scene: Scene, narration: Narration, ending: Ending) -> bool:
    """Whether a result belongs beside a situation: its own, or a person's since it began."""
    started = ending.started
    if is_its_own(narration, started.instrument, ending.seq):
        running = scene.market.broadcasts.values()
        return not any(each.order.instrument in narration.instruments for each in running)
    elsewhere = started.instrument not in narration.instruments
    new = ending.seq > narration.began
    return new and elsewhere and not is_distraction(narration, started.instrument, started.member)


def _result(scene: Scene, ending: Ending, you: str, xray: bool, unfolded: bool) -> ResultCard:
    started, outcome, lines = _describe(ending, you, xray, scene.market.router)
    terms = (started.instrument, started.side, started.qty, started.price)
    record = scene.history.order(started.order) if started.member else None
    title = heading(scene.market, started.kind, *terms, record.price if record else None)
    story = f"{ending.seq}-{ending.events[0].at}"
    time = time_of_day(ending.events[0].at)
    names = (scene.room, started.order, ending.key, story)
    return ResultCard(*names, title, time, outcome, lines, unfolded, ending.seq)


@lru_cache(maxsize=512)
def _describe(
    ending: Ending, you: str, xray: bool, router: str
) -> tuple[e.BroadcastStarted, str, tuple[Told, ...]]:
    """The start event, the outcome and the event lines, as member `you` may see them."""
    started, *events = visible_events((ending.started, *ending.events), you, xray)
    assert isinstance(started, e.BroadcastStarted)
    parts = list(_trade_summary(ending))
    if routed := sum(event.qty for event in events if isinstance(event, e.Routed)):
        parts.append(f"{routed:,} routed")
    lines = []
    for event in _like_fills_joined(_events_to_show(events, started.order, you)):
        line = event_line(event, you, xray, router)
        if isinstance(event, e.Cancelled) and event.reason is ending.events[0].reason:
            # The first line has given the reason, such as a halt.
            line = replace(line, text=f"{line.text.partition(': ')[0]}.")
        lines.append(line)
    return started, ", ".join(parts), tuple(lines[:MOST_LINES])


def _trade_summary(ending: Ending) -> Iterator[str]:
    """Phrases for what traded. They use only public prices, so suit every viewer."""
    started = ending.started
    on_strategy = any(
        isinstance(event, e.ComplexFilled) and event.order == started.order
        for event in ending.events
    )
    counted = e.ComplexFilled if on_strategy else e.Traded
    fills = [
        (event.qty, event.price)
        for event in ending.events
        if isinstance(event, e.ComplexFilled | e.Traded)
        if isinstance(event, counted) and event.order == started.order
    ]
    if not fills:
        return
    prices = sorted(price for _, price in fills)
    spread = " to ".join(map(dollars, dict.fromkeys((prices[0], prices[-1]))))
    where = " here" if started.kind == "flash" else ""
    yield f"{sum(qty for qty, _ in fills):,} traded{where} at {spread}"
    if started.kind in _CROSSES and started.price is not None:
        cents = sum(qty * started.side * (started.price - price) for qty, price in fills)
        if cents > 0:
            yield f"${cents * SHARES_PER_CONTRACT // 100:,} better than the cross"


def _events_to_show(events: Sequence[e.Event], order: str, you: str) -> Iterator[e.Event]:
    untold = untold_trades(events)
    allocated = {event.instrument for event in events if isinstance(event, e.Allocated)}
    summed_up = bool(allocated) or any(isinstance(event, e.ComplexFilled) for event in events)
    filled = {event.maker.order for event in events if isinstance(event, e.Traded)}
    for event in events:
        if is_lone_party(event) or (is_unused_auction_interest(event) and event.order in filled):
            continue
        # The expiry needs no line of its own when an allocation or a fill is shown.
        if event.reason is Reason.AUCTION_EXPIRED and summed_up:
            continue
        # The allocation has each party's share, and the order's own fills have the legs' prices.
        repeats = isinstance(event, e.ComplexFilled) and event.instrument in allocated
        if repeats and event.order != order and event.member != you:
            continue
        if not is_quiet(event) or (isinstance(event, e.Traded) and event.trade in untold):
            yield event


def _like_fills_joined(events: Iterable[e.Event]) -> list[e.Event]:
    """Makes one of a spread's fills in a row that differ only in size, or would read alike."""
    joined: list[e.Event] = []
    for event in events:
        last = joined[-1] if joined else None
        if isinstance(event, e.ComplexFilled) and isinstance(last, e.ComplexFilled):
            pairs = list(zip(last.legs, event.legs, strict=False))
            alike = (last.order, last.reason) == (event.order, event.reason)
            if alike and all(one.price == other.price for one, other in pairs):
                legs = tuple(replace(one, qty=one.qty + other.qty) for one, other in pairs)
                joined[-1] = replace(last, qty=last.qty + event.qty, legs=legs)
                continue
        joined.append(event)
    return joined
