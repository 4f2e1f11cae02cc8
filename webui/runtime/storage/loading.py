"""Reads a room from the database, and copies its history to another."""

from typing import Final

from django.db import transaction
from django.utils import timezone
from msgspec import Struct

from exchange.scenario.recording import Progress
from exchange.state.market import Market
from webui.errors import BadInput, EngineFault, Gone
from webui.rooms.models import Room, Seat, new_id, new_seed
from webui.runtime.messages import Person
from webui.runtime.storage import journal, snapshots
from webui.runtime.storage.carrying_on import carry_over
from webui.runtime.storage.journal import JournalRow
from webui.runtime.storage.timeline import Timeline
from webui.runtime.turns import taking_turns

People = dict[int, Person]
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
        raise Gone(journal.DELETED)
    seats = Seat.objects.filter(room_id=room_id, user__is_active=True)
    people = {seat[0]: Person(*seat) for seat in seats.values_list("pk", "name", "role", "member")}
    return RoomSettings(*row), people


def open_timeline(room_id: str, progress: Progress = lambda done, total: None) -> Timeline:
    """Loads a room from its snapshot, if it has one, and replays the rest of its journal."""
    return _open(journal.key_of(room_id), progress)


def _open(key: str, progress: Progress = lambda done, total: None) -> Timeline:
    timeline = Timeline()
    last = journal.length(key)
    progress(0, last)
    replay_state = snapshots.fetch(key, lambda done: progress(done, last))
    if replay_state and replay_state.history.seq <= last:
        timeline.restore(replay_state)
    for after in range(0, last, journal.ROWS_AT_ONCE):
        progress(timeline.seq, last)
        rows = journal.rows_of(key, after, after + journal.ROWS_AT_ONCE)
        if any(row.format > journal.FORMAT for row in rows):
            raise EngineFault("A later version of the sandbox wrote this room. Upgrade to open it.")
        with taking_turns():
            timeline.replay(rows[timeline.seq - after :], old=last - after > _RECENT_COMMANDS)
        timeline.index(rows)
    return timeline


def write_history(room_id: str, rows: list[JournalRow]) -> None:
    """Adds to the journal of a room that no worker has open."""
    key = journal.key_of(room_id)
    for first in range(0, len(rows), journal.ROWS_AT_ONCE):
        if rows[first].seq > 1:
            journal.give_way()
        journal.append([journal.Write(room_id, key, rows[first : first + journal.ROWS_AT_ONCE])])


def copy_history(source: Room, target: Room, upto: int) -> None:
    for after in range(0, upto, journal.ROWS_AT_ONCE):
        rows = journal.rows_of(source.journal, after, min(after + journal.ROWS_AT_ONCE, upto))
        if not rows:
            raise Gone(journal.DELETED)
        write_history(target.id, [row._replace(seat=None, client_id="") for row in rows])


def copy_snapshot(source: Room, target: Room, upto: int) -> None:
    if upto >= snapshots.WORTH_SAVING:
        timeline = _open(source.journal)
        with taking_turns():
            timeline.truncate(upto)
        snapshots.store(target.journal, timeline.replay_state())


def reset(room_id: str, market: Market | None = None, reseed: bool = False) -> str:
    """Gives the history to a new archived room, restarts this one, and returns the archive's id.

    Given the room's market, it restarts from that, which is then its start. The bots keep
    their seed, and so repeat themselves, unless `reseed` is set.
    """
    room = Room.objects.get(pk=room_id)
    with taking_turns():
        carried = carry_over(room.journal, market) if market else None
    past = Room.objects.create(
        name=f"{room.name[:60]} (until reset {room.resets + 1}, {timezone.now():%Y-%m-%d})",
        kind=room.kind,
        owner_id=room.owner_id,
        before=room.before,
        start=room.start,
        xray=room.xray,
        seed=room.seed,
        archived=True,
    )
    try:
        # The new history is written under the archive's key, while nobody has a seat there.
        if carried:
            write_history(past.id, carried.uncommitted)
        else:
            copy_history(room, past, room.start)
        start = carried.seq if carried else room.start
        _exchange_journals(room, past, start, new_seed() if reseed else room.seed)
    except BaseException:
        # Unless the exchange was committed after all.
        Room.objects.filter(pk=past.pk, journal=past.journal).delete()
        raise
    if not carried:
        copy_snapshot(room, past, room.start)  # each still holds the key that it had
    return past.id


@transaction.atomic
def _exchange_journals(room: Room, past: Room, start: int, seed: int) -> None:
    here = Room.objects.filter(pk=room.pk)
    # No two rooms may have one key, even for a moment.
    if not here.filter(journal=room.journal).update(journal=new_id()):
        raise BadInput("The room was reset or deleted meanwhile, so this was not carried out.")
    Room.objects.filter(pk=past.pk).update(journal=room.journal)
    here.update(journal=past.journal, resets=room.resets + 1, follow="", start=start, seed=seed)
    Seat.objects.bulk_create(
        Seat(room=past, user_id=seat.user_id, role=seat.role, name=seat.name)
        for seat in room.seats.filter(role="instructor")
    )
