"""Plays a day through the worker's own loop, skipping the time that it would spend asleep."""

import asyncio
import itertools
import random
import time
from collections.abc import Callable, Sequence
from unittest.mock import patch

from exchange.bots import HOME_SERIES
from webui.rooms.models import Seat
from webui.runtime import messages as m
from webui.runtime import wire
from webui.runtime.storage import journal
from webui.runtime.worker.runner import RoomRunner
from webui.runtime.worker.scheduler import Scheduler

# How often a hub renews its sockets, and here how often somebody in the class sends an order.
_BEAT_SECONDS = 2.0


class _Unheard(wire.Outbox):
    """Sends nothing, and notes how many commands the room's last frame had."""

    seq = 0

    def send(self, channel: str, message: object, lost: object = None) -> None:
        if isinstance(message, m.Update):
            self.seq = message.state.seq


class _Sleepless(RoomRunner):
    """A room that moves the clock on instead of sleeping, and then calls `on_waking`."""

    skipped = 0.0
    on_waking: Callable[[], None]

    async def _sleep(self, seconds: float) -> None:
        self.skipped += 0 if self._inbox else max(seconds, 0)
        self.on_waking()
        await asyncio.sleep(0)


async def play(trainees: Sequence[Seat], commands: int) -> float:
    """Runs the trainees' room until it has this many commands, and returns the hours that took.

    One socket watches it, with no panels, so that it commits and sends frames as it would in class.
    """
    room, outbox, rng = trainees[0].room_id, _Unheard(), random.Random(1)
    runner = _Sleepless(room, journal.Writer(), outbox, Scheduler())
    real, numbers = time.monotonic, itertools.count()
    started = next_beat = real()

    def post(body: m.Body) -> None:
        runner.post(m.Request(0, "bench", room, time.time() + 60, body))

    def on_waking() -> None:
        nonlocal next_beat
        if outbox.seq >= commands:
            runner.close()
        elif time.monotonic() >= next_beat:
            next_beat += _BEAT_SECONDS
            seat, number = rng.choice(trainees), next(numbers)
            terms = f"{rng.choice(('buy', 'sell'))} {1 + number % 5} {HOME_SERIES} market"
            person = m.Person(seat.pk, seat.name, seat.role, seat.member)
            post(m.Renew(frozenset({1})))
            post(m.Submit(person, seat.name, f"order t{number} {seat.member} {terms}", f"{number}"))

    runner.on_waking = on_waking
    post(m.Subscribe(1, trainees[0].pk, m.Watch(series=HOME_SERIES), ()))
    with patch("time.monotonic", lambda: real() + runner.skipped):
        await runner.run()
        return (time.monotonic() - started) / 3600
