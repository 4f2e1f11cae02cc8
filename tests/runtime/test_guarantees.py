"""All or nothing, once only, and one writer: where threads, snapshots and handovers meet."""

import asyncio
import threading
from types import SimpleNamespace

import pytest
from django.db import OperationalError
from django.urls import reverse

from exchange.bots import SITUATIONS, seeded_market
from exchange.scenario.session import Session
from tests.runtime.helpers import added, eventually, open_orders
from webui.auctions.results import _endings_cache
from webui.benchmarks.processes import Redis, find_redis
from webui.errors import BadInput, EngineAway, EngineFault, Unconfirmed
from webui.floor.panels.orders import _live_orders
from webui.runtime import turns, wire
from webui.runtime.messages import Request, Step
from webui.runtime.models import Snapshot
from webui.runtime.redis_layer import AtMostOnceLayer
from webui.runtime.storage import journal, loading, snapshots
from webui.runtime.storage.journal import JournalRow
from webui.runtime.web import client, link
from webui.runtime.web.client import ask, presence, submit
from webui.runtime.web.once import once
from webui.runtime.worker.worker import Worker

FIRST, SECOND = "order b1 BRK buy 1 C50 1.00", "order b2 BRK buy 2 C50 1.00"


def on_the_loop(work):
    return asyncio.run_coroutine_threadsafe(work, link.link.attach()).result(60)


def test_a_fault_outside_the_engine_undoes_the_lines_before_it(make_room, monkeypatch):
    seat = make_room()
    monkeypatch.setattr(Session, "check", lambda *_: 1 / 0)
    with pytest.raises(EngineFault):
        submit(seat, f"{FIRST}\nexpect bbo C50 - -")
    assert (ask(seat, open_orders), added(seat)) == ({}, [])


def test_a_roll_back_leaves_a_seats_last_command_as_it_was(make_room):
    seat = make_room()
    submit(seat, FIRST)
    with pytest.raises(BadInput):
        submit(seat, f"{SECOND}\ncancel nothing")
    submit(seat, "expect status b1 resting 1")
    client.perform(seat.room, "wait 1s")
    assert presence(seat.room)[seat.pk].last_line == FIRST


@pytest.mark.parametrize("carry_on", [False, True])
def test_a_worker_that_freezes_as_it_writes_adds_nothing_to_a_room_that_is_reset_meanwhile(
    make_room, monkeypatch, carry_on
):
    seat, append, archives = make_room(), journal.append, []
    submit(seat, FIRST)

    def after_another_workers_reset(writes):
        monkeypatch.undo()
        market = loading.open_timeline(seat.room_id).session.market if carry_on else None
        archives.append(loading.reset(seat.room_id, market))
        append(writes)

    monkeypatch.setattr(journal, "append", after_another_workers_reset)
    with pytest.raises(EngineAway, match="another worker, so this was not carried out"):
        submit(seat, SECOND, "k")
    assert journal.journal_lines(archives[0])[-1] == FIRST
    assert SECOND not in journal.journal_lines(seat.room_id)
    last = submit(seat, SECOND, "k").seq
    assert [row.seq for row in journal.read(seat.room_id)] == list(range(1, last + 1))
    assert ask(seat, open_orders) == ({"b1": 1, "b2": 2} if carry_on else {"b2": 2})
    assert client.state_of(seat).notices == ()


def test_a_second_writer_is_refused_and_the_database_is_not_blamed(make_room):
    seat = make_room()
    seq = submit(seat, FIRST).seq
    loading.write_history(seat.room_id, [JournalRow(seq + 1, "wait 1ms", 0)])
    with pytest.raises(EngineAway, match="another worker, so this was not carried out"):
        submit(seat, SECOND, "k")
    assert submit(seat, SECOND, "k").seq == seq + 2
    assert client.state_of(seat).notices == ()


def test_a_save_that_stops_half_way_leaves_no_snapshot_of_two_versions(make_room, monkeypatch):
    seat = make_room("setup standard\n" + "wait 1ms\n" * 600)
    replay_state = loading.open_timeline(seat.room_id).replay_state()
    snapshots.store(seat.room_id, replay_state)

    def fail(*_):
        raise OperationalError

    monkeypatch.setattr(snapshots, "VERSION", "later")
    monkeypatch.setattr(snapshots, "discard_parts", fail)
    snapshots.store(seat.room_id, replay_state)
    assert not Snapshot.objects.filter(room=seat.room).exists()


