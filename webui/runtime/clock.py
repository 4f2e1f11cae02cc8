"""A room's clock, which runs ahead of its market between commands.

Time is journalled only when something needs it, as one `wait` before the next command or timer. So
a room where nothing happens writes nothing.
"""

import time
from collections.abc import Callable, Iterable
from typing import Final

from exchange.model.events import BroadcastStarted, Event
from exchange.state.market import Market

# How long a slowed auction lasts for those watching, and how often a bot's is slowed.
SLOWED_MS: Final = 10_000
_BOTS_TURN_SECONDS: Final = 90.0


class Clock:
    def __init__(self, now: int) -> None:
        self.rate = 0.0
        self._at = now
        self._since = time.monotonic()

    @property
    def now(self) -> int:
        return self._at + int((time.monotonic() - self._since) * 1000 * self.rate)

    def set(self, now: int, rate: float) -> None:
        self._at, self._since, self.rate = now, time.monotonic(), rate

    def seconds_until(self, at: int) -> float:
        """Real seconds, on a clock that is running."""
        return (at - self._at) / 1000 / self.rate - (time.monotonic() - self._since)


class SlowMotion:
    """Chooses the auctions and exposures that the clock slows for."""

    def __init__(self, market: Market) -> None:
        self._chosen = set(market.broadcasts)
        self._bots_turn = time.monotonic() + _BOTS_TURN_SECONDS / 3

    def notice(self, events: Iterable[Event], is_background: Callable[[Event], bool]) -> None:
        for event in events:
            if not isinstance(event, BroadcastStarted):
                continue
            if not is_background(event):
                self._chosen.add(event.order)
            elif time.monotonic() >= self._bots_turn:
                self._bots_turn = time.monotonic() + _BOTS_TURN_SECONDS
                self._chosen.add(event.order)

    def rate(self, market: Market) -> float | None:
        """The fastest that the clock may run, if anything chosen is still going on."""
        self._chosen.intersection_update(market.broadcasts)
        running = (market.broadcasts[order] for order in self._chosen)
        return min((max(b.ends_at - b.started_at, 1) / SLOWED_MS for b in running), default=None)
