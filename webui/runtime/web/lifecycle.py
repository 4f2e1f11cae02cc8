"""Making, copying, resetting and deleting rooms, and seating people in them."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Final

from django.contrib.auth.models import User
from django.db import transaction

from exchange.bots import HOME_MEMBER, seeded_market
from exchange.model.commands import Command, SetDefault, SetRules, Wait
from exchange.model.parameters import PARAMETERS
from exchange.model.terms import CATEGORIES, Filing
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.runner import read
from exchange.scenario.text import line_breaks
from webui import limits
from webui.errors import BadInput, OverLimit
from webui.rooms.access import name_of, require
from webui.rooms.models import Room, RoomKind, Seat, SeatRole
from webui.runtime.messages import Reset
from webui.runtime.storage import journal, loading, narrations, snapshots, validation
from webui.runtime.storage.timeline import Timeline
from webui.runtime.web.client import change

Script = str | Iterable[Command]
Filings = Sequence[Filing]

_DEFAULTS: Final = tuple(
    SetDefault(category, name, parameter.defaults[category])
    for name, parameter in PARAMETERS.items()
    for category in CATEGORIES
)
# Every room's journal starts with its filings and the defaults, and its script comes after them.
PREAMBLE: Final = 1 + len(_DEFAULTS)


def preamble_of(room: Room) -> int:
    """The length of this room's own preamble. An earlier release had fewer defaults to pin."""
    return 1 + room.entries.filter(seq__lte=PREAMBLE, line__startswith="default ").count()


def create_room(
    owner: User,
    name: str,
    script: Script = "",
    *,
    kind: RoomKind = "shared",
    before: Filings | None = None,
    mood: str = "off",
    paused: bool = False,
    member: str = "",
    progress: Callable[[int, int], None] | None = None,
) -> Seat:
    """Creates a room from a script, and returns the owner's seat.

    `before` overrides the script's `rules` line, and expectations are skipped.
    """
    timeline = run_script(script, before, progress)
    return store_room(owner, name, timeline, kind=kind, mood=mood, paused=paused, member=member)


def store_room(
    owner: User,
    name: str,
    timeline: Timeline,
    *,
    kind: RoomKind,
    mood: str,
    paused: bool,
    member: str = "",
) -> Seat:
    """Creates a room that starts with the result of `run_script`, and returns the owner's seat."""
    _enforce_room_limit(owner, kind)
    filings = sorted(timeline.session.market.before)
    with _new_room(owner, name, kind, filings, timeline.seq, mood=mood, paused=paused) as room:
        loading.write_history(room.id, timeline.uncommitted)
        if timeline.seq >= snapshots.WORTH_SAVING:
            snapshots.store(room.journal, timeline.replay_state())
        return add_seat(room, owner, "instructor", name_of(owner), member)


def seeded_room(owner: User, name: str, *, kind: RoomKind = "shared", before: Filings = ()) -> Seat:
    """Creates a room with the seeded market and calm bots."""
    script = seeded_market(tuple(before))
    return create_room(owner, name, script, kind=kind, mood="calm", member=HOME_MEMBER)


def scratch_room(
    owner: User, name: str, script: Script, *, before: Filings | None = None, member: str = ""
) -> Seat:
    """Creates a temporary private room, paused and with no bots."""
    return create_room(
        owner, name, script, kind="scratch", before=before, paused=True, member=member
    )


def practice_room(user: User) -> Seat:
    """The user's seat in their practice room, which is created on first use."""
    seats = user.seats.filter(room__kind="practice", room__owner=user, room__archived=False)
    seat = seats.select_related("room").order_by("room__created").first()
    return seat or seeded_room(user, "Practice room", kind="practice")


def branch_room(seat: Seat, name: str, at: int | None = None, *, kind: RoomKind = "shared") -> Seat:
    """A paused copy of the seat's room as it was after command `at`, or as it is."""
    require(seat, xray=True)
    source = seat.room
    source.journal = journal.key_of(source.id)  # a job may have waited through a reset
    last = journal.length(source.journal)
    if at is not None and not 0 <= at <= last:
        raise BadInput(f"There is no command {at:,}: this room has {last:,}.")
    at = last if at is None else min(max(at, preamble_of(source)), last)
    _enforce_room_limit(seat.user, kind, sparing=source)
    with _new_room(seat.user, name, kind, source.before, at, mood=source.mood, paused=True) as room:
        room.branched_from = source
        room.save(update_fields=["branched_from"])
        loading.copy_history(source, room, at)
        loading.copy_snapshot(source, room, at)
        narrations.copy(source, room, at)
        return add_seat(room, seat.user, "instructor", seat.name, seat.member)


