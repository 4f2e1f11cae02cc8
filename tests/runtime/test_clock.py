import time

import pytest

from exchange.bots import SITUATIONS
from exchange.engine import Engine
from exchange.model.clock import FIRST_DATE, start_of
from exchange.model.commands import Wait
from exchange.scenario.runner import run
from tests.runtime.helpers import added, eventually, market_time, open_orders
from tests.support.rooms import new_instructor
from webui.errors import BadInput
from webui.runtime.storage.journal import journal_lines
from webui.runtime.web.client import ask, configure, stage, state_of, step, submit
from webui.runtime.web.lifecycle import seeded_room
from webui.runtime.worker import clock, runner

OPENING = start_of(FIRST_DATE)
QUOTED = "setup standard\nquote PMM C50 10@1.00 10@1.10"
PIM = "pim p1 BRK buy 50 C50 1.05 customer"


def trades(scene, viewer):
    return [logged.event for logged in scene.history.trades()]


def test_an_idle_room_writes_nothing_and_comes_back_at_the_time_it_stopped(make_room):
    seat = make_room(paused=False)
    configure(seat.room, speed=10)
    eventually(lambda: state_of(seat).now > OPENING + 2000)
    assert len(added(seat)) <= 1  # the change of speed
    configure(seat.room, paused=True)
    stopped = state_of(seat)
    assert stopped.rate == 0
    assert run("\n".join(journal_lines(seat.room_id))).session.market.now == stopped.now


def test_a_wait_moves_the_clock_on(make_room):
    seat = make_room()
    submit(seat, "wait 90s")
    assert state_of(seat).now == OPENING + 90_000


def test_a_step_goes_to_the_next_timer_and_no_further(make_room):
    seat = make_room(QUOTED)
    submit(seat, PIM)
    step(seat.room)
    assert added(seat) == [PIM, "wait 100ms"]
    assert ask(seat, open_orders) == {}
    with pytest.raises(BadInput, match="no next step"):
        step(seat.room)


def test_a_timer_fires_by_itself_at_its_own_time(make_room):
    seat = make_room(QUOTED)
    submit(seat, PIM)
    configure(seat.room, slow=False, paused=False)
    eventually(lambda: ask(seat, trades))
    assert ask(seat, trades)[0].at == OPENING + 100


def test_the_clock_slows_for_a_persons_auction_and_speeds_up_after(make_room, monkeypatch):
    monkeypatch.setattr(clock, "SLOWED_MS", 1_000_000)
    seat = make_room(QUOTED, paused=False)
    submit(seat, PIM)
    state = state_of(seat)
    assert (state.slowed, state.rate) == (True, 100 / 1_000_000)
    assert submit(seat, "respond r1 MM1 p1 50 1.04").rejected is None
    submit(seat, "wait 100ms")
    state = state_of(seat)
    assert (state.slowed, state.rate) == (False, 1)
    assert {trade.price for trade in ask(seat, trades)} == {104}


def test_the_clock_slows_while_a_directed_order_is_held(make_room, monkeypatch):
    monkeypatch.setattr(clock, "SLOWED_MS", 1_000_000)
    seat = make_room(f"rules before directed\n{QUOTED}\ndirected MM1 on", paused=False)
    submit(seat, "order d1 BRK buy 5 C50 1.10 customer directed=MM1")
    assert state_of(seat).rate == 1000 / 1_000_000
    submit(seat, "cancel d1")
    assert state_of(seat).rate == 1


def test_a_late_wake_up_does_not_let_a_late_response_in(make_room, monkeypatch):
    monkeypatch.setattr(runner.LiveRoom, "seconds_until_due", lambda _: 60.0)
    seat = make_room(QUOTED)
    submit(seat, PIM)
    configure(seat.room, slow=False, paused=False)
    eventually(lambda: state_of(seat).rate)
    time.sleep(0.15)
    assert submit(seat, "respond r1 MM1 p1 50 1.04").rejected
    assert {trade.price for trade in ask(seat, trades)} == {105}


def test_a_timer_that_the_engine_cannot_run_stops_the_clock(make_room, monkeypatch):
    seat = make_room(QUOTED)
    submit(seat, PIM)
    apply = Engine.apply
    monkeypatch.setattr(
        Engine, "apply", lambda self, c: 1 / 0 if isinstance(c, Wait) else apply(self, c)
    )
    configure(seat.room, slow=False, paused=False)
    eventually(lambda: any("clock has stopped" in each for each in state_of(seat).notices))
    assert (state_of(seat).rate, ask(seat, market_time)) == (0, OPENING)


def test_a_room_that_nobody_attends_stops_and_then_leaves_memory(make_room, engine, monkeypatch):
    monkeypatch.setattr(runner, "ATTENDED_SECONDS", 0.3)
    monkeypatch.setattr(runner, "KEPT_SECONDS", 0.6)
    seat = make_room(paused=False)
    eventually(lambda: state_of(seat).rate)
    eventually(lambda: seat.room_id not in engine._rooms)
    stopped = run("\n".join(journal_lines(seat.room_id))).session.market.now
    assert state_of(seat).now == stopped > OPENING


def test_bots_actions_are_journalled_so_a_replay_needs_no_bots(engine):
    seat = seeded_room(new_instructor(), "Alive")
    configure(seat.room, mood="volatile", speed=10, slow=False)
    eventually(lambda: any(trade.at > OPENING for trade in ask(seat, trades)))
    configure(seat.room, paused=True)
    replay_state = run("\n".join(journal_lines(seat.room_id))).session
    assert [logged.event for logged in replay_state.history.trades()] == ask(seat, trades)


def test_a_staged_situation_plays_step_by_step_with_the_bots_off(engine):
    seat = seeded_room(new_instructor(), "Staged")
    configure(seat.room, mood="off", paused=True)
    name, situation = next(iter(SITUATIONS.items()))
    series = stage(seat, name)
    showing = state_of(seat).showing
    assert (showing.title, showing.series) == (situation.title, series)
    with pytest.raises(BadInput, match="still playing"):
        stage(seat, name)
    eventually(lambda: step(seat.room) or state_of(seat).showing is None)
    assert any(series in line for line in added(seat))


def test_steps_through_a_situation_are_not_spent_on_the_other_bots(engine):
    seat = seeded_room(new_instructor(), "Staged")
    configure(seat.room, mood="busy", paused=True)
    series = stage(seat, "allocation")
    for _ in range(4):
        if state_of(seat).showing:
            step(seat.room)
    assert state_of(seat).showing is None
    assert {x.instrument for x in ask(seat, trades)} > {series}, "the others go on elsewhere"


@pytest.mark.parametrize("change", [{"speed": 11}, {"speed": 0.001}, {"mood": "wild"}])
def test_a_setting_out_of_range_changes_nothing(make_room, change):
    seat = make_room()
    with pytest.raises(BadInput):
        configure(seat.room, **change)
    state = state_of(seat)
    assert (state.speed, state.mood) == (1, "off")
