"""A room's clock, which runs ahead of its market between commands.

Time is journalled only when something needs it, as one `wait` before the next command or timer. So
a room where nothing happens writes nothing.
"""

import time
from collections.abc import Callable, Iterable
from typing import Final, cast

from exchange.model.clock import SECOND
from exchange.model.events import BroadcastStarted, Event, Imbalance, Noted
from exchange.model.reasons import Reason
from exchange.state.market import Market
from exchange.state.orders import Order

# How long a slowed auction lasts for those watching, and how often a bot's is slowed.
SLOWED_MS: Final = 10_000
_SHORTEST_CAPTION_MS: Final = 5_000
_BOTS_TURN_SECONDS: Final = 90.0
# A running clock is read every second. On Windows, time.monotonic() goes on while a laptop sleeps.
_ASLEEP_SECONDS: Final = 10.0


class Clock:
    """Room time, which advances at `rate` times real time, and not while the machine sleeps."""

    def __init__(self, now: int) -> None:
        self.rate = 0.0
        self._at = now
        self._since = self._read_at = time.monotonic()

    @property
    def now(self) -> int:
        return self._at + int(self._elapsed() * 1000 * self.rate)

    def set(self, now: int, rate: float) -> None:
        self._at, self._since, self.rate = now, time.monotonic(), rate
        self._read_at = self._since

    def seconds_until(self, at: int) -> float:
        """Real seconds until room time `at`. The clock must be running."""
        return (at - self._at) / 1000 / self.rate - self._elapsed()

    def _elapsed(self) -> float:
        now = time.monotonic()
        if now - self._read_at > _ASLEEP_SECONDS:
            self._since += now - self._read_at
        self._read_at = now
        return now - self._since


def caption_rate(pause: int) -> float | None:
    """The rate at which a caption that lasts a second or less can be read."""
    return pause / _SHORTEST_CAPTION_MS if 0 < pause <= SECOND else None


class SlowMotion:
    """Chooses the broadcasts, imbalances, Directed Orders and postings that the clock slows for."""

    def __init__(self, market: Market) -> None:
        # By order, or by series for an imbalance: when it ends, and how long it lasts.
        self._chosen = {
            name: (each.ends_at, each.ends_at - each.started_at)
            for name, each in market.broadcasts.items()
        }
        for name, book in market.books.items():
            for message in book.rotation.messages if book.rotation else ():
                self._chosen[name] = (message.ends_at, message.ends_at - message.at)
        self._bots_turn = time.monotonic() + _BOTS_TURN_SECONDS / 3

    def notice(
        self, events: Iterable[Event], matters: Callable[[str, str], bool], *, bots_too: bool
    ) -> None:
        """Chooses from new events.

        `matters(member, instrument)` says whether people are involved.
        """
        for event in events:
            if isinstance(event, BroadcastStarted):
                if matters(event.member, event.instrument) or (bots_too and self._take_bots_turn()):
                    self._chosen[event.order] = (event.ends_at, event.ends_at - event.at)
            elif isinstance(event, Imbalance):  # only people and situations start a rotation
                self._chosen[event.instrument] = (event.ends_at, event.ends_at - event.at)
            elif isinstance(event, Noted) and event.reason is Reason.DIRECTED_HELD:
                members = (event.member, str(event.figures["market_maker"]))
                if any(matters(member, event.instrument) for member in members):
                    until = cast(int, event.figures["until"])
                    self._chosen[event.order] = (until, until - event.at)
            elif event.reason is Reason.POSTED and matters(event.member, event.instrument):
                period = cast(int, cast(Noted, event).figures["period"])
                self._chosen[event.order] = (event.at + period, period)

    def rate(self, market: Market) -> float | None:
        """The fastest that the clock may run, if anything chosen is still going on."""
        self._chosen = {
            name: span for name, span in self._chosen.items() if _ends_at(name, market) == span[0]
        }
        return min((max(ms, 1) / SLOWED_MS for _, ms in self._chosen.values()), default=None)

    def _take_bots_turn(self) -> bool:
        if time.monotonic() < self._bots_turn:
            return False
        self._bots_turn = time.monotonic() + _BOTS_TURN_SECONDS
        return True


def _ends_at(name: str, market: Market) -> int | None:
    if broadcast := market.broadcasts.get(name):
        return broadcast.ends_at
    if (book := market.books.get(name)) and book.rotation and book.rotation.timer:
        return book.rotation.timer.due
    order = market.orders.get(name)
    return order.timer.due if isinstance(order, Order) and order.timer else None
