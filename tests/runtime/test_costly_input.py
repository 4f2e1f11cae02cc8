"""Work past a budget is refused and undone, and no room waits for another."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from exchange import budget
from exchange.bots import seeded_market
from exchange.engine import Engine
from exchange.scenario.runner import run
from tests.runtime.helpers import added, eventually, open_orders
from webui import limits
from webui.base import short_runs
from webui.course.models import OwnLesson
from webui.errors import BadInput, OverLimit
from webui.runtime.messages import Watch
from webui.runtime.storage import loading
from webui.runtime.web.client import ask, configure, state_of, step, submit
from webui.runtime.worker import allowance

STOPS = "setup standard\nquote MM1 C50 - 900@1.10\n" + "".join(
    f"order s{n} BRK buy 1 C50 1.10 stop=1.10\n" for n in range(50)
)
SPARK = "order x BRK2 buy 1 C50 1.10"
_released, _reached = threading.Event(), threading.Event()


def test_a_submission_past_its_budget_is_rolled_back_and_refused_by_name(make_room, monkeypatch):
    seat = make_room(STOPS)
    before = ask(seat, open_orders)
    monkeypatch.setattr(limits, "SUBMISSION_STEPS", 1_000)
    for text in (SPARK, f"order first BRK2 buy 1 C50 1.00\n{SPARK}"):
        with pytest.raises(OverLimit, match=r"Nothing was sent.*1,000 steps \(SUBMISSION_STEPS\)"):
            submit(seat, text, "k")
        assert (added(seat), ask(seat, open_orders)) == ([], before)
    monkeypatch.undo()
    assert not submit(seat, SPARK, "k").repeated
    assert ask(seat, open_orders) == {}


@pytest.fixture
def machine(monkeypatch):
    """The clock by which allowances refill, which stands still until it is set."""
    machine = SimpleNamespace(seconds=0)
    monkeypatch.setattr(allowance, "time", SimpleNamespace(monotonic=lambda: machine.seconds))
    return machine


def test_a_trainee_who_has_used_their_share_waits_and_nobody_else_does(make_room, join, machine):
    # Each order is shared among 300 sellers, so it takes some thousands of steps.
    crowd = "".join(f"order c{n} BRK2 sell 900 C50 1.10\n" for n in range(300))
    teacher = make_room(f"setup standard\n{crowd}")
    heavy, other = join(teacher), join(teacher)
    with pytest.raises(OverLimit, match=r"Nothing was sent.*in 10 seconds \(SEAT_STEPS\)"):
        for n in range(200):
            submit(heavy, f"order a{n} T1 buy 300 C50 1.10")
    assert n > 5 and f"a{n} " not in "".join(added(teacher))
    with pytest.raises(OverLimit, match=r"Try again in \d s"):
        submit(heavy, "order more T1 buy 300 C50 1.10")
    assert submit(other, "order b T2 buy 300 C50 1.10").rejected is None
    submit(teacher, "".join(f"order t{each} BRK buy 300 C50 1.10\n" for each in range(n + 1)))
    machine.seconds += 3
    assert submit(heavy, "order more T1 buy 300 C50 1.10").rejected is None


def test_submissions_that_are_undone_count_towards_the_share(make_room, join, machine):
    seat = join(make_room())
    with pytest.raises(OverLimit, match="SEAT_STEPS"):
        for _ in range(20):
            with pytest.raises(BadInput):
                submit(seat, "order a T1 buy 1 C50 1.00\norder b T1 buy 1 NOTHING 1.00")


def test_a_share_has_room_for_the_most_lines_and_for_a_wide_class(make_room, join, machine):
    series = [f"series S{n} XYZ 2027-01-15 call {100 + n}" for n in range(300)]
    quotes = [f"quote MM1 S{n} 9@1.00 9@1.10" for n in range(300)]
    script = "\n".join(["setup standard", *series, "open XYZ", *quotes, "risk MM1 XYZ volume=5"])
    session = run(script).session
    with budget.limited() as pulling:
        run("order a BRK buy 9 S0 1.10\nexpect bbo S299 - -", session)
    assert not session.market.books["S299"].sides[1].quotes
    assert 2 * pulling.spent < 300 * limits.SEAT_STEPS_PER_SERIES
    seat = join(make_room("setup standard\nquote MM1 C50 9000@1.00 9000@1.10"))
    for turn in "ab":
        submit(seat, "".join(f"order {turn}{n} T1 buy 1 C50 1.10\n" for n in range(500)))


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


@pytest.mark.parametrize(
    ("method", "path", "fields"),
    [
        ("post", "/join/", {"code": "\u0301\u0323" * 50_000, "name": "Ann"}),
        ("get", "/scenarios/", {"q": "e " * 30_000}),
    ],
    ids=["accents", "words"],
)
def test_long_text_in_a_short_field_costs_little(make_room, client_of, method, path, fields):
    send = getattr(client_of(make_room()), method)
    send(path, dict.fromkeys(fields, "e"))
    began = time.thread_time()
    assert send(path, fields).status_code in (200, 400)
    # Each took ten seconds or more, and the first let no other thread run.
    assert time.thread_time() - began < 2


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
