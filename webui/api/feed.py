"""The JSON websocket: a room's events in order, from any sequence number.

Daphne buffers whatever a client does not read. So the feed asks for acknowledgements, and waits
for them; nothing is lost by waiting, as it reads from the room's history.
"""

import asyncio
import time
from collections.abc import AsyncGenerator
from contextlib import aclosing, suppress
from typing import Final, cast
from urllib.parse import parse_qs

from channels.db import database_sync_to_async
from msgspec import DecodeError, Struct, json

from webui.api import queries
from webui.api.models import holder_of
from webui.rooms.access import NO_SEAT, seat_of
from webui.rooms.models import Seat
from webui.runtime import hub, limits
from webui.runtime.client import ask_async
from webui.runtime.errors import BadInput, EngineAway, Gone, Refusal
from webui.runtime.messages import RoomState
from webui.runtime.sockets import Message, Receive, Send

# How many messages may be unacknowledged.
WINDOW: Final = 32
# How soon a revoked token stops a feed that is already open.
RECHECK_SECONDS: Final = 2.0
_COMMANDS_A_MESSAGE: Final = 200


class _Ack(Struct, tag="ack"):
    n: int


async def feed_socket(scope: Message, receive: Receive, send: Send) -> None:
    await receive()
    await send({"type": "websocket.accept"})
    feed = _Feed(scope, send)
    tasks = [asyncio.ensure_future(feed.push()), asyncio.ensure_future(feed.listen(receive))]
    code = 1000
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        done.pop().result()
    except Refusal as refusal:
        await feed.write({"type": "error", "detail": str(refusal)})
        code = hub.UNSEATED if isinstance(refusal, Gone) else 4000 + refusal.status
    finally:
        for task in tasks:
            task.cancel()
    await send({"type": "websocket.close", "code": code})


class _Feed:
    def __init__(self, scope: Message, send: Send) -> None:
        self._scope, self._send = scope, send
        self._sent = self._acknowledged = 0
        self._room_to_send = asyncio.Event()
        self._seat_checked = 0.0
        self._resets: int | None = None
        self._cursor: int | None = None

    async def listen(self, receive: Receive) -> None:
        while (message := await receive())["type"] == "websocket.receive":
            text = message.get("text") or ""
            try:
                ack = json.decode(text[: limits.SOCKET_MESSAGE_BYTES], type=_Ack)
            except (DecodeError, RecursionError):
                raise BadInput('The feed takes only {"type": "ack", "n": N}.') from None
            self._acknowledged = max(self._acknowledged, min(ack.n, self._sent))
            self._room_to_send.set()

    async def push(self) -> None:
        seat, away = await self._seat(), False
        self._cursor = _after(self._scope)
        states = cast(AsyncGenerator[RoomState | None, None], hub.follow(seat))
        async with aclosing(states):
            async for state in states:
                was_away, away = away, True
                with suppress(EngineAway):
                    if state:
                        await self._catch_up(seat, state)
                        away = False
                if away != was_away:
                    await self._say({"type": "away" if away else "back"})

    async def write(self, message: Message) -> None:
        self._sent += 1
        text = json.encode({"n": self._sent} | message).decode()
        await self._send({"type": "websocket.send", "text": text})

    async def _catch_up(self, seat: Seat, state: RoomState) -> None:
        if self._resets is None:
            self._cursor = state.seq if self._cursor is None else self._cursor
            await self._say({"type": "hello", "seq": state.seq, "resets": state.resets})
        elif state.resets != self._resets:
            self._cursor = state.start
            await self._say({"type": "reset", "seq": state.start, "resets": state.resets})
        self._resets, latest = state.resets, state.seq
        await self._check_seat()
        while self._cursor != latest:
            arguments = (self._cursor, _COMMANDS_A_MESSAGE, self._resets)
            page = await ask_async(seat, queries.page_unless_reset, *arguments)
            if page is None:
                return
            self._cursor, latest = page["next"], page["seq"]
            if page["entries"]:
                await self._say({"type": "events"} | page)

    async def _say(self, message: Message) -> None:
        while self._sent - self._acknowledged >= WINDOW:
            self._room_to_send.clear()
            await self._room_to_send.wait()
        await self._check_seat()
        await self.write(message)

    async def _check_seat(self) -> None:
        if time.monotonic() - self._seat_checked > RECHECK_SECONDS:
            await self._seat()

    async def _seat(self) -> Seat:
        seat: Seat | None = await database_sync_to_async(_find_seat)(self._scope)
        if seat is None:
            raise Gone(f"{NO_SEAT} Or the token is not valid.")
        self._seat_checked = time.monotonic()
        return seat


def _find_seat(scope: Message) -> Seat | None:
    header = dict(scope["headers"]).get(b"authorization", b"").decode("latin-1")
    user = holder_of(header.partition(" ")[2].strip()) if header else scope["user"]
    return seat_of(user, scope["url_route"]["kwargs"]["room"]) if user else None


def _after(scope: Message) -> int | None:
    (*_, after) = parse_qs(scope["query_string"].decode("latin-1")).get("after", [""])
    if after and not (after.isascii() and after.isdigit() and len(after) < 12):
        raise BadInput("after must be a sequence number, from 0.")
    return int(after) if after else None
