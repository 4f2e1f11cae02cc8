"""A web process's connection to the workers."""

import asyncio
import itertools
import secrets
import threading
import time
from collections.abc import Callable
from typing import Any, Final

from exchange import packing
from webui import database
from webui.errors import NOT_SENT, EngineAway, Refusal, RoomOpening, Unconfirmed
from webui.runtime import wire
from webui.runtime.messages import Answer, Ask, Body, Push, Reply, Request
from webui.runtime.turns import off_the_loop

# A worker drops a request that it has not finished by then, so that nothing starts to take effect
# after the caller has given up. Only the journal's write, or the answer, can still be on its way.
DEADLINE_SECONDS: Final = 8.0
_GRACE_SECONDS: Final = 2.0

_NO_ANSWER: Final = "The engine did not answer in time."


class Link:
    """Sends requests to a room's worker, matches the replies, and passes pushes to `on_push`."""

    def __init__(self) -> None:
        self.channel = f"web.{secrets.token_hex(8)}"
        self.on_push: Callable[[Push], None] = lambda _: None
        self._loop: asyncio.AbstractEventLoop | None = None
        self._starting = threading.Lock()
        self._outbox = wire.Outbox()
        self._numbers = itertools.count(1)
        self._waiting: dict[int, asyncio.Future[Any]] = {}

    def attach(self, loop: asyncio.AbstractEventLoop | None = None) -> asyncio.AbstractEventLoop:
        """Binds the link to the server's loop or, with no server, to a new loop in a thread."""
        with self._starting:
            if self._loop is None:
                if loop is None:
                    loop = asyncio.new_event_loop()
                    threading.Thread(target=loop.run_forever, name="link", daemon=True).start()
                self._loop = loop
                loop.call_soon_threadsafe(self._listen)
            return self._loop

    async def call(self, room: str, body: Body) -> Any:
        """Sends a request and returns the reply, or raises it if it is a `Refusal`."""
        value = await self._request(room, body)
        if isinstance(value, wire.Packed):
            return await off_the_loop(packing.loads, value.data)
        return value

    async def _request(self, room: str, body: Body) -> Any:
        number = next(self._numbers)
        reply = self._waiting[number] = asyncio.get_running_loop().create_future()
        try:
            self._send(number, room, body)
            async with asyncio.timeout(DEADLINE_SECONDS + _GRACE_SECONDS):
                value = await reply
        except TimeoutError:
            value = Unconfirmed(_NO_ANSWER)
        finally:
            del self._waiting[number]
        if (
            isinstance(value, EngineAway)
            and isinstance(body, Ask)
            and type(value) is not RoomOpening
        ):
            # A read may follow a change in one request, so it says nothing of what was done.
            raise EngineAway("The engine or its database is not answering. Try again in a moment.")
        if isinstance(value, Refusal):
            raise value
        return value

    def call_blocking(self, room: str, body: Body) -> Any:
        database.release()
        value = asyncio.run_coroutine_threadsafe(self._request(room, body), self.attach()).result()
        return packing.loads(value.data) if isinstance(value, wire.Packed) else value

    def tell(self, room: str, body: Body) -> None:
        """Sends a request that needs no reply. It may be called from any thread."""
        self.attach().call_soon_threadsafe(self._send, 0, room, body)

    def _listen(self) -> None:
        wire.spawn(wire.listen(self.channel, self._receive))

    def _send(self, number: int, room: str, body: Body) -> None:
        request = Request(number, self.channel, room, time.time() + DEADLINE_SECONDS, body)

        def lost(certain: bool) -> None:
            broken = Unconfirmed("The connection to the engine broke.")
            self._receive(Reply(number, EngineAway(NOT_SENT) if certain else broken))

        self._outbox.send(wire.shard_channel(wire.shard_of(room)), request, lost)

    def _receive(self, answer: Answer) -> None:
        if not isinstance(answer, Reply):
            self.on_push(answer)
        elif (reply := self._waiting.get(answer.id)) and not reply.done():
            reply.set_result(answer.value)


link: Final = Link()
