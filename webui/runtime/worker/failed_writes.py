"""What to tell those who were waiting for a write to the journal that failed."""

from contextlib import suppress
from typing import Final

from django.db import Error as DatabaseError
from django.db import IntegrityError, InterfaceError, OperationalError, connection

from webui.errors import EngineAway, Gone, Refusal, Unconfirmed
from webui.runtime.storage import journal

DATABASE_LOST: Final = "The database stopped answering during the write."
_REFUSED: Final = "The database refused the journal's write, so this was not carried out."
_OVERTAKEN: Final = "The room was moving to another worker, so this was not carried out. Try again."
_OVERTAKEN_OR_NOT: Final = "The room may have moved to another worker during the write."


async def outcome_of(write: journal.Write, error: Exception) -> tuple[Refusal, bool]:
    """The answer, and whether the database is at fault rather than a second writer.

    It says "not carried out" only if that is certain: a write can commit, yet report failure.
    """
    # A database server may yet finish a statement whose connection has broken.
    if connection.vendor == "sqlite" or not isinstance(error, OperationalError | InterfaceError):
        with suppress(DatabaseError):
            first = write.rows[0]
            found = await journal.short_query(journal.rows_of, write.key, first.seq - 1, first.seq)
            try:
                was_reset = write.key != await journal.short_query(journal.key_of, write.room)
            except Gone as gone:
                return gone, False
            if not found and not was_reset:
                return EngineAway(_REFUSED), True
            if found != [first]:
                return EngineAway(_OVERTAKEN), False
            if isinstance(error, IntegrityError):
                return Unconfirmed(_OVERTAKEN_OR_NOT), False
    return Unconfirmed(DATABASE_LOST), True
