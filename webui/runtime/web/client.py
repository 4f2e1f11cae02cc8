"""The calls that views make to a room. Each returns once the worker has answered."""

import secrets
from collections.abc import Callable, Sequence
from typing import Concatenate, Final, TypedDict, TypeVar, Unpack, cast

from django.core.exceptions import ValidationError

from exchange.model.commands import Command
from webui import limits
from webui.errors import BadInput, EngineAway, OverLimit, Unconfirmed
from webui.rooms.models import Room, Seat
from webui.runtime.messages import (
    Ask,
    Body,
    Person,
    Presence,
    Receipt,
    Refresh,
    RoomState,
    Stage,
    Step,
    Submit,
    Watch,
)
from webui.runtime.scene import Scene, Viewer
from webui.runtime.web.link import link

T = TypeVar("T")
Query = Callable[Concatenate[Scene, Viewer, ...], T]
Commands = str | Command | Sequence[Command]

SAVED_FOR_LATER: Final = "The engine is not answering. This will apply once it is back."
_LIVE: Final = Watch()
_CLIENT_ID_LENGTH: Final = 100


class SettingChanges(TypedDict, total=False):
    """The room settings that `configure` can change."""

    name: str
    xray: bool
    follow: str
    preview: bool
    mood: str
    paused: bool
    speed: float
    slow: bool
    archived: bool


def submit(seat: Seat, what: Commands, client_id: str = "") -> Receipt:
    """Sends commands, or lines of the scenario language, with the seat's rights.

    A client id runs once, however often it is sent. An order whose id is empty is given one.
    """
    return _submit(seat.room_id, _person(seat), seat.name, what, client_id)


def perform(room: Room, what: Commands, by: str = "", client_id: str = "") -> Receipt:
    """Sends the server's own commands, with no check of rights."""
    return _submit(room.id, None, by, what, client_id)


def ask(seat: Seat, query: Query[T], *args: object, watch: Watch = _LIVE) -> T:
    """Runs a module-level function in the worker. It must be quick, and return plain data."""
    return cast(T, link.call_blocking(seat.room_id, Ask(_person(seat), query, args, watch)))


async def ask_async(seat: Seat, query: Query[T], *args: object, watch: Watch = _LIVE) -> T:
    """`ask` for a consumer. `seat` may be stale, so the worker uses its own record of it."""
    return cast(T, await link.call(seat.room_id, Ask(_person(seat), query, args, watch)))


def configure(room: Room, **changes: Unpack[SettingChanges]) -> None:
    """Saves settings, and returns once they are in force."""
    for name, value in changes.items():
        field = Room._meta.get_field(name)
        try:
            setattr(room, name, field.clean(value, room))  # type: ignore[union-attr]
        except ValidationError as error:
            raise BadInput(f"{name.capitalize()}: {error.messages[0]}") from None
    Room.objects.filter(pk=room.pk).update(**{name: getattr(room, name) for name in changes})
    try:
        link.call_blocking(room.id, Refresh())
    except EngineAway:
        raise EngineAway(SAVED_FOR_LATER) from None


def step(room: Room, *, to_caption: bool = False) -> None:
    """Pauses, and moves the clock to the next timer or bot action, or to the next caption."""
    configure(room, paused=True)
    change(room.id, Step(to_caption))


def stage(seat: Seat, name: str, series: str = "") -> str:
    """Starts one of the bots' staged situations, and gives the series that it plays in.

    With no name it ends the one that is playing, or else closes the last one's card.
    """
    return str(change(seat.room_id, Stage(_person(seat), name, series)))


def change(room: str, body: Body, *, safe_to_repeat: bool = False) -> object:
    """Sends a request that changes the room. If its outcome is unknown, the refusal says so."""
    try:
        return link.call_blocking(room, body)
    except Unconfirmed as error:
        advice = (
            "Sending it again is safe: it will not be done twice."
            if safe_to_repeat
            else "Look at the room before you send it again."
        )
        raise Unconfirmed(
            f"{error} This is not confirmed: it may or may not have been carried out. {advice}"
        ) from None


def state_of(seat: Seat) -> RoomState:
    return ask(seat, _state)


def presence(room: Room) -> dict[int, Presence]:
    """Who is online and what each last sent, by seat id."""
    found: dict[int, Presence] = link.call_blocking(room.id, Ask(None, _presence, (), _LIVE))
    return found


def _state(scene: Scene, viewer: Viewer) -> RoomState:
    return scene.state


def _presence(scene: Scene, viewer: Viewer) -> dict[int, Presence]:
    return dict(scene.presence)


def _person(seat: Seat) -> Person:
    return Person(seat.pk, seat.name, seat.role, seat.member)


def _submit(room: str, person: Person | None, by: str, what: Commands, client_id: str) -> Receipt:
    if len(client_id) > _CLIENT_ID_LENGTH or not client_id.isprintable():
        raise BadInput(f"A client id is at most {_CLIENT_ID_LENGTH} printable characters.")
    if not isinstance(what, str):
        what = (what,) if isinstance(what, Command) else tuple(what)
    elif person and len(what.encode(errors="replace")) > limits.SUBMISSION_BYTES:
        raise OverLimit(
            f"That is more than {limits.SUBMISSION_BYTES:,} bytes. Upload it as a scenario."
        )
    # The timeline finds each seat's last command by its client id.
    body = Submit(person, by, what, client_id or secrets.token_hex(8))
    return cast(Receipt, change(room, body, safe_to_repeat=bool(client_id)))
