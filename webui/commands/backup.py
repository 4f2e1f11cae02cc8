"""Saves a copy of the SQLite database. It is safe while rooms run."""

import os
import sqlite3
import sys
from argparse import ArgumentParser
from contextlib import closing
from pathlib import Path

from webui.commands import _setup


def main(argv: list[str]) -> int:
    parser = ArgumentParser("backup", description=__doc__)
    parser.add_argument("file", type=Path, metavar="FILE", help="the copy; it must not exist yet")
    _setup.add_data(parser)
    options = parser.parse_args(argv)
    connection = _setup.load("django.db", options).connection
    if connection.vendor != "sqlite":
        sys.exit("DATABASE_URL names a PostgreSQL database. Back that up with pg_dump.")
    source, copy = connection.settings_dict["NAME"], options.file.absolute()
    if not Path(source).exists():
        sys.exit(f"There is no database at {source}. Name its folder with --data.")
    if copy.exists():
        sys.exit(f"{copy} exists already. Choose another name.")
    try:
        with closing(sqlite3.connect(source)) as database:
            # One read, where SQLite's `.backup` starts again after every write.
            database.execute("VACUUM INTO CAST(? AS TEXT)", [os.fsencode(copy)])
    except sqlite3.Error as error:
        copy.unlink(missing_ok=True)
        sys.exit(f"Cannot save {copy}: {error}")
    print(f"Saved {copy}")
    return 0
