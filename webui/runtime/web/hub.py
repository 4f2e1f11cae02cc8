"""A web process's sockets, by room. One update from the worker is written to all of them."""

import asyncio
import itertools
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Final

from msgspec import json
from msgspec.structs import replace

from webui.errors import Gone
from webui.rooms.models import Seat
from webui.runtime import wire
from webui.runtime.messages import Opening, Push, Renew, RoomState, Subscribe, Update, Watch
from webui.runtime.web import patches
from webui.runtime.web.link import link

UNSEATED: Final = 4403
DELETED: Final = 4404
# Daphne would buffer without end for a browser that has stopped reading.
WINDOW: Final = 24
_HEARTBEAT_SECONDS: Final = 1.5
_RENEW_SECONDS: Final = 2.0
_AWAY_SECONDS: Final = 5.0
_WRITES_BEFORE_YIELDING: Final = 250


@dataclass(slots=True, eq=False)
class Socket:
    """One connection's state. However far it lags, only the latest of each panel is kept."""

    seat: int
    write: Callable[[str], Awaitable[None]] | None  # None for a follower, which is only woken
    number: int = field(default_factory=itertools.count(1).__next__)
    watch: Watch | None = None
    names: tuple[str, ...] = ()
    takes_patches: bool = False
    you: str = ""  # as JSON
    panels: dict[str, str] = field(default_factory=dict)  # as last sent
    unsent: dict[str, str] = field(default_factory=dict)
    full: bool = True
    behind: bool = False
    drawn: int | None = None  # the last command that its personal panels show, while they lag
    sent: int = 0
    acknowledged: int = 0
    told_away: bool = False
    close_code: int = 0
    woken: asyncio.Event = field(default_factory=asyncio.Event)

    def frame(self, state: str, seq: int, encode: Callable[[str | None, str], str]) -> str:
        """The JSON of the next frame. Its panels then count as sent."""
        changed = self.panels | self.unsent if self.full else self.unsent
        old = self.panels if self.takes_patches and not self.full else {}
        panels = ",".join([f'"{n}":{encode(old.get(n), html)}' for n, html in changed.items()])
        full = "true" if self.full else "false"
        self.sent += 1
        self.panels |= changed
        self.unsent = {}
        self.full = self.behind = self.told_away = False
        return (
            f'{{"type":"frame","n":{self.sent},"full":{full},"state":{state},'
            f'"drawn":{seq if self.drawn is None else self.drawn},'
            f'"you":{self.you},"panels":{{{panels}}}}}'
        )


