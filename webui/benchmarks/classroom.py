"""`bench classroom`: how long an order takes from its POST to the frame of the last watcher."""

import asyncio
import json
import random
import re
import sys
import time
from argparse import Namespace
from bisect import bisect_left
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass, field
from math import inf
from typing import Final, NamedTuple

import psutil
from django.core.management import call_command
from django.urls import reverse

from exchange.bots import HOME_SERIES
from exchange.model.prices import dollars
from webui.benchmarks.floor_page import floor_panels
from webui.benchmarks.processes import Redis, Sandbox, find_redis
from webui.benchmarks.visitor import Visitor
from webui.rooms.access import new_guest
from webui.rooms.models import Room, Seat
from webui.runtime.models import Entry
from webui.runtime.web import lifecycle
from webui.runtime.web.hub import WINDOW

_FRAME: Final = re.compile(
    rb'{"type":"frame","n":(\d+),"full":\w+,"state":{"seq":(\d+).*?"drawn":(\d+)'
)
_ACK_EVERY: Final = WINDOW // 2  # as the page does
_SETTLE_SECONDS: Final = 3


@dataclass(slots=True)
class Watcher:
    """One socket on the floor, which records when each frame arrives."""

    visitor: Visitor
    panels: list[str]
    seqs: list[int] = field(default_factory=list)
    drawn: list[int] = field(default_factory=list)
    times: list[float] = field(default_factory=list)
    size: int = 0
    gaps: int = 0

    async def watch(self, joined: asyncio.Event) -> None:
        wanted = {"type": "watch", "panels": self.panels, "series": HOME_SERIES, "patches": True}
        try:
            async with self.visitor.socket() as socket:
                await socket.send(json.dumps(wanted))
                while True:
                    message = await socket.recv(decode=False)
                    if frame := _FRAME.match(message):
                        self.times.append(time.perf_counter())
                        self.seqs.append(int(frame[2]))
                        self.size += len(message)
                        self.gaps += int(frame[1]) != len(self.seqs)
                        self.drawn.append(int(frame[3]))
                        if int(frame[1]) % _ACK_EVERY == 0:
                            await socket.send(f'{{"type":"ack","n":{int(frame[1])}}}')
                        joined.set()
                    elif b'"error"' in message:
                        sys.exit(message.decode())
        finally:
            joined.set()

    def times_seen(self, seq: int) -> tuple[float, float]:
        """When a frame first showed that command, and when one said that every panel did."""
        times = [*self.times, inf]
        return times[bisect_left(self.seqs, seq)], times[bisect_left(self.drawn, seq)]


class SentOrder(NamedTuple):
    client_id: str
    at: float


def main(options: Namespace) -> int:
    call_command("migrate", verbosity=0)
    seats = _make_seats(options)
    with ExitStack() as stack:
        servers = _start_servers(stack, redis=options.redis)
        visitors = [Visitor.in_seat(seat, servers[0].url) for seat in seats]
        panels = floor_panels(visitors[-1])
        print(f"panels: {', '.join(panels)}")
        watchers = [Watcher(visitor, panels) for visitor in visitors]
        processes = [psutil.Process(server.pid) for server in servers]
        sent, load = asyncio.run(_run(watchers, options, processes))
        for server in servers:
            if "Traceback" in server.output:
                print(server.output, file=sys.stderr)
    return _report(watchers, sent, load, options)


def _make_seats(options: Namespace) -> list[Seat]:
    people = [new_guest(f"Trainee {number + 1}") for number in range(options.sockets)]
    if options.practice:
        seats = [lifecycle.practice_room(person) for person in people]
    else:
        room = lifecycle.seeded_room(people[0], "Class").room
        seats = [room.seats.get()]
        seats += [lifecycle.add_seat(room, each, "trainee", each.first_name) for each in people[1:]]
    Room.objects.update(mood="busy", slow=False, xray=not options.member_view)
    return seats


