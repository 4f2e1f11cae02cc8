"""`bench room`: how long a long room takes to open, and to rewind, as a browser sees it."""

import asyncio
import random
import time
from argparse import Namespace
from collections.abc import Iterator
from itertools import islice
from statistics import median
from typing import Final

from django.core.management import call_command
from django.urls import reverse

from exchange.bots import HOME_MEMBER, HOME_SERIES, Bots, seeded_market
from exchange.model.commands import Command, Wait
from exchange.scenario.session import Session
from webui.benchmarks.floor_page import floor_panels, time_views
from webui.benchmarks.processes import Sandbox
from webui.benchmarks.visitor import Visitor
from webui.rooms.access import new_guest
from webui.runtime.models import Snapshot
from webui.runtime.storage import loading, snapshots
from webui.runtime.web import lifecycle

_REWINDS: Final = 40


def main(options: Namespace) -> int:
    call_command("migrate", verbosity=0)
    script = islice(busy_market(), options.commands)
    seat = lifecycle.create_room(
        new_guest("Instructor"), "Long", script, paused=True, member=HOME_MEMBER
    )
    last = seat.room.start
    # The worst case: the server was killed just before it would have saved a snapshot.
    behind = min(snapshots.WORTH_SAVING - 1, last - 1)
    timeline = loading.open_timeline(seat.room_id)
    timeline.truncate(last - behind)
    snapshots.store(seat.room_id, timeline.replay_state())
    print(f"{last:,} commands, with the snapshot {behind:,} behind")
    points = random.Random(1).choices(range(last), k=_REWINDS)
    with Sandbox("demo") as server:
        # Another room's page, as asking for this one's would open it before the timing starts.
        panels = floor_panels(Visitor.in_seat(lifecycle.practice_room(seat.user), server.url))
        visitor = Visitor.in_seat(seat, server.url)
        opened, *rewinds = asyncio.run(time_views(visitor, panels, [None, *points]))
    print(f"open: {opened:.2f} s")
    print(f"rewind: median {median(rewinds):.2f} s, slowest of {_REWINDS} {max(rewinds):.2f} s")
    Snapshot.objects.all().delete()
    with Sandbox("demo") as server:
        neighbour = Visitor.in_seat(lifecycle.practice_room(seat.user), server.url)
        _time_order(neighbour)
        opened, waits = asyncio.run(
            _open_beside(Visitor.in_seat(seat, server.url), panels, neighbour)
        )
    print(f"open with no snapshot, as after an upgrade: {opened:.1f} s")
    print(f"the slowest of {len(waits)} orders in another room meanwhile: {max(waits):.2f} s")
    return 0


async def _open_beside(
    visitor: Visitor, panels: list[str], neighbour: Visitor
) -> tuple[float, list[float]]:
    """The seconds until the room shows, and those of each order sent in another room meanwhile."""
    opening, waits = asyncio.create_task(time_views(visitor, panels, [None])), []
    while not opening.done():
        waits.append(await asyncio.to_thread(_time_order, neighbour))
        await asyncio.wait([opening], timeout=0.5)
    return opening.result()[0], waits


def _time_order(visitor: Visitor) -> float:
    form = {
        "series": HOME_SERIES,
        "side": "buy",
        "qty": 1,
        "type": "market",
        "capacity": "customer",
    }
    started = time.perf_counter()
    answer = visitor.request(reverse("floor:order", args=[visitor.room]), form)
    if answer.status != 200:
        raise RuntimeError(f"An order gave status {answer.status}.")
    return time.perf_counter() - started


def busy_market() -> Iterator[Command]:
    session = Session()
    for command in seeded_market():
        session.run(command)
        yield command
    bots = Bots(session)
    bots.mood, bots.watched = "busy", {HOME_SERIES}
    while True:
        session.run(wait := Wait(max((bots.next_due or 0) - session.market.now, 1)))
        yield wait
        for command in bots.act():
            session.run(command)
            yield command
