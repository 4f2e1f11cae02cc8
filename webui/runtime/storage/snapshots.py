"""Snapshots, which save replaying a long journal. Any change to the engine's code voids them."""

import hashlib
import io
import logging
import pickle
import sys
from pathlib import Path
from typing import Any, Final

import msgspec
from django.db import Error as DatabaseError

import exchange
from webui.runtime import wire
from webui.runtime.models import Snapshot
from webui.runtime.storage import journal, timeline
from webui.runtime.storage.timeline import ReplayState, Timeline

log = logging.getLogger(__name__)

# A room replays about this many commands in a fifth of a second.
WORTH_SAVING: Final = 2_000


def _code_version() -> str:
    sources = [*sorted(Path(exchange.__file__).parent.rglob("*.py")), Path(timeline.__file__)]
    version = hashlib.sha256(f"{sys.version_info[:2]} {msgspec.__version__}".encode())
    for source in sources:
        version.update(source.read_bytes())
    return version.hexdigest()


VERSION: Final = _code_version()


def spacing(seq: int) -> int:
    """How many commands may pass between snapshots: more in a long room, as each costs more."""
    return max(WORTH_SAVING, seq // 40)


class _ThreadFriendlyBuffer(io.BytesIO):
    """A buffer whose Python methods let other threads run, as pickle otherwise holds the GIL."""

    def write(self, data: Any, /) -> int:
        return super().write(data)

    def read(self, size: int | None = -1, /) -> bytes:
        return super().read(size)


def store(room_id: str, replay_state: ReplayState) -> None:
    data = _ThreadFriendlyBuffer()
    pickle.dump(replay_state, data, pickle.HIGHEST_PROTOCOL)
    values = {"seq": replay_state.history.seq, "version": VERSION, "data": data.getvalue()}
    try:
        if not Snapshot.objects.filter(room_id=room_id).update(**values):
            Snapshot.objects.create(room_id=room_id, **values)
    except DatabaseError as error:
        log.warning("No snapshot was saved for room %s: %s", room_id, error)


def fetch(room_id: str) -> ReplayState | None:
    snapshot = Snapshot.objects.filter(room_id=room_id, version=VERSION).first()
    if snapshot is None:
        return None
    try:
        replay_state: ReplayState = pickle.load(_ThreadFriendlyBuffer(snapshot.data))
    except Exception as error:
        log.warning("The snapshot of room %s is damaged, and is not used: %r", room_id, error)
        return None
    return replay_state


class SnapshotSaver:
    """Saves one room's snapshots in the background, one at a time."""

    def __init__(self, room_id: str) -> None:
        self._room_id = room_id
        self._saving: Any = None

    def save_if_due(self, timeline: Timeline, *, leaving: bool = False) -> None:
        """Starts a save if enough commands have run. The timeline must have nothing uncommitted."""
        enough = WORTH_SAVING if leaving else spacing(timeline.seq)
        if timeline.seq - timeline.saved >= enough and (
            self._saving is None or self._saving.done()
        ):
            timeline.saved = timeline.seq
            self._saving = wire.spawn(
                journal.long_query(store, self._room_id, timeline.replay_state())
            )

    async def finish(self) -> None:
        if self._saving:
            await self._saving
