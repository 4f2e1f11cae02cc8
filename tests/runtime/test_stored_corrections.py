"""What version 1.0 stored and a corrected rule now changes. Never regenerate the fixtures."""

import json
import re
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests.floor.reading import words
from tests.runtime.remote import another_room, watching
from tests.runtime.test_stored_room import come_back, restore
from tests.support.rooms import send
from webui.benchmarks.processes import Sandbox
from webui.benchmarks.visitor import Visitor
from webui.runtime.storage.journal import JournalRow
from webui.runtime.storage.timeline import Timeline

TEACHER = "75fec4079636e92a-cbdcf3bf97d9e18d61cef8a6"
BLOCK_ROOM, PIM_ROOM = "4vc3qnkwnt", "kx67gkpnn4"
# The command at which the old rule and the new one part, and the rule.
PARTINGS = {
    "block-by-any-member": ("block k1", "716(c)"),
    "market-order-in-a-halt": ("order s1", "702(d)(2)"),
    "range-on-receipt": ("order s1", "714(b)(1)"),
    "own-interest-that-gets-nothing": ("order s1", "804.03"),
    "risk-percent-after-a-requote": ("order s2", "804(g)(1)"),
    "cancel-while-routed": ("cancel s1", "1903(f)"),
    "several-auctions": ("facilitate f1", "716"),
    "least-price": ("order c1", "722(a)"),
    "changing-an-exposed-complex-order": ("modify c1", "722(b)(3)(iii)"),
    "legging-order-returns": ("wait 1s", "O3.7(k)(3)"),
    "old-price-levels-count-legs": ("order c1", "714(b)(1)"),
    "directed-all-or-none": ("release d1", "811(e)"),
    "directed-market-maker-last": ("release d1", "811(e)(1)"),
    "guarantee-outlasts-routing": ("wait 1s", "811(d)"),
    "pim-worse-than-the-guarantee": ("pim a1", "811(d)"),
    "quote-width-at-nine-months": ("quote MM2", "803(b)(4)"),
    "who-must-quote": ("review-quoting", "804(e)"),
}


def stored_journal(name, journal_format=1):
    text = Path(__file__).with_name("stored_journals.txt").read_text("utf-8")
    lines = text.split(f"[{name}]\n")[1].split("\n\n")[0].splitlines()
    pairs = (line.split(" ", 1) for line in lines)
    return [
        JournalRow(seq, line, int(digest), format=journal_format)
        for seq, (digest, line) in enumerate(pairs, 1)
    ]


def replayed(rows):
    timeline = Timeline()
    timeline.replay(rows)
    return timeline


@pytest.mark.parametrize("name", PARTINGS)
def test_a_changed_replay_names_its_first_command_and_its_rule(name):
    rows, (command, rule) = stored_journal(name), PARTINGS[name]
    difference = replayed(rows).difference
    assert rows[difference.seq - 1].line.startswith(command)
    assert difference.rule == rule
    assert replayed(rows[: difference.seq - 1]).difference is None


def test_a_journal_written_after_the_corrections_is_not_blamed_on_them():
    assert replayed(stored_journal("quote-width-at-nine-months", 2)).difference is None
    assert replayed(stored_journal("block-by-any-member", 2)).difference.rule == ""


@pytest.fixture
def reopen(tmp_path, monkeypatch):
    """`with reopen(room) as teacher` runs a server on the stored data."""
    restore("stored_corrections.sql", tmp_path)
    monkeypatch.setenv("SECRET_KEY", "only-for-the-stored-class")
    return lambda: Sandbox("demo", "--data", str(tmp_path / "data"))


def teacher_in(server, room):
    return Visitor(server.url, room, come_back(server.url, TEACHER).session)


def notices(visitor):
    with watching(visitor) as screen:
        return screen.until(bool)["state"]["notices"]


