"""A page's websocket. The page only says what it watches; commands go by POST."""

import asyncio
from collections.abc import Callable
from typing import Annotated

from channels.db import database_sync_to_async
from msgspec import DecodeError, Meta, Struct, json

from webui import limits
from webui.errors import BadInput, OverLimit, Refusal
from webui.rooms.access import seat_of
from webui.runtime.messages import Watch
from webui.runtime.panels import PANELS
from webui.runtime.web import hub, shortcut
from webui.runtime.web.consumer import SocketConsumer
from webui.throttle import RateCounter


class _Watch(Struct, tag="watch"):
    panels: tuple[str, ...] = ()
    series: str | None = None
    option_class: str | None = None
    strategy: str | None = None
    order: str | None = None
    member: str | None = None
    xray: bool = True
    at: Annotated[int, Meta(ge=0)] | None = None
    options: dict[str, str] = {}
    patches: bool = False


class _Ack(Struct, tag="ack"):
    n: int


class _Sync(Struct, tag="sync"):
    pass


_decode: Callable[[str], _Watch | _Ack | _Sync] = json.Decoder(_Watch | _Ack | _Sync).decode


class RoomConsumer(SocketConsumer):
    """Takes a page's `watch`, `ack` and `sync` messages. The hub writes its frames."""

    _socket: hub.Socket | None = None

    async def connect(self) -> None:
        room = self.scope["url_route"]["kwargs"]["room"]
        seat = await database_sync_to_async(seat_of)(self.scope["user"], room)
        # A browser learns the close code only of a socket that was accepted.
        await self.accept()
        if seat is None:
            await self.close(hub.UNSEATED)
            return
        self._try_send = self.scope.get(shortcut.SCOPE_KEY)
        self._changes = RateCounter(limits.SOCKET_MESSAGES)
        self._mistakes = RateCounter(limits.SOCKET_MESSAGES)
        self._socket = hub.Socket(seat.pk, self._write)
        self._room = self.cleanup.enter_context(hub.connected(seat.room_id, self._socket))
        self.cleanup.callback(asyncio.ensure_future(self._close_when_told(self._socket)).cancel)

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None) -> None:
        if (socket := self._socket) is None or socket.close_code:
            return
        try:
            self._handle(socket, _parse(text_data or ""))
        except Refusal as refusal:
            try:
                self._mistakes.spend()
            except OverLimit:
                self._room.close(socket, 1000)
                return
            await self._write(json.encode({"type": "error", "message": str(refusal)}).decode())
        await self._room.write_to(socket)

    async def _write(self, text: str) -> None:
        if not (self._try_send and self._try_send(text)):
            await self.send(text)

    async def _close_when_told(self, socket: hub.Socket) -> None:
        await socket.woken.wait()
        await self.close(socket.close_code)

    def _handle(self, socket: hub.Socket, message: _Watch | _Ack | _Sync) -> None:
        if isinstance(message, _Ack):
            socket.acknowledged = max(socket.acknowledged, min(message.n, socket.sent))
            return
        self._changes.spend()
        if isinstance(message, _Sync):
            socket.acknowledged = socket.sent
            socket.full = socket.behind = True
            return
        socket.names = tuple(dict.fromkeys(name for name in message.panels if name in PANELS))
        socket.takes_patches = message.patches
        socket.watch = Watch(
            message.series or "",
            message.option_class or "",
            message.strategy or "",
            message.order or "",
            message.member or "",
            message.xray,
            message.at,
            message.options,
        )
        self._room.subscribe(socket)
        if unknown := [name for name in message.panels if name not in PANELS]:
            raise BadInput(f"There is no panel named {unknown[0]}.")


def _parse(text: str) -> _Watch | _Ack | _Sync:
    if len(text) > limits.SOCKET_MESSAGE_BYTES:
        raise OverLimit(f"A message is at most {limits.SOCKET_MESSAGE_BYTES:,} bytes.")
    try:
        return _decode(text)
    except (DecodeError, RecursionError) as error:
        raise BadInput(f"That message cannot be understood: {error}") from None
