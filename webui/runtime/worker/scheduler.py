"""Shares a worker's time among its rooms' clocks, and keeps some free for people's requests."""

import asyncio
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Final

# Rest for this share of the time just worked. A request needs several passes of the loop, and
# would otherwise wait for some room's bots at each of them.
_REST: Final = 0.6
_LONGEST_REST_SECONDS: Final = 0.05


class Scheduler:
    """Wakes the rooms whose clocks are due one at a time, the longest waiting first."""

    def __init__(self) -> None:
        self._queue: dict[asyncio.Event, None] = {}
        self._free_at = 0.0
        self._timer: asyncio.Handle | None = None

    def join(self, wake: asyncio.Event) -> None:
        self._queue[wake] = None
        if self._timer is None:
            self._call_next()

    def leave(self, wake: asyncio.Event) -> None:
        self._queue.pop(wake, None)

    @contextmanager
    def working(self) -> Iterator[None]:
        """Times the block, and delays the next wake-up in proportion."""
        started = time.monotonic()
        try:
            yield
        finally:
            now = time.monotonic()
            rest = max(self._free_at - started, 0) + _REST * (now - started)
            self._free_at = now + min(rest, _LONGEST_REST_SECONDS)

    def _call_next(self) -> None:
        self._timer, loop = None, asyncio.get_running_loop()
        if not self._queue:
            return
        if (rest := self._free_at - time.monotonic()) > 0:
            self._timer = loop.call_later(rest, self._call_next)
            return
        wake = next(iter(self._queue))
        self.leave(wake)
        wake.set()
        # That room runs before this does, so its work is counted by then.
        self._timer = loop.call_soon(self._call_next)
