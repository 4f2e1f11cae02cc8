"""A database written by version 1.0, which every later version must open. Never regenerate it."""

import sqlite3
from contextlib import closing
from pathlib import Path

from tests.runtime.remote import control, follow_link, watching
from tests.support.rooms import send

# The room was left in the middle of a PIM, which one step then ends.
AS_LEFT = """
expect fills b1 10@0.90 10@0.95
expect status b1 cancelled 10 by 714(b)(1)(ii)
expect status o1 resting 3
expect legging P55 buy 10@5.10
expect state C60 halted
expect status p1 exposed 50
"""
AFTER_THE_STEP = "expect fills p1 50@2.04\nexpect fills r1 50@2.04"


def test_the_stored_room_opens_as_it_was_left(tmp_path, start_server):
    (tmp_path / "data").mkdir()
    with closing(sqlite3.connect(tmp_path / "data" / "rooms.db")) as database:
        database.executescript(Path(__file__).with_name("stored_room.sql").read_text("utf-8"))
    teacher = follow_link(start_server().announced)
    with watching(teacher) as screen:
        state = screen.until(bool)["state"]
    assert (state["name"], state["notices"]) == ("Stored room", [])
    assert [check["failure"] for check in send(teacher, AS_LEFT)[1]["checks"]] == [""] * 6
    control(teacher, step=1)
    assert [check["failure"] for check in send(teacher, AFTER_THE_STEP)[1]["checks"]] == [""] * 2
