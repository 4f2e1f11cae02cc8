"""Reads a room from the database, and copies its history to another."""

from typing import Final

from django.db import transaction
from django.utils import timezone
from msgspec import Struct

from webui.errors import EngineFault, Gone
from webui.rooms.models import Room, Seat
from webui.runtime.messages import Person
from webui.runtime.models import Entry, Snapshot
from webui.runtime.storage import journal, snapshots
from webui.runtime.storage.journal import JournalRow
from webui.runtime.storage.timeline import Timeline

People = dict[int, Person]
# SQLite has one writer, and live rooms wait for it.
_ROWS_AT_ONCE: Final = 2_000


class RoomSettings(Struct, frozen=True):
    """The columns of a `Room` that the worker obeys. It never writes them."""

    name: str
    xray: bool
    follow: str
    preview: bool
    mood: str
    paused: bool
    speed: float
    slow: bool
    archived: bool
    start: int
    resets: int


def read_room(room_id: str) -> tuple[RoomSettings, People]:
    row = Room.objects.filter(pk=room_id).values_list(*RoomSettings.__struct_fields__).first()
    if row is None:
        raise Gone("This room has been deleted.")
    seats = Seat.objects.filter(room_id=room_id, user__is_active=True)
    people = {seat[0]: Person(*seat) for seat in seats.values_list("pk", "name", "role", "member")}
    return RoomSettings(*row), people


def open_timeline(room_id: str) -> Timeline:
    """Loads a room from its snapshot, if it has one, and replays the rest of its journal."""
    timeline = Timeline()
    replay_state, rows = snapshots.fetch(room_id), journal.read(room_id)
    if any(row.format > journal.FORMAT for row in rows):
        raise EngineFault("A later version of the sandbox wrote this room. Upgrade to open it.")
    if replay_state and replay_state.history.seq <= len(rows):
        timeline.restore(replay_state)
    timeline.replay(rows[timeline.seq :])
    timeline.index(rows)
    return timeline


def write_history(room_id: str, rows: list[JournalRow]) -> None:
    """Writes the journal of a new room, which no worker has open."""
    for first in range(0, len(rows), _ROWS_AT_ONCE):
        journal.append([(room_id, row) for row in rows[first : first + _ROWS_AT_ONCE]])


def copy_history(source: str, target: str, upto: int) -> None:
    rows = journal.read(source, upto=upto)
    write_history(target, [row._replace(seat=None, client_id="") for row in rows])


def copy_snapshot(source: str, target: str, upto: int) -> None:
    if upto >= snapshots.WORTH_SAVING:
        timeline = open_timeline(source)
        timeline.truncate(upto)
        snapshots.store(target, timeline.replay_state())


def reset(room_id: str) -> str:
    """Moves the history to a new archived room, restarts this one, and returns the archive's id."""
    with transaction.atomic():
        room = Room.objects.get(pk=room_id)
        past = Room.objects.create(
            name=f"{room.name[:60]} (until reset {room.resets + 1}, {timezone.now():%Y-%m-%d})",
            kind=room.kind,
            owner=room.owner,
            before=room.before,
            start=room.start,
            xray=room.xray,
            archived=True,
        )
        Seat.objects.bulk_create(
            Seat(room=past, user_id=seat.user_id, role=seat.role, name=seat.name)
            for seat in room.seats.filter(role="instructor")
        )
        Entry.objects.filter(room=room).update(room=past)
        Snapshot.objects.filter(room=room).update(room=past)
        copy_history(past.id, room.id, room.start)
        Room.objects.filter(pk=room_id).update(resets=room.resets + 1, follow="")
    copy_snapshot(past.id, room.id, room.start)
    return past.id
