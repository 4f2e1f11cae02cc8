"""The card of a series that a rotation has opened, and which of them stay on screen."""

from collections.abc import Iterator
from itertools import dropwhile, islice, takewhile
from typing import Final, NamedTuple

from exchange.explain import is_quiet
from exchange.explain.told import Told
from exchange.history.records import Logged
from exchange.model import events as e
from exchange.model.prices import dollars
from exchange.model.reasons import Reason
from exchange.rules.opening.price import Bounds
from webui.auctions.interest import Picture, picture
from webui.auctions.results import MOST_LINES, OTHERS_SHOWN_FOR, OWN_SHOWN_FOR
from webui.auctions.staged import is_its_own
from webui.base.command_forms import visible_events
from webui.base.event_lines import event_line
from webui.base.formatting import chosen_book
from webui.runtime.scene import Scene, Viewer

_STEPS_READ: Final = 150
# What the opening itself does. Whatever it then hands on is a story of its own, in the feed.
_PARTS: Final = (Reason.OPENING_PRICE, Reason.OPENING_TRADE, Reason.BEYOND_OPENING_RANGE)


class OpeningCard(NamedTuple):
    """The context of `auctions/opening.html`."""

    series: str
    key: str
    story: str  # the id of the feed entry for the same events
    title: str
    outcome: str
    picture: Picture | None
    lines: tuple[Told, ...]
    unfolded: bool


def openings(scene: Scene, viewer: Viewer, folded_before: int) -> Iterator[OpeningCard]:
    """Cards for the selected series' opening, the one being read, and the newest that traded.

    One from before command `folded_before` makes way for a newer result.
    """
    if not (recent := _opened_within(scene, "", OWN_SHOWN_FOR)):
        return
    book = chosen_book(scene.market, viewer)
    selected = _opened_within(scene, book.name, OWN_SHOWN_FOR)[:1] if book else []
    read = [each for each in recent if _key(each) == viewer.option("reading")]
    traded = [each for each in _opened_within(scene, "", OTHERS_SHOWN_FOR) if each.event.interest]
    for key, logged in {_key(each): each for each in (*selected, *read, *traded[:1])}.items():
        is_open = scene.market.books[logged.event.instrument].state == "open"
        if is_open and key not in viewer.option("dismissed").split():
            in_focus = logged in read or (logged in selected and bool(logged.event.interest))
            unfolded = in_focus and (logged.seq >= folded_before or logged in read)
            yield _card(scene, viewer, logged, unfolded)


def _opened_within(scene: Scene, series: str, limit: int) -> list[Logged[e.RotationEnded]]:
    since = scene.now - limit * scene.state.speed
    steps = islice(scene.history.opening_steps(series, newest_first=True), _STEPS_READ)
    narration = scene.staged
    return [
        Logged(step.seq, step.event)
        for step in takewhile(lambda step: step.event.at >= since, steps)
        if isinstance(step.event, e.RotationEnded)
        if narration is None or is_its_own(narration, step.event.instrument, step.seq)
    ]


def _key(logged: Logged[e.RotationEnded]) -> str:
    return f"{logged.event.instrument}-opened-{logged.seq}"


def _card(
    scene: Scene, viewer: Viewer, logged: Logged[e.RotationEnded], unfolded: bool
) -> OpeningCard:
    ended, market = logged.event, scene.market
    later = dropwhile(lambda each: each != ended, scene.history.entry(logged.seq).events)
    parts = [x for x in later if x.instrument == ended.instrument and x.reason in _PARTS]
    trades = [each for each in parts if isinstance(each, e.Traded)]
    price = trades[0].price if trades else None
    volume = sum(each.qty for each in trades)
    you = next((each.member for each in ended.interest if viewer.owns(each.member)), "")
    lines = [
        event_line(event, you, viewer.xray, market.router)
        for event in visible_events([ended, *parts], you, viewer.xray)
        if isinstance(event, e.RotationEnded) or not is_quiet(event)
    ]
    marks = {price: "opened"} if price else {}
    return OpeningCard(
        ended.instrument,
        _key(logged),
        f"{logged.seq}-{ended.at}",
        ended.instrument,
        f"Opened: {volume:,} traded at {dollars(price)}" if price else "",
        picture(viewer, ended.interest, price, marks, Bounds(ended.low, ended.high), volume),
        tuple(lines[:MOST_LINES]),
        unfolded,
    )
