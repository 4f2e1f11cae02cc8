"""A walkthrough of a room's order. The worker hands out short pieces, and the replay runs here."""

import threading
from typing import Final

from exchange.scenario.language import parse_command, write
from exchange.scenario.recording import comment, condensed, outcome_of
from exchange.walkthrough import Past, Sight, UnknownOrderError, Walkthrough, walk
from exchange.walkthrough.past import Outline, Stretch, nullified
from webui.errors import Gone
from webui.rooms.models import Seat
from webui.runtime.messages import Watch
from webui.runtime.scene import Scene, Viewer
from webui.runtime.storage.journal import journal_lines
from webui.runtime.web.client import ask

_LIVE: Final = Watch()
# Reading more lines than this, to join their waits, would take longer than it is worth.
_MOST_CONDENSED: Final = 3_000
# A whole class may open one at once. In turn they take no longer, and leave the rooms their share.
_ONE_AT_A_TIME: Final = threading.Lock()


def sight_in(scene: Scene, viewer: Viewer) -> Sight:
    return Sight(viewer.member, viewer.xray)


def outline_in(scene: Scene, viewer: Viewer, key: str, trade: int) -> Outline | None:
    return Past(scene.history, scene.checkpoint).outline(key, trade, sight_in(scene, viewer))


def stretch_in(scene: Scene, viewer: Viewer, span: range, keys: frozenset[str]) -> Stretch:
    if span.stop - 1 > scene.seq:
        raise Gone("The room has just been reset.")
    return Past(scene.history, scene.checkpoint).stretch(span, keys)


def ending_in(scene: Scene, viewer: Viewer, key: str) -> tuple[int, list[str]]:
    """The last command that matters to an order, and its outcome as expectations."""
    record = scene.history.order(key)
    if record is None:
        return scene.seq, []
    live = scene.session.status(key).open
    last = scene.seq if live else next(scene.history.life(key, newest_first=True)).seq
    last = max((last, *nullified(scene.history, record)))
    return last, [write(expectation) for expectation in outcome_of(scene.session, key)]


class _RoomPast:
    def __init__(self, seat: Seat, watch: Watch) -> None:
        self._seat, self._watch = seat, watch

    def outline(self, key: str, trade: int, sight: Sight) -> Outline | None:
        return ask(self._seat, outline_in, key, trade, watch=self._watch)

    def stretch(self, span: range, keys: frozenset[str]) -> Stretch:
        return ask(self._seat, stretch_in, span, keys)


def walk_in(
    seat: Seat, order: str = "", watch: Watch = _LIVE, *, trade: int = 0, around: int = 0
) -> Walkthrough:
    """As the seat may see it, and as it was after command `watch.at`."""
    sight = ask(seat, sight_in, watch=watch)
    try:
        with _ONE_AT_A_TIME:
            return walk(_RoomPast(seat, watch), order, sight, trade=trade, around=around)
    except UnknownOrderError as error:
        raise Gone(str(error)) from None


def scenario_of(seat: Seat, walkthrough: Walkthrough, watch: Watch) -> str:
    """The room's commands as far as they matter, and what they should lead to. It needs X-ray."""
    if not walkthrough.xray:
        return ""
    last, outcome = ask(seat, ending_in, walkthrough.order, watch=watch)
    lines = journal_lines(seat.room_id, last)
    if len(lines) <= _MOST_CONDENSED:
        lines = [write(command) for command in condensed(map(parse_command, lines))]
    return "\n".join((comment(walkthrough.title), *lines, *outcome, ""))
