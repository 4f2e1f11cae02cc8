"""Work past a budget is refused and undone, and no room waits for another."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from exchange import budget
from exchange.bots import seeded_market
from exchange.engine import Engine
from exchange.scenario.runner import run
from tests.runtime.helpers import added, eventually, open_orders
from webui import limits
from webui.base import short_runs
from webui.course.models import OwnLesson
from webui.errors import OverLimit
from webui.runtime.messages import Watch
from webui.runtime.storage import loading
from webui.runtime.web.client import ask, configure, state_of, step, submit

STOPS = "setup standard\nquote MM1 C50 - 900@1.10\n" + "".join(
    f"order s{n} BRK buy 1 C50 1.10 stop=1.10\n" for n in range(50)
)
SPARK = "order x BRK2 buy 1 C50 1.10"
_released, _reached = threading.Event(), threading.Event()


def test_a_submission_past_its_budget_is_rolled_back_and_refused_by_name(
    make_room, join, monkeypatch
):
    seat = join(make_room(STOPS), member="BRK2")
    before = ask(seat, open_orders)
    monkeypatch.setattr(limits, "SUBMISSION_STEPS", 1_000)
    for text in (SPARK, f"order first BRK2 buy 1 C50 1.00\n{SPARK}"):
        with pytest.raises(OverLimit, match=r"Nothing was sent.*1,000 steps \(SUBMISSION_STEPS\)"):
            submit(seat, text, "k")
        assert (added(seat), ask(seat, open_orders)) == ([], before)
    monkeypatch.undo()
    assert not submit(seat, SPARK, "k").repeated
    assert ask(seat, open_orders) == {}


def test_replay_rewind_and_timers_have_no_budget(make_room, monkeypatch):
    seat = make_room(f"{STOPS}{SPARK}\nblock k BRK buy 50 C55 1.00\nrespond r BRK2 k 50 1.00")
    monkeypatch.setattr(limits, "SUBMISSION_STEPS", 1)
    assert set(ask(seat, open_orders, watch=Watch(at=seat.room.start - 1))) == {"k"}
    step(seat.room)
    assert ask(seat, open_orders) == {}
    assert loading.open_timeline(seat.room_id).session.status("k").status == "filled"


def test_bots_past_the_budget_rest_and_the_room_says_so(make_room, monkeypatch):
    seat = make_room(seeded_market())
    monkeypatch.setattr(limits, "SUBMISSION_STEPS", 1)
    configure(seat.room, mood="busy", paused=False)
    (notice,) = eventually(lambda: state_of(seat).notices)
    configure(seat.room, paused=True)
    assert "bots rest" in notice
    assert all(line.startswith("wait") for line in added(seat))


def _hold():
    _reached.set()
    assert _released.wait(60)


def _held_query(scene, viewer):
    _hold()


@pytest.mark.parametrize("work", ["command", "query", "timer"])
def test_an_order_is_answered_while_another_room_is_at_work(make_room, monkeypatch, work):
    busy, other = make_room("setup standard\nblock k BRK buy 50 C55 1.00"), make_room()
    apply = Engine.apply
    state_of(busy)

    def held_in_the_busy_room(engine, command):
        if "k" in engine.market.orders:
            _hold()
        return apply(engine, command)

    monkeypatch.setattr(Engine, "apply", held_in_the_busy_room)
    _reached.clear()
    _released.clear()
    with ThreadPoolExecutor(1) as pool:
        if work == "command":
            held = pool.submit(submit, busy, SPARK)
        else:
            held = (
                pool.submit(step, busy.room)
                if work == "timer"
                else pool.submit(ask, busy, _held_query)
            )
        try:
            assert _reached.wait(60)
            assert submit(other, SPARK).order == "x"
            assert not held.done()
        finally:
            _released.set()


def test_a_preview_past_its_budget_says_so(make_room, client_of, monkeypatch):
    seat = make_room(STOPS, member="BRK2")
    order = {"series": "C50", "side": "buy", "qty": 1, "price": "1.10", "type": "limit"}
    query = order | {"lasts": "day", "capacity": "firm", "xray": "on"}
    monkeypatch.setattr(limits, "PREVIEW_STEPS", 1_000)
    page = client_of(seat).get(f"/rooms/{seat.room_id}/preview/", query)
    assert "too much to preview" in page.text


def test_a_short_run_stops_inside_a_command(engine, rf, make_room, monkeypatch):
    request, session = rf.get("/"), run(STOPS).session
    request.user = make_room().user
    monkeypatch.setattr(short_runs, "QUICK_SECONDS", -1)
    assert short_runs.run_if_short(request, 1, lambda progress: run(SPARK, session)) is None
    assert 0 < len(session.market.orders) < 50


def test_a_lesson_past_the_budget_is_not_saved(make_room, client_of, monkeypatch):
    user, source = make_room().user, f"lesson Costly\n{STOPS}step One\nsay Watch.\n{SPARK}"
    with budget.limited() as set_up:
        run(STOPS)
    monkeypatch.setattr(limits, "SUBMISSION_STEPS", set_up.spent + 1_000)
    page = client_of(user).post("/lessons/write/", {"source": source})
    assert "Line 56: the lesson is past its budget" in page.text
    assert not OwnLesson.objects.filter(author=user).exists()
