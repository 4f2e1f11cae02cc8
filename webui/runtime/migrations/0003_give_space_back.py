"""Makes SQLite give the space of deleted rows back. Turning that on rewrites the file once."""

import logging
from typing import Any

from django.db import OperationalError, migrations

log = logging.getLogger(__name__)


def turn_on_auto_vacuum(apps: Any, schema_editor: Any) -> None:
    if schema_editor.connection.vendor != "sqlite":
        return
    try:
        with schema_editor.connection.cursor() as cursor:
            cursor.execute("PRAGMA auto_vacuum=FULL")
            cursor.execute("VACUUM")
            cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    except OperationalError as error:
        # A disk too full for a second copy must not keep the rooms from opening.
        log.warning("The database will reuse the space of deleted rooms, but not shrink: %s", error)


class Migration(migrations.Migration):
    atomic = False
    dependencies = [("runtime", "0002_snapshot_parts")]
    operations = [migrations.RunPython(turn_on_auto_vacuum, migrations.RunPython.noop)]
