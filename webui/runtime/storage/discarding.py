"""Deletes the journal and snapshot of a room that has gone, a little at a time."""

import logging
import threading
from collections.abc import Callable
from functools import partial

from django.db import Error as DatabaseError
from django.db import connection, transaction
from django.db.models.signals import post_delete

from webui.rooms.models import Room
from webui.runtime.models import Entry, Snapshot, SnapshotPart
from webui.runtime.storage import journal, snapshots

log = logging.getLogger(__name__)

# Two at once would leave no gap for other rooms' writes.
_one_at_a_time = threading.Lock()


def connect() -> None:
    post_delete.connect(_room_deleted, Room)


def _room_deleted(instance: Room, **_: object) -> None:
    transaction.on_commit(partial(_discard_soon, instance.journal), robust=True)


def _discard_soon(key: str) -> None:
    if journal.length(key) > journal.ROWS_AT_ONCE:
        _in_background(partial(_discard, key))
    else:
        _discard(key)


def finish_interrupted() -> None:
    """Starts to delete what a process that stopped part of the way has left."""
    _in_background(_discard_unowned)


def _discard_unowned() -> None:
    for model in (Entry, SnapshotPart, Snapshot):
        keys = {*model.objects.values_list("room_id", flat=True).distinct()}
        # A room is made before its rows, so the rooms are read after them.
        for key in keys - {*Room.objects.values_list("journal", flat=True)}:
            _discard(key)


def _discard(key: str) -> None:
    # The deleted instance may date from before a reset, when the archive took its key.
    if Room.objects.filter(journal=key).exists():
        return
    Snapshot.objects.filter(room_id=key).delete()
    snapshots.discard_parts(key)
    # From the end, so that SQLite has few pages to move as the file shrinks.
    for after in reversed(range(0, journal.length(key), journal.ROWS_AT_ONCE)):
        journal.entries(key, after).delete()
        if after:
            journal.give_way()
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA wal_checkpoint(PASSIVE)")  # only then does the file shrink


def _in_background(work: Callable[[], None]) -> None:
    def run() -> None:
        try:
            with _one_at_a_time:
                work()
        except DatabaseError as error:
            log.warning("A deleted room's history is kept until the next start: %s", error)
        finally:
            connection.close()

    threading.Thread(target=run, name="discarding", daemon=True).start()
