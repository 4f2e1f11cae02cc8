"""What to tell those who were waiting for a write to the journal that failed."""

from contextlib import suppress
from typing import Final

from django.db import Error as DatabaseError
from django.db import IntegrityError, InterfaceError, OperationalError, connection

from webui.errors import EngineAway, Refusal, Unconfirmed
from webui.runtime.storage import journal

DATABASE_LOST: Final = "The database stopped answering during the write."
_REFUSED: Final = "The database refused the journal's write, so this was not carried out."
_OVERTAKEN: Final = "The room was moving to another worker, so this was not carried out. Try again."
_OVERTAKEN_OR_NOT: Final = "The room may have moved to another worker during the write."


async def outcome_of(
    room: str, rows: list[journal.JournalRow], error: Exception
) -> tuple[Refusal, bool]:
    """The answer, and whether the database is at fault rather than a second writer.

    It says "not carried out" only if that is certain: a write can commit, yet report failure.
    """
    # A database server may yet finish a statement whose connection has broken.
    if connection.vendor == "sqlite" or not isinstance(error, OperationalError | InterfaceError):
        with suppress(DatabaseError):
            found = await journal.short_query(journal.read, room, rows[0].seq - 1, rows[0].seq)
            if not found:
                return EngineAway(_REFUSED), True
            if found != rows[:1]:
                return EngineAway(_OVERTAKEN), False
            if isinstance(error, IntegrityError):
                return Unconfirmed(_OVERTAKEN_OR_NOT), False
    return Unconfirmed(DATABASE_LOST), True
