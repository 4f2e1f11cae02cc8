"""The messages between web processes and workers."""

from collections.abc import Callable
from typing import Any, Final

from msgspec import Struct

from exchange.model.commands import Command
from exchange.model.events import Event, Rejected

BOTS: Final = "Bots"  # the sender of what the bots do of their own accord
STAGED: Final = "Situation"
SET_UP: Final = "Situation’s set-up"  # which the feed leaves out


class Person(Struct, frozen=True):
    """A seat, as the worker knows it."""

    seat: int
    name: str
    role: str
    member: str


class Watch(Struct, frozen=True):
    """What a viewer asks to see. `member` and `xray` apply only as far as the seat allows."""

    series: str = ""
    option_class: str = ""
    strategy: str = ""
    order: str = ""
    member: str = ""
    xray: bool = True
    at: int | None = None
    options: dict[str, str] = {}


class Showing(Struct, frozen=True):
    """The staged situation that is playing."""

    title: str
    series: str


class Difference(Struct, frozen=True):
    """The first command whose replay is not what was journalled, and the correction behind it."""

    seq: int
    rule: str = ""  # empty if no known correction accounts for it
    change: str = ""


class RoomState(Struct, frozen=True):
    """The live room's clock and settings."""

    seq: int
    start: int
    resets: int
    now: int
    rate: float  # room milliseconds for each real one, just now
    paused: bool
    speed: float
    slow: bool
    slowed: bool
    mood: str
    xray: bool
    follow: str
    preview: bool
    archived: bool
    name: str
    notices: tuple[str, ...]
    showing: Showing | None
    difference: Difference | None = None
    narrated: int = 0  # changes whenever a situation's card may have
    follow_at: int | None = None  # the command that an instructor who is followed has rewound to
    moved_to: str | None = None  # the room that the class was brought to


class Presence(Struct, frozen=True):
    """Whether a seat is online, and the last command that it sent."""

    online: bool = False
    last_line: str = ""
    last_at: int = 0  # on the room's clock


class Check(Struct, frozen=True):
    """An `expect` line typed into a room. `failure` is empty if it holds."""

    line: str
    failure: str


class Receipt(Struct, frozen=True):
    """The answer to a submission that is now in the journal. The exchange may have rejected it."""

    seq: int
    lines: tuple[str, ...] = ()
    order: str = ""
    events: tuple[Event, ...] = ()  # all of them, whoever may see them
    checks: tuple[Check, ...] = ()
    repeated: bool = False  # this client id had been done before

    @property
    def rejected(self) -> Rejected | None:
        return next((event for event in self.events if isinstance(event, Rejected)), None)


# To a worker


class Submit(Struct, frozen=True):
    """Runs commands, or lines of the scenario language, once for each client id."""

    person: Person | None  # None is the server itself
    by: str
    what: str | tuple[Command, ...]
    client_id: str


class Ask(Struct, frozen=True):
    """Runs a read-only query in the worker."""

    person: Person | None
    query: Callable[..., Any]
    args: tuple[object, ...]
    watch: Watch


class Step(Struct, frozen=True):
    """Moves a paused clock to the next timer or bot action, or to a situation's next caption."""

    to_caption: bool = False


class Stage(Struct, frozen=True):
    """Starts one of the bots' staged situations."""

    person: Person
    name: str
    series: str


class Refresh(Struct, frozen=True):
    """The room's settings or seats have changed in the database."""


class Reset(Struct, frozen=True):
    """Archives the room's history and starts the room again."""

    carry_on: bool = False  # from the market as it stands, and not as it began
    reseed: bool = False


class Ping(Struct, frozen=True):
    pass


class Subscribe(Struct, frozen=True):
    """Sets what one socket watches, and which panels it is sent."""

    socket: int
    seat: int
    watch: Watch
    panels: tuple[str, ...]


class Renew(Struct, frozen=True):
    """Keeps a hub's subscriptions alive. It lists every socket that the hub has in the room."""

    sockets: frozenset[int]


Body = Submit | Ask | Step | Stage | Refresh | Reset | Ping | Subscribe | Renew


class Request(Struct, frozen=True):
    """The envelope of every message to a worker."""

    id: int  # 0 when no reply is wanted
    origin: str  # the web process's channel
    room: str
    deadline: float  # seconds since 1970; a request that is reached later is dropped
    body: Body


# To a web process


class Reply(Struct, frozen=True):
    id: int
    value: Any  # or the Refusal to raise


class ViewerInfo(Struct, frozen=True):
    """A socket's own rights, and the point in history that it is shown if it is not live."""

    role: str
    member: str
    xray: bool
    at: int | None
    now: int | None


class SocketUpdate(Struct, frozen=True):
    """The panels that have changed for a socket. With `you`, they replace all that it has."""

    panels: dict[str, str]
    you: ViewerInfo | None = None


class Update(Struct, frozen=True):
    """One frame for all of a hub's sockets. What they share is pickled only once."""

    room: str
    stream: str  # changes when a worker opens the room
    number: int
    state: RoomState
    # The sockets whose personal panels will follow, each with the last command that those show.
    waiting: dict[int, int]
    views: dict[int, SocketUpdate]
    unknown: tuple[int, ...] = ()  # sockets that must subscribe again
    unseated: tuple[int, ...] = ()


class Closed(Struct, frozen=True):
    """The room has been deleted."""

    room: str


class Opening(Struct, frozen=True):
    """The worker has read `done` of a long room's commands, and has no frames of it yet."""

    room: str
    done: int
    total: int


Push = Update | Closed | Opening
Answer = Reply | Push
