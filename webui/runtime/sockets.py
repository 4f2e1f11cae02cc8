"""A browser's socket. It only says what it watches; commands go by POST.

This is a bare ASGI application, as a Channels consumer visits the database thread on every message.
"""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Annotated, Any

from channels.db import database_sync_to_async
from msgspec import DecodeError, Meta, Struct, json

from webui.rooms.access import seat_of
from webui.runtime import hub, limits, shortcut
from webui.runtime.errors import BadInput, OverLimit, Refusal
from webui.runtime.messages import Watch
from webui.runtime.panels import PANELS
from webui.runtime.throttle import Allowance

Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]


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


async def room_socket(scope: Message, receive: Receive, send: Send) -> None:
    await receive()
    seat = await database_sync_to_async(seat_of)(
        scope["user"], scope["url_route"]["kwargs"]["room"]
    )
    # A browser learns the close code only of a socket that was accepted.
    await send({"type": "websocket.accept"})
    if seat is None:
        await send({"type": "websocket.close", "code": hub.UNSEATED})
        return
    try_send = scope.get(shortcut.SCOPE_KEY)

    async def write(text: str) -> None:
        if not (try_send and try_send(text)):
            await send({"type": "websocket.send", "text": text})

    socket = hub.Socket(seat.pk, write)
    with hub.connected(seat.room_id, socket) as relay:
        reading = asyncio.ensure_future(_read(relay, socket, receive))
        reading.add_done_callback(lambda _: socket.woken.set())
        try:
            await socket.woken.wait()
        finally:
            reading.cancel()
    await send({"type": "websocket.close", "code": socket.close_code or 1000})


async def _read(relay: hub.Relay, socket: hub.Socket, receive: Receive) -> None:
    changes, mistakes = Allowance(limits.SOCKET_MESSAGES), Allowance(limits.SOCKET_MESSAGES)
    while (message := await receive())["type"] == "websocket.receive":
        try:
            _obey(relay, socket, _parse(message.get("text") or ""), changes)
        except Refusal as refusal:
            try:
                mistakes.spend()
            except OverLimit:
                return
            assert socket.write
            await socket.write(json.encode({"type": "error", "message": str(refusal)}).decode())
        await relay.write_to(socket)


def _parse(text: str) -> _Watch | _Ack | _Sync:
    if len(text) > limits.SOCKET_MESSAGE_BYTES:
        raise OverLimit(f"A message is at most {limits.SOCKET_MESSAGE_BYTES:,} bytes.")
    try:
        return _decode(text)
    except (DecodeError, RecursionError) as error:
        raise BadInput(f"That message cannot be understood: {error}") from None


def _obey(
    relay: hub.Relay, socket: hub.Socket, message: _Watch | _Ack | _Sync, changes: Allowance
) -> None:
    if isinstance(message, _Ack):
        socket.acknowledged = max(socket.acknowledged, min(message.n, socket.sent))
        return
    changes.spend()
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
    relay.subscribe(socket)
    if unknown := [name for name in message.panels if name not in PANELS]:
        raise BadInput(f"There is no panel named {unknown[0]}.")
