"""Reads a room from the database, and copies its history to another."""

from typing import Final

from django.db import connection, transaction
from django.db.models import Max
from django.utils import timezone
from msgspec import Struct

from exchange.scenario.recording import Progress
from exchange.state.market import Market
from webui.errors import EngineFault, Gone
from webui.rooms.models import Room, Seat, new_seed
from webui.runtime.messages import Person
from webui.runtime.models import Entry, Snapshot, SnapshotPart
from webui.runtime.storage import journal, snapshots
from webui.runtime.storage.carrying_on import carry_over
from webui.runtime.storage.journal import JournalRow
from webui.runtime.storage.timeline import Timeline
from webui.runtime.turns import taking_turns

People = dict[int, Person]
# SQLite has one writer, and live rooms wait for it.
_ROWS_AT_ONCE: Final = 2_000
_RECENT_COMMANDS: Final = 10_000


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
    seed: int = 0
    moved_to: str | None = None


def read_room(room_id: str) -> tuple[RoomSettings, People]:
    row = Room.objects.filter(pk=room_id).values_list(*RoomSettings.__struct_fields__).first()
    if row is None:
        raise Gone("This room has been deleted.")
    seats = Seat.objects.filter(room_id=room_id, user__is_active=True)
    people = {seat[0]: Person(*seat) for seat in seats.values_list("pk", "name", "role", "member")}
    return RoomSettings(*row), people


def open_timeline(room_id: str, progress: Progress = lambda done, total: None) -> Timeline:
    """Loads a room from its snapshot, if it has one, and replays the rest of its journal."""
    timeline = Timeline()
    last = _last_seq(room_id)
    progress(0, last)
    replay_state = snapshots.fetch(room_id, lambda done: progress(done, last))
    if replay_state and replay_state.history.seq <= last:
        timeline.restore(replay_state)
    for after in range(0, last, _ROWS_AT_ONCE):
        progress(timeline.seq, last)
        rows = journal.read(room_id, after, after + _ROWS_AT_ONCE)
        if any(row.format > journal.FORMAT for row in rows):
            raise EngineFault("A later version of the sandbox wrote this room. Upgrade to open it.")
        with taking_turns():
            timeline.replay(rows[timeline.seq - after :], old=last - after > _RECENT_COMMANDS)
        timeline.index(rows)
    return timeline


def _last_seq(room_id: str) -> int:
    return Entry.objects.filter(room_id=room_id).aggregate(last=Max("seq"))["last"] or 0


def delete(room_id: str) -> None:
    """Deletes a room. A long one goes a little at a time, so that other rooms' writes fit between.

    It goes from the end, which leaves a shorter archived room if the server stops part of the way.
    """
    if (last := _last_seq(room_id)) > _ROWS_AT_ONCE:
        Room.objects.filter(pk=room_id).update(archived=True)
        Snapshot.objects.filter(room_id=room_id).delete()
        snapshots.discard_parts(room_id)
        for after in range(last - _ROWS_AT_ONCE, 0, -_ROWS_AT_ONCE):
            Entry.objects.filter(room_id=room_id, seq__gt=after).delete()
            journal.give_way()
    Room.objects.filter(pk=room_id).delete()
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA wal_checkpoint(PASSIVE)")  # only then does the file shrink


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


def reset(room_id: str, market: Market | None = None, reseed: bool = False) -> str:
    """Moves the history to a new archived room, restarts this one, and returns the archive's id.

    Given the room's market, it restarts from that, which is then its start. The bots keep
    their seed, and so repeat themselves, unless `reseed` is set.
    """
    carried = carry_over(room_id, market) if market else None
    with transaction.atomic():
        room = Room.objects.get(pk=room_id)
        past = Room.objects.create(
            name=f"{room.name[:60]} (until reset {room.resets + 1}, {timezone.now():%Y-%m-%d})",
            kind=room.kind,
            owner=room.owner,
            before=room.before,
            start=room.start,
            xray=room.xray,
            seed=room.seed,
            archived=True,
        )
        Seat.objects.bulk_create(
            Seat(room=past, user_id=seat.user_id, role=seat.role, name=seat.name)
            for seat in room.seats.filter(role="instructor")
        )
        for model in (Entry, Snapshot, SnapshotPart):
            model.objects.filter(room=room).update(room=past)
        if carried:
            write_history(room.id, carried.uncommitted)
        else:
            copy_history(past.id, room.id, room.start)
        start = carried.seq if carried else room.start
        Room.objects.filter(pk=room_id).update(
            resets=room.resets + 1, follow="", start=start, seed=new_seed() if reseed else room.seed
        )
    if not carried:
        copy_snapshot(past.id, room.id, room.start)
    return past.id
