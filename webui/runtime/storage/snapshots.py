"""Snapshots, which save replaying a long journal. Any change to the engine's code voids them."""

import hashlib
import logging
import sys
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, Final

import msgspec
from django.db import Error as DatabaseError

import exchange
from exchange import packing
from exchange.history import History
from exchange.history.segment import SEGMENT_SIZE
from webui.errors import Refusal
from webui.runtime import wire
from webui.runtime.models import Snapshot, SnapshotPart
from webui.runtime.storage import journal, timeline
from webui.runtime.storage.timeline import ReplayState, Timeline
from webui.runtime.turns import off_the_loop

log = logging.getLogger(__name__)

# A room replays about this many commands in a fifth of a second.
WORTH_SAVING: Final = 2_000
# SQLite has one writer, and live rooms wait for it.
_PARTS_AT_ONCE: Final = 10


def _code_version() -> str:
    sources = sorted(Path(exchange.__file__).parent.rglob("*.py"))
    sources += [Path(timeline.__file__), Path(__file__)]
    version = hashlib.sha256(f"{sys.version_info[:2]} {msgspec.__version__}".encode())
    for source in sources:
        version.update(source.read_bytes())
    return version.hexdigest()


VERSION: Final = _code_version()


def store(key: str, replay_state: ReplayState) -> None:
    """Adds the parts that the room's snapshot lacks, and then makes it refer to them."""
    *sealed, newest = replay_state.history.segments
    checkpoints = defaultdict(list)
    for checkpoint in replay_state.checkpoints:
        checkpoints[_part_of(checkpoint[0])].append(checkpoint)
    rest = replace(replay_state, history=History(), checkpoints=checkpoints[len(sealed)])
    values = {"seq": replay_state.history.seq, "version": VERSION, "data": _pickled(rest, newest)}
    snapshot = Snapshot.objects.filter(room_id=key)
    try:
        # Another version's goes first, or a crash would leave it with this version's parts.
        snapshot.exclude(version=VERSION).delete()
        saved = snapshot.values_list("seq", flat=True).first() or 0
        kept = min(_part_of(saved), len(sealed))
        discard_parts(key, kept)
        for first in range(kept, len(sealed), _PARTS_AT_ONCE):
            SnapshotPart.objects.bulk_create(
                SnapshotPart(room_id=key, number=n, data=_pickled(checkpoints[n], segment))
                for n, segment in enumerate(sealed[first : first + _PARTS_AT_ONCE], first)
            )
        if not snapshot.update(**values):
            Snapshot.objects.create(room_id=key, **values)
    except DatabaseError as error:
        log.warning("No snapshot was saved for journal %s: %s", key, error)


def fetch(key: str, progress: Callable[[int], None]) -> ReplayState | None:
    """The room's snapshot, if it is usable. `progress` is told how many commands are loaded."""
    snapshot = Snapshot.objects.filter(room_id=key, version=VERSION).first()
    if snapshot is None:
        return None
    segments, checkpoints, count = [], [], _part_of(snapshot.seq)
    try:
        for first in range(0, count, _PARTS_AT_ONCE):
            progress(first * SEGMENT_SIZE)
            parts = SnapshotPart.objects.filter(room_id=key, number__gte=first, number__lt=count)
            for data in parts.order_by("number").values_list("data", flat=True)[:_PARTS_AT_ONCE]:
                its_checkpoints, segment = packing.loads(data)
                checkpoints += its_checkpoints
                segments.append(segment)
        rest, newest = packing.loads(snapshot.data)
        if len(segments) != count:
            raise ValueError(f"it has {len(segments)} of its {count} parts")
    except (DatabaseError, Refusal):
        raise
    except Exception as error:
        log.warning("The snapshot of journal %s is damaged, and is not used: %r", key, error)
        snapshot.delete()
        return None
    history = History.of([*segments, newest])
    return ReplayState(
        rest.engine, history, checkpoints + rest.checkpoints, rest.difference, rest.skipped
    )


def discard_parts(key: str, first: int = 0) -> None:
    """Deletes the parts from `first` on, a few at a time."""
    parts = SnapshotPart.objects.filter(room_id=key, number__gte=first)
    while last := list(parts.order_by("-number").values_list("pk", flat=True)[:_PARTS_AT_ONCE]):
        parts.filter(pk__in=last).delete()
        journal.give_way()


def _part_of(seq: int) -> int:
    """The number of the segment that holds a command, which is also how many come before it."""
    return max(seq - 1, 0) // SEGMENT_SIZE


def _pickled(*values: object) -> bytes:
    return packing.dumps(values)


class SnapshotSaver:
    """Saves one room's snapshots in the background, one at a time."""

    def __init__(self, key: str) -> None:
        self._key = key
        self._saving: Any = None

    async def save_if_due(self, timeline: Timeline) -> None:
        """Starts a save if enough commands have run. The timeline must have nothing uncommitted."""
        idle = self._saving is None or self._saving.done()
        if idle and timeline.seq - timeline.saved >= WORTH_SAVING:
            timeline.saved = timeline.seq
            replay_state = await off_the_loop(timeline.replay_state)
            self._saving = wire.spawn(journal.long_query(store, self._key, replay_state))

    async def finish(self) -> None:
        if self._saving:
            await self._saving
