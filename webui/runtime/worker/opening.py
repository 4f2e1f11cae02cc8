"""Loads a room on a thread, so that the worker's other rooms go on, and says how far it has got."""

import asyncio
import time
from collections.abc import Callable
from typing import Final

from webui.errors import EngineAway, RoomOpening
from webui.runtime import messages as m
from webui.runtime.storage import journal, loading, snapshots
from webui.runtime.storage.timeline import Timeline

_REPORT_SECONDS: Final = 0.25
# A request is refused this long before its deadline, so that the refusal arrives in time.
_MARGIN_SECONDS: Final = 1.0


class Opener:
    """One attempt to load a room."""

    def __init__(self, room: str) -> None:
        self.progress = m.Opening(room, 0, 0)
        self._started = time.monotonic()
        self._abandoned = False

    async def load(self, meanwhile: Callable[["Opener"], None]) -> Timeline:
        """Calls `meanwhile` a few times a second while a long room loads. It may raise to stop."""
        room = self.progress.room
        task = asyncio.ensure_future(journal.long_query(loading.open_timeline, room, self._note))
        try:
            while not (await asyncio.wait([task], timeout=_REPORT_SECONDS))[0]:
                if self.progress.total >= snapshots.WORTH_SAVING:
                    meanwhile(self)
            return task.result()
        finally:
            self._abandoned = True
            task.cancel()

    def refusal_for(self, request: m.Request) -> RoomOpening | None:
        """The answer to a request that cannot wait until the room is likely to be open."""
        done, total = self.progress.done, self.progress.total
        seconds_left = (time.monotonic() - self._started) * (total - done) / done if done else 0.0
        if time.time() + seconds_left + _MARGIN_SECONDS < request.deadline:
            return None
        # A read may follow a change in one request, so it says nothing of what was done.
        outcome = "" if isinstance(request.body, m.Ask) else ", so nothing was sent"
        return RoomOpening(
            f"The room is still opening, with {done:,} of its {total:,} commands read{outcome}. "
            "Try again in a moment."
        )

    def _note(self, done: int, total: int) -> None:
        if self._abandoned:
            raise EngineAway("Nobody is waiting for this room any more.")
        self.progress = m.Opening(self.progress.room, done, total)
