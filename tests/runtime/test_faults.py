"""Faults in the all-in-one server, as a real process."""

import sqlite3
from contextlib import ExitStack, closing
from pathlib import Path

import psutil
import pytest

from exchange.bots import HOME_SERIES
from tests.runtime.helpers import eventually
from tests.runtime.remote import Load, another_room, control, follow_link, order, watching
from tests.support.rooms import send
from webui.benchmarks.processes import Sandbox
from webui.runtime.web.hub import WINDOW

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("faults")


@pytest.fixture(scope="module")
def sandbox(folder):
    sandbox = Sandbox("demo", "--data", str(folder))
    sandbox.argv[1] = str(Path(__file__).with_name("faulty_engine.py"))
    with sandbox:
        yield sandbox


@pytest.fixture(scope="module")
def teacher(sandbox):
    return follow_link(sandbox.announced)


@pytest.fixture
def query(folder):
    def query(sql):
        with closing(sqlite3.connect(folder / "rooms.db", timeout=60)) as database, database:
            return database.execute(sql).fetchall()

    return query


def holds(visitor, expectation):
    status, receipt = send(visitor, expectation)
    return status == 200 and not receipt["checks"][0]["failure"]


def test_kill_9_under_load_loses_and_doubles_nothing(sandbox, teacher, query):
    control(teacher, mood="busy", slow="off")
    with Load([teacher] * 4) as load:
        for _ in range(4):
            load.wait_for_more()
            sandbox.kill()
            sandbox.start()
        load.wait_for_more()
    load.check(query)
    assert load.retries
    first = next(iter(load.acknowledged))
    status, receipt = order(teacher, first)
    assert (status, receipt["repeated"], receipt["seq"]) == (200, True, load.acknowledged[first][1])
    with watching(teacher) as screen:
        assert screen.until(bool)["state"]["notices"] == []
    control(teacher, mood="off")


def test_a_refused_write_refuses_the_command_and_the_room_does_not_run_ahead(teacher, query):
    room, neighbour = another_room(teacher), another_room(teacher)
    query(
        f"CREATE TRIGGER full BEFORE INSERT ON runtime_entry WHEN NEW.room_id = '{room.room}' "
        "BEGIN SELECT RAISE(ABORT, 'database or disk is full'); END"
    )
    with watching(room, series=HOME_SERIES) as screen:
        seq = screen.until(bool)["state"]["seq"]
        status, answer = order(room, "refused", 77_777)
        assert (status, "not carried out" in str(answer)) == (503, True)
        assert order(neighbour, "unaffected")[0] == 200
        screen.until(lambda frame: "refused a write" in str(frame["state"]["notices"]))
        assert {frame["state"]["seq"] for frame in screen.frames} == {seq}
    query("DROP TRIGGER full")
    status, receipt = order(room, "refused", 5)
    assert (status, receipt["repeated"], receipt["seq"]) == (200, False, seq + 1)
    assert holds(room, "expect status refused resting 5")


def test_an_engine_fault_is_set_aside_and_other_rooms_never_notice(sandbox, teacher, query):
    room, neighbour = another_room(teacher), another_room(teacher)
    with watching(room) as here, watching(neighbour) as there:
        status, answer = order(room, "unlucky")
        assert (status, "set aside" in str(answer)) == (500, True)
        here.until(lambda frame: "set aside" in str(frame["state"]["notices"]))
        here.reach(order(room, "lucky")[1]["seq"])
        there.reach(order(neighbour, "lucky")[1]["seq"])
        assert not any(frame["state"]["notices"] for frame in there.frames)
    assert "a planted fault" in sandbox.output
    assert query("SELECT line FROM runtime_entry WHERE line LIKE '%unlucky%'") == []
    assert send(room, "expect status unlucky resting 1")[0] == 400


def test_a_browser_that_stops_reading_costs_nothing_and_catches_up(sandbox, teacher):
    room, server = another_room(teacher), psutil.Process(sandbox.pid)
    view = {"panels": ("chain", "ladder"), "series": HOME_SERIES}
    order(room, "grows")
    with ExitStack() as stack:
        reader = stack.enter_context(watching(room, **view))
        stalled = [stack.enter_context(watching(room, **view)) for _ in range(40)]
        for qty in range(2, 122):
            if qty == 20:
                before = server.memory_info().rss
            reader.reach(last := send(room, f"modify grows qty={qty}")[1]["seq"])
        assert server.memory_info().rss - before < 10 * 2**20
        screen = stalled[0]
        for _ in range(WINDOW):
            assert screen.next(ack=False)["state"]["seq"] < last
        with pytest.raises(TimeoutError):
            screen.next(timeout=0.3)
        screen.say(type="ack", n=WINDOW)
        assert screen.next()["state"]["seq"] == last
        assert screen.panels == reader.panels
    eventually(lambda: len(server.net_connections()) < 10)
