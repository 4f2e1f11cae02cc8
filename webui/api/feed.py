"""The JSON websocket: a room's events in order, from any sequence number.

Daphne buffers whatever a client does not read. So the feed asks for acknowledgements, and waits
for them; nothing is lost by waiting, as it reads from the room's history.
"""

import asyncio
import logging
import time
from collections.abc import AsyncGenerator
from contextlib import aclosing, suppress
from typing import Any, Final, cast
from urllib.parse import parse_qs

from channels.db import database_sync_to_async
from msgspec import DecodeError, Struct, json

from webui import limits
from webui.api import queries
from webui.api.models import user_of_token
from webui.errors import BadInput, EngineAway, EngineFault, Gone, Refusal
from webui.rooms import order_ids
from webui.rooms.access import NO_SEAT, seat_of
from webui.rooms.models import Seat
from webui.runtime.messages import RoomState
from webui.runtime.web import hub
from webui.runtime.web.client import ask_async
from webui.runtime.web.consumer import SocketConsumer

log = logging.getLogger(__name__)

# How many messages may be unacknowledged.
WINDOW: Final = 32
# How soon a revoked token stops a feed that is already open.
RECHECK_SECONDS: Final = 2.0
_COMMANDS_A_MESSAGE: Final = 200

Message = dict[str, Any]


class _Ack(Struct, tag="ack"):
    n: int


class FeedConsumer(SocketConsumer):
    async def connect(self) -> None:
        await self.accept()
        self._sent = self._acknowledged = 0
        self._window_open = asyncio.Event()
        self._seat_checked = 0.0
        self._trainee, self._xray_for_all = "", True
        self._resets: int | None = None
        self._cursor: int | None = None
        self._pushing = asyncio.ensure_future(self._push_until_refused())
        self.cleanup.callback(self._pushing.cancel)

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None) -> None:
        try:
            ack = json.decode((text_data or "")[: limits.SOCKET_MESSAGE_BYTES], type=_Ack)
        except (DecodeError, RecursionError):
            if self._pushing.cancel():
                await self._refuse(BadInput('The feed takes only {"type": "ack", "n": N}.'))
            return
        self._acknowledged = max(self._acknowledged, min(ack.n, self._sent))
        self._window_open.set()

    async def _push_until_refused(self) -> None:
        try:
            await self._push()
        except Refusal as refusal:
            await self._refuse(refusal)
        except Exception:
            log.exception("The feed of %s failed", self.scope["path"])
            await self._refuse(EngineFault("The feed failed. The fault has been logged."))

    async def _refuse(self, refusal: Refusal) -> None:
        await self._send_now({"type": "error", "detail": str(refusal)})
        await self.close(hub.UNSEATED if isinstance(refusal, Gone) else 4000 + refusal.status)

    async def _push(self) -> None:
        seat, away = await self._load_seat(), False
        self._cursor = _after_parameter(self.scope)
        states = cast(AsyncGenerator[RoomState | None, None], hub.follow(seat))
        async with aclosing(states):
            async for state in states:
                was_away, away = away, True
                with suppress(EngineAway):
                    if state:
                        await self._catch_up(seat, state)
                        away = False
                if away != was_away:
                    await self._send_when_window_allows({"type": "away" if away else "back"})

    async def _send_now(self, message: Message) -> None:
        self._sent += 1
        text = json.encode({"n": self._sent} | message).decode()
        if self._trainee and not self._xray_for_all:
            text = order_ids.as_typed(text, self._trainee)
        await self.send(text)

    async def _catch_up(self, seat: Seat, state: RoomState) -> None:
        if self._resets is None:
            self._cursor = state.seq if self._cursor is None else self._cursor
            await self._send_when_window_allows(
                {"type": "hello", "seq": state.seq, "resets": state.resets}
            )
        elif state.resets != self._resets:
            self._cursor = state.start
            await self._send_when_window_allows(
                {"type": "reset", "seq": state.start, "resets": state.resets}
            )
        self._resets, latest = state.resets, state.seq
        self._xray_for_all = state.xray
        await self._check_seat()
        while self._cursor != latest:
            arguments = (self._cursor, _COMMANDS_A_MESSAGE, self._resets)
            page = await ask_async(seat, queries.page_unless_reset, *arguments)
            if page is None:
                return
            self._cursor, latest = page["next"], page["seq"]
            if page["entries"]:
                await self._send_when_window_allows({"type": "events"} | page)

    async def _send_when_window_allows(self, message: Message) -> None:
        while self._sent - self._acknowledged >= WINDOW:
            self._window_open.clear()
            await self._window_open.wait()
        await self._check_seat()
        await self._send_now(message)

    async def _check_seat(self) -> None:
        if time.monotonic() - self._seat_checked > RECHECK_SECONDS:
            await self._load_seat()

    async def _load_seat(self) -> Seat:
        seat: Seat | None = await database_sync_to_async(_find_seat)(self.scope)
        if seat is None:
            raise Gone(f"{NO_SEAT} Or the token is not valid.")
        self._seat_checked = time.monotonic()
        self._trainee = seat.member if seat.role == "trainee" else ""
        return seat


def _find_seat(scope: Message) -> Seat | None:
    header = dict(scope["headers"]).get(b"authorization", b"").decode("latin-1")
    user = user_of_token(header.partition(" ")[2].strip()) if header else scope["user"]
    return seat_of(user, scope["url_route"]["kwargs"]["room"]) if user else None


def _after_parameter(scope: Message) -> int | None:
    (*_, after) = parse_qs(scope["query_string"].decode("latin-1")).get("after", [""])
    if after and not (after.isascii() and after.isdigit() and len(after) < 12):
        raise BadInput("after must be a sequence number, from 0.")
    return int(after) if after else None
