"""Databases written by version 1.0, which every later version must open. Never regenerate them."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

from tests.runtime.remote import control, follow_link, session_in, watching
from tests.support.rooms import send
from webui.benchmarks.visitor import Visitor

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


def restore(name, folder):
    (folder / "data").mkdir()
    with closing(sqlite3.connect(folder / "data" / "rooms.db")) as database:
        database.executescript(Path(__file__).with_name(name).read_text("utf-8"))


def come_back(url, link):
    answer = Visitor(url, "", "").request(f"/back/{link}/", {})
    return Visitor(url, "nnnv4bx4nj", session_in(answer))


def test_the_stored_room_opens_as_it_was_left(tmp_path, start_server):
    restore("stored_room.sql", tmp_path)
    teacher = follow_link(start_server().announced)
    with watching(teacher) as screen:
        state = screen.until(bool)["state"]
    assert (state["name"], state["notices"]) == ("Stored room", [])
    assert [check["failure"] for check in send(teacher, AS_LEFT)[1]["checks"]] == [""] * 6
    control(teacher, step=1)
    assert [check["failure"] for check in send(teacher, AFTER_THE_STEP)[1]["checks"]] == [""] * 2


def test_all_that_a_stored_class_kept_is_still_there(tmp_path, start_server, monkeypatch):
    restore("stored_class.sql", tmp_path)
    monkeypatch.setenv("SECRET_KEY", "only-for-the-stored-class")
    url = start_server().url
    teacher = come_back(url, "1139562cbe8a08e9-82aca98d55647b2aae13559f")
    trainee = come_back(url, "ea676ca3b109c31a-f8d4373146c98afa9e95fcfa")
    for visitor, path, text in (
        (teacher, "/compare/saved/67b7f9746076362a/", "20 more filled"),
        (teacher, "/scenarios/saved/1/", "expect state C50 halted"),
        (teacher, "/lessons/write/1/", "lesson Customers go first"),
        (teacher, "/rooms/nnnv4bx4nj/class/progress/", "Who gets what?"),
        (trainee, "/rooms/pv796wx3kk/", "You said: 8"),
    ):
        assert text in visitor.request(path).text, path

    # This room's journal is 316 commands from the simulation, before all five filings.
    script = Visitor(url, "", "")
    script.headers = {"Authorization": "Bearer ise_stored-for-a-test"}
    assert json.loads(script.request("/api/v1/rooms/nnnv4bx4nj").text)["seq"] >= 316