class RoomSockets:
    """One room's sockets in this process, with the tasks that write to them and renew them."""

    def __init__(self, room: str) -> None:
        self.room = room
        self.sockets: dict[int, Socket] = {}
        self.state: RoomState | None = None
        self.away = False
        self._opening = ""  # as JSON, while the worker is reading the room's journal
        self._state_json = ""
        self._last = ("", 0)
        self._heard = self._told_all = time.monotonic()
        self._encoded: dict[tuple[str | None, str], str] = {}
        self._to_write = asyncio.Event()
        self.tasks = [wire.spawn(self._keep_renewing()), wire.spawn(self._keep_writing())]

    def subscribe(self, socket: Socket) -> None:
        if socket.watch is not None:
            link.tell(self.room, Subscribe(socket.number, socket.seat, socket.watch, socket.names))

    def receive(self, update: Update) -> None:
        """Applies a worker's update, and subscribes sockets again if an update was missed."""
        stream, number = self._last
        missed = bool(stream) and (update.stream, update.number) != (stream, number + 1)
        self._last = (update.stream, update.number)
        self._heard = time.monotonic()
        same = (
            self.state
            and not self.away
            and replace(self.state, now=update.state.now) == update.state
        )
        if news := not same or self._heard - self._told_all > _HEARTBEAT_SECONDS:
            self._told_all = self._heard
        self.state, self.away, self._opening, self._encoded = update.state, False, "", {}
        self._state_json = json.encode(update.state).decode()
        for number, socket in self.sockets.items():
            drawn = update.waiting.get(number)
            socket.behind |= news or drawn != socket.drawn
            socket.drawn = drawn
            if view := update.views.get(number):
                if view.you:
                    socket.panels, socket.unsent, socket.full = {}, {}, True
                    socket.you = json.encode(view.you).decode()
                socket.unsent |= view.panels
                socket.behind = True
            if number in update.unseated:
                self.close(socket, UNSEATED)
            elif (missed and not (view and view.you)) or number in update.unknown:
                self.subscribe(socket)
        self._to_write.set()

    def show_opening(self, progress: Opening) -> None:
        self._heard, self.away = time.monotonic(), False
        self._opening = f'{{"type":"opening","done":{progress.done},"total":{progress.total}}}'
        for socket in self.sockets.values():
            socket.behind = True
        self._to_write.set()

    def close(self, socket: Socket, code: int) -> None:
        socket.close_code = code
        socket.woken.set()

    async def write_to(self, socket: Socket) -> None:
        """Sends a socket what it lacks, unless it has too many frames unacknowledged."""
        if socket.close_code:
            return
        if socket.write is None:
            if (socket.you and socket.behind) or self.away:
                socket.behind = False
                socket.woken.set()
        elif self.away:
            if not socket.told_away:
                socket.told_away = True
                await socket.write('{"type":"away"}')
        elif self._opening:
            if socket.behind:
                socket.behind = socket.told_away = False
                await socket.write(self._opening)
        elif socket.behind and socket.you and socket.sent - socket.acknowledged < WINDOW:
            assert self.state
            await socket.write(socket.frame(self._state_json, self.state.seq, self._encode))

    def _encode(self, old: str | None, new: str) -> str:
        if (old, new) not in self._encoded:
            self._encoded[old, new] = patches.encode(old, new)
        return self._encoded[old, new]

    async def _keep_writing(self) -> None:
        while await self._to_write.wait():
            self._to_write.clear()
            behind = [socket for socket in self.sockets.values() if socket.behind or self.away]
            for count, socket in enumerate(behind, 1):
                await self.write_to(socket)
                if count % _WRITES_BEFORE_YIELDING == 0:
                    await asyncio.sleep(0)

    async def _keep_renewing(self) -> None:
        while True:
            await asyncio.sleep(_RENEW_SECONDS)
            if time.monotonic() - self._heard > _AWAY_SECONDS:
                self.away = True
                for socket in self.sockets.values():
                    socket.told_away = socket.sent - socket.acknowledged >= WINDOW
                self._to_write.set()
            watching = (n for n, socket in self.sockets.items() if socket.watch is not None)
            link.tell(self.room, Renew(frozenset(watching)))


_rooms: dict[str, RoomSockets] = {}


@contextmanager
def connected(room: str, socket: Socket) -> Iterator[RoomSockets]:
    """Registers a socket with its room for the length of the block."""
    link.on_push = _route
    if room not in _rooms:
        _rooms[room] = RoomSockets(room)
    room_sockets = _rooms[room]
    room_sockets.sockets[socket.number] = socket
    try:
        yield room_sockets
    finally:
        del room_sockets.sockets[socket.number]
        if not room_sockets.sockets:
            del _rooms[room]
            for task in room_sockets.tasks:
                task.cancel()
            link.tell(room, Renew(frozenset()))


def _route(push: Push) -> None:
    if (room_sockets := _rooms.get(push.room)) is None:
        return
    if isinstance(push, Update):
        room_sockets.receive(push)
    elif isinstance(push, Opening):
        room_sockets.show_opening(push)
    else:
        for socket in room_sockets.sockets.values():
            room_sockets.close(socket, DELETED)


async def follow(seat: Seat) -> AsyncIterator[RoomState | None]:
    """The room's latest state whenever it may have changed, or None while the engine is away."""
    socket = Socket(seat.pk, None, watch=Watch())
    with connected(seat.room_id, socket) as room_sockets:
        room_sockets.subscribe(socket)
        while await socket.woken.wait():
            socket.woken.clear()
            if socket.close_code:
                raise Gone("The room, or your seat in it, is gone.")
            yield None if room_sockets.away else room_sockets.state