@pytest.mark.slow
def test_redis_does_not_hand_a_stopped_readers_message_to_the_next():
    async def read_twice(url):
        first, second = AtMostOnceLayer([url]), AtMostOnceLayer([url])
        first._clean_receive_backup = lambda *_: asyncio.sleep(0)  # it is killed before this
        for number in (1, 2):
            await first.send("engine.0", {"type": "packets", "number": number})
        numbers = [(await each.receive("engine.0"))["number"] for each in (first, second)]
        await first.flush()
        await second.flush()
        return numbers

    with Redis(find_redis() or pytest.skip("no Redis")) as redis:
        assert on_the_loop(read_twice(redis.url)) == [1, 2]


def test_a_listener_whose_cancellation_is_swallowed_still_stops(engine, monkeypatch):
    layer_for = wire.get_channel_layer

    class Deaf:
        async def receive(self, channel):
            if channel != "deaf":
                return await layer_for().receive(channel)
            try:
                await asyncio.sleep(60)
            except asyncio.CancelledError:
                return {}

    async def cancel():
        with monkeypatch.context() as patch:
            patch.setattr(wire, "get_channel_layer", Deaf)
            task = wire.spawn(wire.listen("deaf", print))
            await asyncio.sleep(0)
        task.cancel()
        return await asyncio.wait([task], timeout=30)

    done, _ = on_the_loop(cancel())
    assert done


def test_a_request_for_a_shard_that_has_moved_is_passed_on():
    worker, sent = Worker(), []
    worker._outbox = SimpleNamespace(send=lambda *message: sent.append(message))
    worker._deliver(request := Request(1, "web", "room", 0, Step()))
    assert sent == [(wire.shard_channel(wire.shard_of("room")), request)]


def test_long_work_gives_its_turn_to_whoever_waits(monkeypatch):
    monkeypatch.setattr(turns, "_LONGEST_WAIT_SECONDS", 120)
    served = threading.Event()

    def wait_for_a_turn():
        with turns.taking_turns(from_the_start=True):
            served.set()

    with turns.taking_turns(from_the_start=True) as pass_on_if_due:
        threading.Thread(target=wait_for_a_turn).start()
        eventually(lambda: pass_on_if_due() or served.is_set())


def test_rooms_that_draw_at_once_each_list_their_own_orders():
    def scene(*orders):
        return SimpleNamespace(
            history=SimpleNamespace(last=object()),
            market=SimpleNamespace(orders=dict(enumerate(orders))),
        )

    class Interrupted:
        """An order at which the other room's thread gets its turn."""

        id = "a1"

        @property
        def member(self):
            assert _live_orders.of(other, "BRK") == ["b1"]
            return "BRK"

    other = scene(SimpleNamespace(id="b1", member="BRK"))
    own = scene(SimpleNamespace(id="a0", member="BRK"), Interrupted())
    assert _live_orders.of(own, "BRK") == ["a1", "a0"]
    assert _live_orders.of(other, "BRK") == ["b1"]


def test_rooms_whose_last_commands_are_alike_each_show_their_own_auctions(make_room):
    for name in ("first", "second"):
        seat = make_room(f"setup standard\nblock {name} BRK buy 50 C50 1.00\nwait 5s\nwait 1ms")
        assert ask(seat, _ended_auctions) == [name]


def _ended_auctions(scene, viewer):
    return [ending.started.order for ending in _endings_cache.of(scene)]


def test_staging_sent_again_under_its_client_id_is_done_once(make_room, client_of, monkeypatch):
    seat, staged, stage = make_room(seeded_market()), [], client.stage
    monkeypatch.setattr(client, "stage", lambda *args: staged.append(args[1]) or stage(*args))
    name, browser = next(iter(SITUATIONS)), client_of(seat)
    for client_id, times in (("one", 1), ("one", 1), ("two", 2)):
        form = {"situation": name, "stepwise": "on", "client_id": client_id}
        page = browser.post(reverse("classroom:stage", args=[seat.room_id]), form)
        assert ('data-outcome="done"' in page.text, staged.count(name)) == (True, times)


def test_a_resend_runs_after_a_refusal_and_not_after_a_doubt(make_room):
    seat, done = make_room(), []

    def refuse(refusal):
        raise refusal

    for client_id, refusal in (("refused", EngineAway), ("doubtful", Unconfirmed)):
        with pytest.raises(refusal):
            once(seat, client_id, lambda refusal=refusal: refuse(refusal))
    once(seat, "refused", lambda: done.append("refused"))
    with pytest.raises(BadInput, match="not confirmed"):
        once(seat, "doubtful", lambda: done.append("doubtful"))
    assert done == ["refused"]
