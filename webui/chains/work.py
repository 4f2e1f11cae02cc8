"""The import's two long runs: reading a file, and making a room of it."""

from typing import NamedTuple
from urllib.parse import urlencode

from django.contrib.auth.models import User

from exchange.chains import Answers, Chain, ChainError, Limits, Selection, commands_for, read_chain
from exchange.chains.script import BROKER, centre
from exchange.model.terms import Filing
from webui.limits import CHAIN_ROWS, UPLOAD_BYTES
from webui.rooms.models import RoomKind
from webui.runtime.jobs import Progress
from webui.runtime.web.lifecycle import create_room


class Reading(NamedTuple):
    """The result of reading a file. Keeps the bytes, so that an answer needs no second upload."""

    name: str
    data: bytes
    answers: Answers
    chain: Chain
    error: str = ""


class RoomSpec(NamedTuple):
    """The series and settings of the room to make."""

    name: str
    chain: Chain
    selection: Selection
    before: tuple[Filing, ...]
    mood: str


def read(progress: Progress, name: str, data: bytes, answers: Answers) -> Reading:
    try:
        # The pages that follow hold the whole result, in the process that serves live rooms.
        chain = read_chain(data, answers, progress, Limits(UPLOAD_BYTES, CHAIN_ROWS))
        return Reading(name, data, answers, chain)
    except ChainError as error:
        return Reading(name, data, answers, Chain(columns=error.columns), str(error))


def make_room(progress: Progress, owner: User, kind: RoomKind, spec: RoomSpec) -> str:
    """Makes the room. Returns its floor's URL, showing the first expiry's at-the-money call."""
    name, chain, selection, before, mood = spec
    script = commands_for(chain, selection)
    seat = create_room(
        owner, name, script, kind=kind, before=before, mood=mood, member=BROKER, progress=progress
    )
    chosen = selection.of(chain)
    first = [series for series in chosen if series.terms[:2] == chosen[0].terms[:2]]
    at = centre(chain, first[0].terms.root, first)
    terms = min((series.terms for series in first), key=lambda t: (abs(t.strike - at), t.right))
    return f"{seat.room.get_absolute_url()}?{urlencode({'series': terms.symbol})}"
