"""Carries messages over the channel layer: signed, in order, and through Redis restarts."""

import asyncio
import hashlib
import hmac
import logging
import pickle
import threading
import zlib
from collections.abc import Callable, Coroutine
from functools import cache
from typing import Any, Final, NamedTuple

from channels.exceptions import ChannelFull
from channels.layers import get_channel_layer
from django.conf import settings
from redis import RedisError

log = logging.getLogger(__name__)

# Rooms are shared out among workers by shard, and a shard's channel has one reader.
SHARDS: Final = 8
_SIGNATURE_BYTES: Final = 32
_RETRY_SECONDS: Final = 0.25
_tasks: set[asyncio.Task[Any]] = set()
# Set while the layer's last send or receive has failed.
_in_doubt = threading.Event()

# Called if a send fails, with whether the message is certain not to have arrived.
Lost = Callable[[bool], None]


class Packed(NamedTuple):
    """An answer that may be large, pickled apart from its message so that no loop has to."""

    data: bytes


def shard_of(room: str) -> int:
    return zlib.crc32(room.encode()) % SHARDS


def shard_channel(shard: int) -> str:
    return f"engine.{shard}"


def spawn(work: Coroutine[Any, Any, Any]) -> asyncio.Task[Any]:
    """Starts a task and keeps a reference to it, which the event loop does not."""
    task = asyncio.ensure_future(work)
    _tasks.add(task)
    task.add_done_callback(_tasks.discard)
    return task


@cache
def _key() -> bytes:
    return hashlib.sha256(f"wire:{settings.SECRET_KEY}".encode()).digest()


def _signature(data: bytes) -> bytes:
    return hmac.digest(_key(), data, "sha256")


def encode(message: object) -> bytes:
    """Pickles and signs a message, so that access to Redis alone cannot get a pickle loaded."""
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return _signature(data) + data


def decode(packet: bytes) -> Any:
    signature, data = packet[:_SIGNATURE_BYTES], packet[_SIGNATURE_BYTES:]
    if not hmac.compare_digest(signature, _signature(data)):
        raise ValueError("A message has a wrong signature. Do all processes share SECRET_KEY?")
    return pickle.loads(data)


class Outbox:
    """Sends messages without waiting. Those that queue up for a channel go as one batch."""

    def __init__(self) -> None:
        self._queues: dict[str, list[tuple[bytes, Lost | None]]] = {}

    def send(self, channel: str, message: object, lost: Lost | None = None) -> None:
        packet = encode(message)
        if channel not in self._queues:
            self._queues[channel] = []
            spawn(self._drain(channel))
        self._queues[channel].append((packet, lost))

    async def _drain(self, channel: str) -> None:
        try:
            while batch := self._queues[channel]:
                self._queues[channel] = []
                message = {"type": "packets", "packets": [packet for packet, _ in batch]}
                tried = False
                try:
                    if _in_doubt.is_set():
                        # A failed send may still have arrived, so an empty message goes first.
                        await get_channel_layer().send(channel, {"type": "packets"})
                        _in_doubt.clear()
                    tried = True
                    await get_channel_layer().send(channel, message)
                except Exception as error:
                    if not isinstance(error, ChannelFull | RedisError | OSError):
                        log.exception("Cannot send on %s", channel)
                    _in_doubt.set()
                    for _, lost in batch:
                        if lost:
                            lost(not tried or isinstance(error, ChannelFull))
        finally:
            del self._queues[channel]


async def listen(channel: str, handle: Callable[[Any], None]) -> None:
    """Calls `handle` with each message until cancelled, and survives any failure."""
    failing, task = False, asyncio.current_task()
    # Before Python 3.12, `wait_for` inside the Redis client can swallow a cancellation.
    while task and not task.cancelling():
        try:
            message = await get_channel_layer().receive(channel)
        except Exception as error:
            if not failing:
                log.warning("Cannot read %s, and will keep trying: %s", channel, error)
            failing = True
            _in_doubt.set()
            await asyncio.sleep(_RETRY_SECONDS)
            continue
        failing = False
        for packet in message.get("packets", ()):
            try:
                handle(decode(packet))
            except Exception:
                log.exception("Dropped a message on %s", channel)