def holds(visitor, text):
    status, receipt = send(visitor, text)
    assert status == 200, receipt
    assert [check["failure"] for check in receipt["checks"] if not check["met"]] == []


def entries(tmp_path):
    with closing(sqlite3.connect(tmp_path / "data" / "rooms.db")) as database:
        return database.execute("SELECT * FROM runtime_entry ORDER BY id").fetchall()


@pytest.mark.slow
def test_changed_rooms_say_so_and_go_on_trading_over_two_reopenings(tmp_path, reopen):
    stored = entries(tmp_path)
    with reopen() as server:
        block, pim = teacher_in(server, BLOCK_ROOM), teacher_in(server, PIM_ROOM)
        (said,) = first = notices(block)
        assert "first differs at command 72, under Rule 716(c)" in said
        # The Block now runs, and takes the bid that s1 took 5 of.
        holds(block, "expect fills k1 20@2.00\nexpect status s1 resting 5")
        holds(block, "order n1 BRK2 buy 2 P50 2.00\nexpect fills n1 2@2.00")

        # The PIM is now rejected, so its response, its counter-side and its trade are all gone.
        assert "first differs at command 73, under Rule 811(d)" in notices(pim)[0]
        holds(pim, "expect status a1 rejected by 811(d)\nexpect status b1 resting 3")
        holds(pim, "order n1 BRK sell 1 C50 1.00\nexpect fills n1 1@1.00")
        recording = pim.request(f"/rooms/{PIM_ROOM}/bench/record/")
        assert (recording.status, "expect rejected by 811(d)" in recording.text) == (200, True)
    with reopen() as server:
        block, pim = teacher_in(server, BLOCK_ROOM), teacher_in(server, PIM_ROOM)
        assert notices(block) == first
        holds(block, "order n2 BRK2 buy 9 P50 2.00\nexpect fills n2 3@2.00")
        holds(pim, "order n2 BRK sell 9 C50 1.00\nexpect fills n2 2@1.00")
    assert entries(tmp_path)[: len(stored)] == stored


@pytest.mark.slow
def test_an_old_room_gains_no_protection_by_a_branch_or_a_reset(reopen):
    # With strategy protection on, a vertical five dollars wide could not be bid 9.00.
    too_dear = "order n1 BRK buy 1 CALLS 9.00\nexpect accepted"
    with reopen() as server:
        teacher = teacher_in(server, BLOCK_ROOM)
        holds(another_room(teacher), too_dear)
        early = teacher.request(f"/rooms/{BLOCK_ROOM}/branch/", {"at": 70}).headers["Location"]
        branch = teacher_in(server, early.split("/")[2])
        assert json.loads(branch.request(f"/api/v1/rooms/{branch.room}").text)["seq"] == 70
        assert notices(branch) == []
        assert teacher.request(f"/rooms/{BLOCK_ROOM}/reset/", {}).status == 302
        holds(teacher, too_dear)
        assert notices(teacher) == []


@pytest.mark.slow
def test_a_contradicted_comparison_says_so_at_the_line(reopen):
    with reopen() as server:
        teacher = teacher_in(server, BLOCK_ROOM)
        for key, line, rule, command in (
            ("aedd40f71e3079ad", 4, "716(c)", "block k1 MM2 sell 75 P50 2.00"),
            ("df6f054f789a59d0", 73, "811(d)", "pim a1 MM2 sell 10 P50 1.97 from=d1"),
        ):
            for _ in range(2):
                page = teacher.request(f"/compare/saved/{key}/").text
                assert f"first changes at line {line} : {command}" in words(page)
                at_line = words(re.search(rf'id="line-{line}".*?</details>', page, re.S)[0])
                assert "A corrected rule changes this line" in at_line and rule in at_line
            assert command in teacher.request(f"/compare/saved/{key}/file/").text
            assert teacher.request(f"/compare/?like={key}").status == 200
        assert "corrected" not in teacher.request("/compare/saved/b5c94db3e0b161c3/").text
