"""The journal: every command of every room, committed before it is acknowledged."""

import asyncio
import queue
import threading
import time
import zlib
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import chain
from typing import Final, NamedTuple, ParamSpec, TypeVar

from django.db import connection, transaction

from exchange.model import events as e
from webui import database
from webui.runtime.models import Entry

P = ParamSpec("P")
T = TypeVar("T")

# Raise this if a line or a digest would come to mean something else, and keep reading the old.
# Format 1 was written before the rules in `exchange.corrections` were corrected.
FORMAT: Final = 2
_PAUSE_SECONDS: Final = 0.005
_NO_FACTS: Final = frozenset((e.Quoted, e.Noted, e.Accepted))  # and they are most of all events


class JournalRow(NamedTuple):
    """One journal entry, as a plain tuple."""

    seq: int
    line: str
    digest: int
    sender: str = ""
    seat: int | None = None
    client_id: str = ""
    format: int = FORMAT


def digest(events: Iterable[e.Event]) -> int:
    """A checksum of what became of orders. Explaining an outcome differently does not change it."""
    facts: list[object] = []
    for event in events:
        if type(event) in _NO_FACTS:
            continue
        if isinstance(event, e.Traded):
            facts += ("traded", event.taker.order, event.maker.order, event.qty, event.price)
        elif isinstance(event, e.Rested):
            facts += ("rested", event.order, event.qty, event.price)
        elif isinstance(event, e.Cancelled):
            facts += ("cancelled", event.order, event.qty)
        elif isinstance(event, e.Routed | e.AwayFilled):
            facts += ("away", event.order, event.exchange, event.qty, event.price)
        elif isinstance(event, e.LeggingPlaced):
            facts += ("legging", event.order, event.instrument, event.qty, event.price)
        elif isinstance(event, e.Rejected):
            facts.append("rejected")
    return zlib.crc32(" ".join(map(str, facts)).encode())


def journal_lines(room_id: str, upto: int | None = None) -> list[str]:
    entries = Entry.objects.filter(room_id=room_id).order_by("seq")
    if upto is not None:
        entries = entries.filter(seq__lte=upto)
    return list(entries.values_list("line", flat=True))


def read(room_id: str, after: int = 0, upto: int | None = None) -> list[JournalRow]:
    entries = Entry.objects.filter(room_id=room_id, seq__gt=after).order_by("seq")
    if upto is not None:
        entries = entries.filter(seq__lte=upto)
    return list(map(JournalRow._make, entries.values_list(*JournalRow._fields)))


def append(rows: Sequence[tuple[str, JournalRow]]) -> None:
    """Inserts all of these (room, row) pairs or none. It uses raw SQL, which is faster."""
    columns = ", ".join(map(connection.ops.quote_name, ("room_id", *JournalRow._fields)))
    insert = f"INSERT INTO {Entry._meta.db_table} ({columns}) VALUES "
    marks = f"({', '.join(['%s'] * (1 + len(JournalRow._fields)))})"
    values = [(room_id, *row) for room_id, row in rows]
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            with transaction.atomic(savepoint=False):
                cursor.executemany(insert + marks, values)
        else:
            # One statement: a worker that froze inside a transaction would block its successor.
            cursor.execute(insert + ", ".join([marks] * len(values)), [*chain(*values)])


def give_way() -> None:
    """Pauses between the steps of a long write. SQLite's waiting writers only poll for the lock."""
    time.sleep(_PAUSE_SECONDS)


_Write = tuple[str, Sequence[JournalRow], Future[None]]


class Writer:
    """The thread that commits to the journal. Rows that arrive during a commit share the next."""

    def __init__(self) -> None:
        self._queue: queue.SimpleQueue[_Write] = queue.SimpleQueue()
        threading.Thread(target=self._run, name="journal", daemon=True).start()

    async def commit(self, room_id: str, rows: Sequence[JournalRow]) -> None:
        done: Future[None] = Future()
        done.set_running_or_notify_cancel()
        self._queue.put((room_id, rows, done))
        await asyncio.wrap_future(done)

    def _run(self) -> None:
        while True:
            batch = [self._queue.get()]
            while not self._queue.empty():
                batch.append(self._queue.get())
            self._write(batch)
            database.release_remote()

    def _write(self, batch: list[_Write]) -> None:
        try:
            append([(room_id, row) for room_id, rows, _ in batch for row in rows])
        except Exception as error:
            connection.close()
            if len(batch) == 1:
                batch[0][2].set_exception(error)
                return
            # One room's trouble must not become another's.
            for write in batch:
                self._write([write])
        else:
            for _, _, done in batch:
                done.set_result(None)


_reader: Final = ThreadPoolExecutor(1, "database")


async def short_query(work: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
    """Runs a short piece of database work off the loop, on a connection that stays open."""

    def run() -> T:
        try:
            return work(*args, **kwargs)
        except Exception:
            connection.close()
            raise
        finally:
            database.release_remote()

    return await asyncio.wrap_future(_reader.submit(run))


async def long_query(work: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
    """Runs long database work on a thread and connection of its own."""

    def run() -> T:
        try:
            return work(*args, **kwargs)
        finally:
            connection.close()

    # Not the loop's own few threads, which long rooms that open together would use up.
    thread = ThreadPoolExecutor(1, "long query")
    try:
        return await asyncio.wrap_future(thread.submit(run))
    finally:
        thread.shutdown(wait=False)
