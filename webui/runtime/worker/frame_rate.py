"""When a room sends frames: at once after a person acts, and a few times a second for bots."""

import time
from math import inf
from typing import Final

from webui.runtime import wire
from webui.runtime.messages import Update
from webui.runtime.turns import off_the_loop
from webui.runtime.worker.live import LiveRoom
from webui.runtime.worker.subscriptions import Subscriptions

_BOTS_FRAME_SECONDS: Final = 0.25
# Writing a frame to very many sockets takes long enough to hold up the next order's.
_BOTS_SECONDS_PER_WATCHER: Final = 0.001
_TICK_SECONDS: Final = 1.0
_FOLLOW_UP_SECONDS: Final = 0.02


def _position(live: LiveRoom) -> object:
    """What can change with no word from a person, and is worth a frame."""
    return live.timeline.seq, live.clock.rate, live.follow_at


class FrameTimer:
    """Times one room's frames, and spaces them further apart when rendering is slow."""

    def __init__(self, outbox: wire.Outbox) -> None:
        self.urgent = False  # a person is waiting for the next frame
        self._outbox = outbox
        self._last_frame_at = self._sent = self._cost = 0.0
        self._shown: object = None
        self._bots_frame_seconds = _BOTS_FRAME_SECONDS

    def seconds_until_due(self, live: LiveRoom, subscriptions: Subscriptions) -> float:
        """The time until there is a frame to send, or the personal panels that follow one."""
        if not subscriptions.hubs:
            return inf
        following = subscriptions.pending and not self.urgent
        follow_up_due = self._sent + _FOLLOW_UP_SECONDS if following else inf
        return min(self._frame_due(live), follow_up_due) - time.monotonic()

    async def draw(self, live: LiveRoom, subscriptions: Subscriptions) -> None:
        """Sends what is due."""
        if time.monotonic() >= self._frame_due(live):
            updates = await off_the_loop(self._frame, live, subscriptions)
            self._shown, self.urgent = _position(live), False
        else:
            updates = await off_the_loop(subscriptions.follow_up, live.scene(None))
        for hub, update in updates.items():
            self._outbox.send(hub, update)
        self._sent = time.monotonic()

    def _frame(self, live: LiveRoom, subscriptions: Subscriptions) -> dict[str, Update]:
        started = time.thread_time()
        updates = subscriptions.frame(live.people, live.scene)
        self._last_frame_at, self._cost = time.monotonic(), time.thread_time() - started
        to_write = min(_BOTS_SECONDS_PER_WATCHER * len(subscriptions), _TICK_SECONDS)
        self._bots_frame_seconds = max(_BOTS_FRAME_SECONDS, 15 * self._cost, to_write)
        return updates

    def _frame_due(self, live: LiveRoom) -> float:
        if self.urgent:
            return self._last_frame_at + self._cost
        if _position(live) != self._shown:
            return self._last_frame_at + self._bots_frame_seconds
        return self._last_frame_at + _TICK_SECONDS if live.clock.rate else inf
