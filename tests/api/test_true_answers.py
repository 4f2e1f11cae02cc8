"""What an answer says of a command is what became of it, however often it is sent."""

import asyncio
import time

import pytest
from django.db import OperationalError
from redis import RedisError

from tests.api.caller import Caller
from tests.runtime.helpers import added, eventually
from webui import limits
from webui.rooms.models import Room
from webui.runtime import wire
from webui.runtime.storage import journal, loading
from webui.runtime.storage.timeline import Timeline
from webui.runtime.web import link

ORDER = "order b1 BRK buy 3 C50 1.00"
CHECKED = f"""
expect bbo C50 - -
{ORDER}
expect status b1 filled
cancel b1
expect bbo C50 - -
"""


def restart(worker, seat):
    """Takes the room out of the worker's memory, as a restart does."""
    runner, _ = worker._rooms[seat.room_id]
    link.link.attach().call_soon_threadsafe(runner.close)
    eventually(lambda: seat.room_id not in worker._rooms)


@pytest.fixture
def frozen(engine, monkeypatch):
    """Makes the worker answer nothing, and the web process give up on it soon."""

    def freeze():
        monkeypatch.setattr(link, "DEADLINE_SECONDS", 0.01)
        monkeypatch.setattr(link, "_GRACE_SECONDS", 0.01)
        monkeypatch.setattr(link.link, "_send", lambda *request: None)

    return freeze


@pytest.mark.parametrize("restarted", [False, True])
def test_a_retry_has_each_check_as_it_was_at_its_line(make_room, engine, restarted):
    seat = make_room()
    api = Caller(seat)
    first = api.send(CHECKED, client_id="k")
    assert [check["met"] for check in first["checks"]] == [True, False, True]
    api.send("order later BRK buy 1 C50 1.00")
    if restarted:
        restart(engine, seat)
    assert api.send(CHECKED, client_id="k") == first | {"repeated": True}


@pytest.mark.parametrize(
    "other", ["order b1 BRK buy 4 C50 1.00", f"{ORDER}\ncancel b1", "expect bbo C50 - -"]
)
def test_a_client_id_is_refused_for_other_commands(make_room, engine, other):
    seat = make_room()
    api = Caller(seat)
    api.send(ORDER, client_id="k")
    restart(engine, seat)
    assert "different commands" in api.send(other, 400, client_id="k")["detail"]
    assert api.send(f"{ORDER.upper()}  # again", client_id="k")["repeated"]
    assert added(seat) == [ORDER]


@pytest.mark.parametrize("slow", [(loading, "open_timeline"), (Timeline, "run")])
def test_a_deadline_that_passes_on_the_way_leaves_nothing_done(make_room, monkeypatch, slow):
    seat, work = make_room(), getattr(*slow)
    api = Caller(seat)
    with monkeypatch.context() as patch:
        patch.setattr(link, "DEADLINE_SECONDS", 0.3)
        patch.setattr(link, "_GRACE_SECONDS", 60)
        patch.setattr(*slow, lambda *args, **more: (time.sleep(0.35), work(*args, **more))[1])
        assert "nothing was sent" in api.send(ORDER, 503)["detail"]
    api("/orders/b1", status=404)
    assert added(seat) == []


def test_a_write_that_commits_and_then_fails_is_not_denied(make_room, monkeypatch):
    seat, append = make_room(), journal.append
    api = Caller(seat)

    def commit_and_lose_the_connection(rows):
        append(rows)
        raise OperationalError("the server closed the connection")

    with monkeypatch.context() as patch:
        patch.setattr(journal, "append", commit_and_lose_the_connection)
        assert "may or may not" in api.send(ORDER, 503, client_id="k")["detail"]
    assert api.send(ORDER, client_id="k")["repeated"]
    assert added(seat) == [ORDER]


def test_a_failed_send_is_certain_only_if_it_was_never_tried(monkeypatch, engine):
    class Broken:
        async def send(self, channel, message):
            raise RedisError

    async def send_twice():
        certain, outbox = asyncio.Queue(), wire.Outbox()
        with monkeypatch.context() as patch:
            patch.setattr(wire, "get_channel_layer", Broken)
            patch.setattr(wire, "_in_doubt", type(wire._in_doubt)())
            outbox.send("nowhere", "first", certain.put_nowait)
            first = await certain.get()
            outbox.send("nowhere", "second", certain.put_nowait)
            return first, await certain.get()

    done = asyncio.run_coroutine_threadsafe(send_twice(), link.link.attach())
    assert done.result() == (False, True)


def test_a_retry_is_called_safe_only_with_a_client_id(make_room, frozen):
    api = Caller(make_room())
    frozen()
    with_id, without = (api.send(ORDER, 503, client_id=each)["detail"] for each in ("k", ""))
    assert "not confirmed" in with_id and "is safe" in with_id
    assert "not confirmed" in without and "is safe" not in without
    assert "sent" not in api("/market", status=503)["detail"]


def test_a_room_is_made_without_the_worker(make_room, frozen, monkeypatch):
    seat = make_room()
    api = Caller(seat)
    frozen()
    made = api("/api/v1/rooms", {"scenario": "setup standard\nwait 5s"}, status=201)
    monkeypatch.undo()
    assert api(f"/api/v1/rooms/{made['id']}") == made
    assert Room.objects.filter(owner=seat.user).count() == 2


def test_a_submission_is_measured_in_bytes(make_room):
    text = f"{ORDER}\n" + f"# {'€' * 1000}\n" * (limits.SUBMISSION_BYTES // 3000 + 1)
    assert "bytes" in Caller(make_room()).send(text, 429)["detail"]


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["\n", "\r"])
def test_a_scenario_of_too_many_lines_is_past_a_limit(make_room, ending):
    body = {"scenario": f"#{ending}" * (limits.SCENARIO_LINES + 1)}
    assert (
        "at most 250,000 lines" in Caller(make_room())("/api/v1/rooms", body, status=429)["detail"]
    )
