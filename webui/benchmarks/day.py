"""`bench day`: what a whole day in one room costs in memory and on disk, and its trades.csv."""

import asyncio
import gzip
import threading
import time
from argparse import Namespace
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from http.client import HTTPConnection
from typing import Final
from urllib.parse import urlsplit

import psutil
from django.conf import settings
from django.core.management import call_command
from django.urls import reverse

from webui.benchmarks.floor_page import floor_panels, time_views
from webui.benchmarks.playing import play
from webui.benchmarks.processes import Sandbox
from webui.benchmarks.visitor import Visitor
from webui.rooms.access import new_guest
from webui.rooms.models import Room, Seat
from webui.runtime.server import tune_interpreter
from webui.runtime.storage import journal
from webui.runtime.web import lifecycle

_MB: Final = 10**6
_DAY_COMMANDS: Final = 500_000
# The aims for a day of that many commands, in MB and seconds.
_AIMS: Final = {"memory": 500, "written": 3_000, "one download": 5, "all downloads": 60}


def main(options: Namespace) -> int:
    call_command("migrate", verbosity=0)
    teacher = lifecycle.seeded_room(new_guest("Instructor"), "Day")
    names = [f"Trainee {number + 1}" for number in range(options.people)]
    trainees = [lifecycle.add_seat(teacher.room, new_guest(x), "trainee", x) for x in names]
    # With X-ray off, no two people's files are the same.
    Room.objects.update(mood="busy", slow=False, xray=False)
    figures = _play(trainees, options.commands)
    with Sandbox("demo") as server, _peak_memory(psutil.Process(server.pid)) as peak:
        visitors = [Visitor.in_seat(seat, server.url) for seat in (teacher, *trainees)]
        figures |= _download(*visitors)
        started = time.perf_counter()
        visitors[0].request(reverse("classroom:delete", args=[teacher.room_id]), {})
        print(f"deleted in {time.perf_counter() - started:.1f} s")
        while journal.length(teacher.room.journal) and time.perf_counter() < started + 120:
            time.sleep(0.5)
        print(f"its history went in {time.perf_counter() - started:.0f} s, leaving {_on_disk()}")
    print(f"the server's peak memory meanwhile: {peak[0]:.0f} MB")
    figures["memory"] = max(figures["memory"], peak[0])
    missed = [name for name, figure in figures.items() if figure > _AIMS[name]]
    print(f"past the aim for {_DAY_COMMANDS:,} commands: {', '.join(missed) or 'nothing'}")
    return 1 if missed else 0


def _play(trainees: Sequence[Seat], commands: int) -> dict[str, float]:
    tune_interpreter()
    process = psutil.Process()
    memory, written = process.memory_info().rss / _MB, _written(process)
    with _peak_memory(process) as peak:
        hours = asyncio.run(play(trainees, commands))
    written = _written(process) - written
    print(f"{trainees[0].room.entries.count():,} commands in {hours:.1f} hours at 1×")
    print(f"memory: from {memory:.0f} MB to a peak of {peak[0]:.0f} MB")
    print(f"written: {f'{written:,.0f} MB' if written else 'not counted here'}, for {_on_disk()}")
    return {"memory": peak[0], "written": written}


def _download(teacher: Visitor, *trainees: Visitor) -> dict[str, float]:
    """Times the files while the room's bots go on, with the floor open."""
    (opened,) = asyncio.run(time_views(teacher, floor_panels(teacher), [None]))
    print(f"opened again from its snapshot in {opened:.1f} s")
    started = time.perf_counter()
    rows = _count_trades(teacher)
    one = time.perf_counter() - started
    print(f"trades.csv: {rows:,} rows in {one:.1f} s")
    with ThreadPoolExecutor(len(trainees)) as pool:
        started = time.perf_counter()
        fewest = min(pool.map(_count_trades, trainees))
        everyone = time.perf_counter() - started
    if fewest < rows:
        raise RuntimeError(f"A trainee's file has only {fewest:,} rows.")
    print(f"{len(trainees)} people's own trades.csv at once: {everyone:.1f} s")
    return {"one download": one, "all downloads": everyone}


def _count_trades(visitor: Visitor) -> int:
    connection = HTTPConnection(urlsplit(visitor.url).netloc, timeout=300)
    path = reverse("workbench:export", args=[visitor.room, "trades", "csv"])
    connection.request("GET", path, headers={**visitor.headers, "Accept-Encoding": "gzip"})
    response = connection.getresponse()
    if response.status != 200:
        raise RuntimeError(f"The download gave status {response.status}.")
    body = response.read()
    return (gzip.decompress(body) if response.getheader("Content-Encoding") else body).count(
        b"\n"
    ) - 1


def _written(process: psutil.Process) -> float:
    """The megabytes that a process has sent to the disk. macOS does not count them."""
    return process.io_counters().write_bytes / _MB if hasattr(process, "io_counters") else 0.0


def _on_disk() -> str:
    database, log = (settings.DATA_DIR / name for name in ("rooms.db", "rooms.db-wal"))
    sizes = [path.stat().st_size / _MB if path.exists() else 0 for path in (database, log)]
    return f"a database of {sizes[0]:.0f} MB and a log of {sizes[1]:.0f} MB"


@contextmanager
def _peak_memory(process: psutil.Process) -> Iterator[list[float]]:
    """Samples the megabytes resident in a process and its children, and keeps the greatest."""
    peak, over = [0.0], threading.Event()

    def sample() -> None:
        while True:
            with suppress(psutil.NoSuchProcess):
                family = (process, *process.children(recursive=True))
                peak[0] = max(peak[0], sum(each.memory_info().rss for each in family) / _MB)
            if over.wait(0.25):
                return

    thread = threading.Thread(target=sample)
    thread.start()
    try:
        yield peak
    finally:
        over.set()
        thread.join()
