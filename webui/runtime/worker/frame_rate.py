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
_TICK_SECONDS: Final = 1.0
_FOLLOW_UP_SECONDS: Final = 0.02


class FrameTimer:
    """Times one room's frames, and spaces them further apart when rendering is slow."""

    def __init__(self, outbox: wire.Outbox) -> None:
        self.urgent = False  # a person is waiting for the next frame
        self._outbox = outbox
        self._last_frame_at = self._sent = self._cost = 0.0
        self._shown: object = None

    async def draw(self, live: LiveRoom, subscriptions: Subscriptions) -> float:
        """Sends any frame that is due, and returns the seconds until the next."""
        if not subscriptions.hubs:
            return inf
        now, shown = time.monotonic(), (live.timeline.seq, live.clock.rate)
        if self.urgent:
            frame_due = self._last_frame_at + self._cost
        elif shown != self._shown:
            frame_due = self._last_frame_at + max(_BOTS_FRAME_SECONDS, 15 * self._cost)
        else:
            frame_due = self._last_frame_at + _TICK_SECONDS if live.clock.rate else inf
        follow_up_due = (
            self._sent + _FOLLOW_UP_SECONDS if subscriptions.pending and not self.urgent else inf
        )
        if now >= frame_due:
            updates = await off_the_loop(self._frame, live, subscriptions)
            self._shown, self.urgent = shown, False
        elif now >= follow_up_due:
            updates = await off_the_loop(subscriptions.follow_up, live.scene(None))
        else:
            return min(frame_due, follow_up_due) - now
        for hub, update in updates.items():
            self._outbox.send(hub, update)
        self._sent = time.monotonic()
        return _FOLLOW_UP_SECONDS if subscriptions.pending else _TICK_SECONDS

    def _frame(self, live: LiveRoom, subscriptions: Subscriptions) -> dict[str, Update]:
        started = time.thread_time()
        updates = subscriptions.frame(live.people, live.scene)
        self._last_frame_at, self._cost = time.monotonic(), time.thread_time() - started
        return updates