def _start_servers(stack: ExitStack, *, redis: bool) -> list[Sandbox]:
    if not redis:
        return [stack.enter_context(Sandbox("demo"))]
    program = find_redis() or sys.exit("--redis needs redis-server or valkey-server on the PATH.")
    env = {"REDIS_URL": stack.enter_context(Redis(program)).url}
    return [stack.enter_context(Sandbox(command, env=env)) for command in ("web", "worker")]


async def _run(
    watchers: list[Watcher], options: Namespace, processes: list[psutil.Process]
) -> tuple[list[SentOrder], float]:
    tasks = []
    for first in range(0, len(watchers), 25):
        joined = [asyncio.Event() for _ in watchers[first : first + 25]]
        tasks += [asyncio.create_task(watchers[first + i].watch(e)) for i, e in enumerate(joined)]
        await asyncio.gather(*(each.wait() for each in joined))
    await asyncio.sleep(_SETTLE_SECONDS)
    rng, posts = random.Random(1), []
    for process in processes:
        process.cpu_percent()
    with ThreadPoolExecutor(32) as pool:
        # Orders go at random times, and do not wait for one another: a stall counts in full.
        for number in range(options.seconds * options.rate):
            await asyncio.sleep(rng.expovariate(options.rate))
            visitor = rng.choice(watchers).visitor
            posts.append(asyncio.wrap_future(pool.submit(_post_order, visitor, number)))
        sent = await asyncio.gather(*posts)
    load = sum(process.cpu_percent() for process in processes)
    await asyncio.sleep(_SETTLE_SECONDS)
    for task in tasks:
        task.cancel()
    await asyncio.gather(*tasks, return_exceptions=True)
    return sent, load


def _post_order(visitor: Visitor, number: int) -> SentOrder:
    """Posts an order in the series that everyone watches. Half trade at once, and half rest."""
    form = {
        "client_id": f"bench-{number}",
        "series": HOME_SERIES,
        "side": "sell" if number % 4 == 1 else "buy",
        "qty": 1 + number % 5,
        "type": "market" if number % 2 else "limit",
        "price": dollars(100 + 5 * (number % 20)),
        "capacity": "customer",
    }
    path = reverse("floor:order", args=[visitor.room])
    sent = SentOrder(f"bench-{number}", time.perf_counter())
    visitor.request(path, form)
    return sent


def _report(watchers: list[Watcher], sent: list[SentOrder], load: float, options: Namespace) -> int:
    entries = {e.client_id: e for e in Entry.objects.filter(client_id__startswith="bench-")}
    waits, personal_waits, lost = [], [], sum(watcher.gaps for watcher in watchers)
    for order in sent:
        entry = entries.get(order.client_id)
        seen = [
            w.times_seen(entry.seq) for w in watchers if entry and w.visitor.room == entry.room_id
        ]
        if (last := max((first for first, _ in seen), default=inf)) == inf:
            lost += 1
        else:
            waits.append(last - order.at)
            personal_waits.append(max(whole for _, whole in seen) - order.at)
    rooms = options.sockets if options.practice else 1
    frames = sum(len(watcher.seqs) for watcher in watchers)
    print(
        f"{options.sockets} sockets, {rooms} room{'s' * (rooms > 1)} with busy bots, "
        f"{'Redis' if options.redis else 'one process'}, {len(sent)} orders"
    )
    print(f"frames: {frames:,}, of {sum(w.size for w in watchers) // max(frames, 1):,} bytes each")
    print(f"server load: {load:.0f}% of a core")
    if waits:
        print(f"p50: {_percentile(waits, 50)}\np99: {_percentile(waits, 99)}")
        print(
            "until every bystander's personal panels follow, at most: "
            f"p50 {_percentile(personal_waits, 50)}, p99 {_percentile(personal_waits, 99)}"
        )
    print(f"lost: {lost}")
    return 1 if lost else 0


def _percentile(seconds: list[float], percent: int) -> str:
    return f"{1000 * sorted(seconds)[-(-percent * len(seconds) // 100) - 1]:.0f} ms"
