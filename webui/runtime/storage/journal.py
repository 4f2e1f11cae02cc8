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
from django.db.models import QuerySet

from exchange.model import events as e
from webui import database
from webui.errors import Gone
from webui.rooms.models import Room
from webui.runtime.models import Entry

P = ParamSpec("P")
T = TypeVar("T")

# Raise this if a line or a digest would come to mean something else, and keep reading the old.
# Format 1 was written before the rules in `exchange.corrections` were corrected.
FORMAT: Final = 2
# SQLite has one writer, and live rooms wait for it, so a long write goes in steps.
ROWS_AT_ONCE: Final = 2_000
# A writer that waits for SQLite's lock tries again within 25 ms, at first.
_PAUSE_SECONDS: Final = 0.03
DELETED: Final = "This room has been deleted."
_WITH_FACTS: Final = frozenset(
    (e.Traded, e.Rested, e.Cancelled, e.Routed, e.AwayFilled, e.LeggingPlaced, e.Rejected)
)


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
        if type(event) not in _WITH_FACTS:
            continue
        if isinstance(event, e.Traded):
            facts += ("traded", event.taker.order, event.maker.order, event.qty, event.price)
        elif isinstance(event, e.Rested):
            facts += ("rested", event.order, event.qty, event.price)
        elif isinstance(event, e.Cancelled):
            facts += ("cancelled", event.order, event.qty)
        elif isinstance(event, e.LeggingPlaced):
            facts += ("legging", event.order, event.instrument, event.qty, event.price)
        elif isinstance(event, e.Routed | e.AwayFilled):
            facts += ("away", event.order, event.exchange, event.qty, event.price)
        else:
            facts.append("rejected")
    return zlib.crc32(" ".join(map(str, facts)).encode()) if facts else 0


def key_of(room_id: str) -> str:
    """The key that a room's commands and snapshot are now stored under. A reset changes it."""
    if (key := Room.objects.filter(pk=room_id).values_list("journal", flat=True).first()) is None:
        raise Gone(DELETED)
    return key


def entries(key: str, after: int = 0, upto: int | None = None) -> QuerySet[Entry]:
    found = Entry.objects.filter(room_id=key, seq__gt=after).order_by("seq")
    return found if upto is None else found.filter(seq__lte=upto)


def length(key: str) -> int:
    return entries(key).values_list("seq", flat=True).last() or 0


def rows_of(key: str, after: int = 0, upto: int | None = None) -> list[JournalRow]:
    return list(map(JournalRow._make, entries(key, after, upto).values_list(*JournalRow._fields)))


def read(room_id: str, after: int = 0, upto: int | None = None) -> list[JournalRow]:
    return rows_of(key_of(room_id), after, upto)


def journal_lines(room_id: str, upto: int | None = None) -> list[str]:
    return list(entries(key_of(room_id), upto=upto).values_list("line", flat=True))


class Write(NamedTuple):
    """Rows for the end of a room's journal, with the key that the writer believes it to have."""

    room: str
    key: str
    rows: Sequence[JournalRow]


def append(writes: Sequence[Write]) -> None:
    """Inserts all of these or none. It uses raw SQL, which is faster.

    The first row of each looks its key up. If the room has since been reset or deleted, that gives
    null, and so an `IntegrityError`.
    """
    columns = ", ".join(map(connection.ops.quote_name, ("room_id", *JournalRow._fields)))
    insert = f"INSERT INTO {Entry._meta.db_table} ({columns}) VALUES "
    on_sqlite, marks = connection.vendor == "sqlite", ", %s" * len(JournalRow._fields)
    lookup = f"SELECT journal FROM {Room._meta.db_table} WHERE id = %s AND journal = %s"
    checked, plain = f"(({lookup}{'' if on_sqlite else ' FOR KEY SHARE'}){marks})", f"(%s{marks})"
    firsts = [(room, key, *rows[0]) for room, key, rows in writes]
    others = [(key, *row) for _, key, rows in writes for row in rows[1:]]
    with connection.cursor() as cursor:
        if on_sqlite:
            with transaction.atomic(savepoint=False):
                cursor.executemany(insert + checked, firsts)
                cursor.executemany(insert + plain, others)
        else:
            # One statement: a worker that froze inside a transaction would block its successor.
            values = ", ".join([checked] * len(firsts) + [plain] * len(others))
            cursor.execute(insert + values, [*chain(*firsts, *others)])


def give_way() -> None:
    """Pauses between the steps of a long write, for longer than a waiting writer sleeps."""
    if connection.vendor == "sqlite":
        time.sleep(_PAUSE_SECONDS)


_Queued = tuple[Write, Future[None]]


class Writer:
    """The thread that commits to the journal. Rows that arrive during a commit share the next."""

    def __init__(self) -> None:
        self._queue: queue.SimpleQueue[_Queued] = queue.SimpleQueue()
        threading.Thread(target=self._run, name="journal", daemon=True).start()

    async def commit(self, write: Write) -> None:
        done: Future[None] = Future()
        done.set_running_or_notify_cancel()
        self._queue.put((write, done))
        await asyncio.wrap_future(done)

    def _run(self) -> None:
        while True:
            batch = [self._queue.get()]
            while not self._queue.empty():
                batch.append(self._queue.get())
            self._write(batch)
            database.release_remote()

    def _write(self, batch: list[_Queued]) -> None:
        try:
            append([write for write, _ in batch])
        except Exception as error:
            connection.close()
            if len(batch) == 1:
                batch[0][1].set_exception(error)
                return
            # One room's trouble must not become another's.
            for queued in batch:
                self._write([queued])
        else:
            for _, done in batch:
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
