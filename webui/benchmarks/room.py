"""`bench room`: how long a long room takes to open, and to rewind, as a browser sees it."""

import asyncio
import json
import random
import time
from argparse import Namespace
from collections.abc import Iterator
from itertools import islice
from statistics import median
from typing import Final

from django.core.management import call_command

from exchange.bots import HOME_MEMBER, HOME_SERIES, Bots, seeded_market
from exchange.model.commands import Command, Wait
from exchange.scenario.session import Session
from webui.benchmarks.floor_page import floor_panels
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
        opened, *rewinds = asyncio.run(_time_views(visitor, panels, [None, *points]))
    print(f"open: {opened:.2f} s")
    print(f"rewind: median {median(rewinds):.2f} s, slowest of {_REWINDS} {max(rewinds):.2f} s")
    Snapshot.objects.all().delete()
    started = time.process_time()
    loading.open_timeline(seat.room_id)
    print(f"replay with no snapshot, as after an upgrade: {time.process_time() - started:.1f} s")
    return 0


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


async def _time_views(visitor: Visitor, panels: list[str], points: list[int | None]) -> list[float]:
    """Seconds from asking for each point to the frame that shows the whole floor there."""
    taken = []
    async with visitor.socket() as socket:
        for at in points:
            started = time.perf_counter()
            wanted = {"type": "watch", "panels": panels, "series": HOME_SERIES, "at": at}
            await socket.send(json.dumps(wanted))
            async for text in socket:
                if (frame := json.loads(text))["type"] == "frame":
                    await socket.send(json.dumps({"type": "ack", "n": frame["n"]}))
                    if frame["full"] and frame["you"]["at"] == at:
                        break
            taken.append(time.perf_counter() - started)
    return taken