def reset_room(room: Room, *, carry_on: bool = False, reseed: bool = False) -> Room:
    """Starts a room again, and returns the archived room that keeps its history.

    It goes back to its start or, with `carry_on`, keeps the market's set-up and resting orders.
    With `reseed`, the bots do something new.
    """
    _enforce_room_limit(room.owner, room.kind, sparing=room)
    past = Room.objects.get(pk=str(change(room.id, Reset(carry_on, reseed))))
    room.refresh_from_db()
    return past


def delete_room(room: Room) -> None:
    """Deletes a room at once. A long history follows in the background."""
    Room.objects.filter(pk=room.pk).delete()


def add_seat(room: Room, user: User, role: SeatRole, name: str, member: str | None = None) -> Seat:
    """Seats a user. A trainee given no member gets a new one, which the worker then adds."""
    # Searching a long journal takes a while, and on SQLite every room waits for a transaction.
    used = _used_members(room) if member is None and role == "trainee" else None
    with transaction.atomic():
        # Locks the room, so that two who join at once are not given the same member.
        Room.objects.select_for_update(no_key=True).filter(pk=room.pk).exists()
        if room.seats.count() >= limits.SEATS_PER_ROOM:
            raise OverLimit(f"This room is full: it has {limits.SEATS_PER_ROOM:,} seats.")
        if member is None:
            member = "" if used is None else _free_member(room, used)
        return Seat.objects.create(
            room=room, user=user, role=role, name=name[:100], member=member.upper()
        )


def new_member(room: Room) -> str:
    """A member name that no seat has, and that this room has never used."""
    return _free_member(room, _used_members(room))


def _used_members(room: Room) -> set[str]:
    admitted = journal.entries(journal.key_of(room.id)).filter(line__startswith="member T")
    return {line.split()[1] for line in admitted.values_list("line", flat=True)}


def _free_member(room: Room, used: set[str]) -> str:
    taken = {*room.seats.values_list("member", flat=True), *used}
    return next(name for number in itertools.count(1) if (name := f"T{number}") not in taken)


@contextmanager
def _new_room(
    owner: User, name: str, kind: str, before: Filings, start: int, *, mood: str, paused: bool
) -> Iterator[Room]:
    """Creates a room, and deletes it if the block fails: its history takes several transactions."""
    name = " ".join(name.replace("\0", " ").split())[:100] or "Room"
    room = Room.objects.create(
        owner=owner, name=name, kind=kind, before=before, start=start, mood=mood, paused=paused
    )
    try:
        yield room
    except BaseException:
        delete_room(room)
        raise


def _enforce_room_limit(owner: User, kind: str, sparing: Room | None = None) -> None:
    if kind == "scratch":
        scratch = owner.rooms.filter(kind="scratch").exclude(pk=sparing.pk if sparing else "")
        for room in scratch.order_by("-created")[limits.SCRATCH_ROOMS_PER_PERSON - 1 :]:
            delete_room(room)
    elif owner.rooms.exclude(kind="scratch").count() >= limits.ROOMS_PER_PERSON:
        raise OverLimit(f"You have {limits.ROOMS_PER_PERSON} rooms, the limit. Delete one first.")


def run_script(
    script: Script, before: Filings | None, progress: Callable[[int, int], None] | None
) -> Timeline:
    """Runs a new room's preamble and script, and stores nothing."""
    steps = _steps(script)
    rules = SetRules()
    if steps and isinstance(first := steps[0][1], SetRules):
        rules, steps = first, steps[1:]
    if sum(command.ms for _, command in steps if isinstance(command, Wait)) > limits.SIMULATED_MS:
        raise OverLimit(f"A scenario waits for at most {limits.SIMULATED_MS // 86_400_000} days.")
    timeline, events = Timeline(), 0
    for command in (
        rules if before is None else SetRules(tuple(dict.fromkeys(before))),
        *_DEFAULTS,
    ):
        timeline.run(command)
    for done, (number, command) in enumerate(steps):
        validation.check_limits(command, timeline.session)
        try:
            events += len(timeline.run(command))
        except ScenarioError as error:
            raise BadInput(str(ScenarioError(error.cause, number))) from None
        if events > limits.RUN_EVENTS:
            raise OverLimit(f"A scenario may cause at most {limits.RUN_EVENTS:,} events.")
        if progress:
            progress(done, len(steps))
    return timeline


def _steps(script: Script) -> list[tuple[int, Command]]:
    too_long = OverLimit(f"A scenario has at most {limits.SCENARIO_LINES:,} lines.")
    if not isinstance(script, str):
        steps = list(enumerate(script, 1))
        if len(steps) > limits.SCENARIO_LINES:
            raise too_long
        return steps
    if line_breaks(script) > limits.SCENARIO_LINES:
        raise too_long
    try:
        return [(number, line) for number, line in read(script) if isinstance(line, Command)]
    except ScenarioError as error:
        raise BadInput(str(error)) from None
