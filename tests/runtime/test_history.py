"""Making, opening, rewinding, branching and resetting."""

import pytest

from exchange.model.parameters import PARAMETERS
from tests.runtime.helpers import added, eventually, members, open_orders
from tests.support.rooms import new_instructor
from webui import limits
from webui.errors import BadInput, EngineFault, Forbidden, Gone, OverLimit
from webui.rooms.models import Room
from webui.runtime.messages import Watch
from webui.runtime.models import Entry, Snapshot
from webui.runtime.storage import journal, loading, snapshots
from webui.runtime.web import lifecycle
from webui.runtime.web.client import ask, configure, state_of, submit

TRADE = """setup standard
order s1 BRK2 sell 20 C50 1.00
order b1 BRK buy 5 C50 1.00
order b2 BRK buy 1 C50 0.50"""
# After the set-up, each command makes the one order one contract larger.
LONG = "setup standard\norder b1 BRK buy 1 C50 1.00\n" + "".join(
    f"modify b1 qty={qty}\n" for qty in range(2, 2200)
)


def filings(scene, viewer):
    return scene.market.before


def atr(scene, viewer):
    return scene.market.books["C50"].values.atr


def test_a_room_keeps_the_defaults_that_it_was_made_with(make_room, monkeypatch):
    seat = make_room()
    monkeypatch.setitem(PARAMETERS["atr"].defaults, "penny", 99)
    assert ask(seat, atr) == 15
    submit(seat, "set all atr 0.05")
    assert ask(seat, atr) == 5


def test_chosen_filings_override_the_scripts(make_room):
    script = "rules before pim\nsetup standard\nexpect state C50 halted"
    assert ask(make_room(script), filings) == {"pim"}
    seat = make_room(script, before=["routing"])
    assert (ask(seat, filings), seat.room.before) == ({"routing"}, ["routing"])


def test_a_bad_script_names_its_line_and_leaves_no_room(make_room):
    owner = new_instructor()
    with pytest.raises(BadInput, match="line 3: C99"):
        make_room("setup standard\n\norder a BRK buy 1 C99 1.00", owner=owner)
    assert not owner.rooms.exists()


def test_limits_on_making_rooms(make_room, monkeypatch):
    owner = new_instructor()
    with pytest.raises(OverLimit, match="lines"):
        make_room("\n" * (limits.SCENARIO_LINES + 1))
    with pytest.raises(OverLimit, match="366 days"):
        make_room("wait 600000s\n" * 60)
    monkeypatch.setattr(limits, "ROOMS_PER_PERSON", 1)
    monkeypatch.setattr(limits, "SCRATCH_ROOMS_PER_PERSON", 2)
    make_room(owner=owner, name="kept")
    with pytest.raises(OverLimit, match="Delete one"):
        make_room(owner=owner)
    for name in "abc":
        lifecycle.scratch_room(owner, name, "")
    assert {room.name for room in owner.rooms.all()} == {"kept", "b", "c"}


def test_a_person_has_one_practice_room(engine):
    user = new_instructor()
    seat = lifecycle.practice_room(user)
    assert (lifecycle.practice_room(user), seat.role) == (seat, "instructor")


def test_rewind_shows_any_point_and_leaves_the_live_room_alone(make_room):
    seat = make_room(LONG)
    first = lifecycle.PREAMBLE + 2
    for seq in (2000, first, 499, 500, 501, 1000, seat.room.start):
        assert ask(seat, open_orders, watch=Watch(at=seq)) == {"b1": seq - first + 1}
    assert ask(seat, open_orders, watch=Watch(at=0)) == {}
    assert ask(seat, open_orders, watch=Watch(at=10**9)) == {"b1": 2199}
    assert added(seat) == []


@pytest.mark.parametrize(
    ("change", "used"), [({}, True), ({"version": "older"}, False), ({"data": b"torn"}, False)]
)
def test_a_snapshot_is_only_a_cache(make_room, change, used):
    seat = make_room(LONG)
    Snapshot.objects.filter(room=seat.room).update(seq=seat.room.start, **change)
    timeline = loading.open_timeline(seat.room_id)
    assert (bool(timeline.saved), timeline.difference) == (used, None)
    assert timeline.session.market.orders["b1"].open == 2199


def test_a_growing_room_is_saved_and_opens_from_the_snapshot_and_the_rest(make_room, monkeypatch):
    monkeypatch.setattr(snapshots, "WORTH_SAVING", lifecycle.PREAMBLE + 6)
    seat = make_room(TRADE)
    submit(seat, "order b3 BRK buy 2 C50 1.00\ncancel b2")
    eventually(Snapshot.objects.filter(room=seat.room).exists)
    submit(seat, "order b4 BRK buy 3 C50 1.00")
    timeline = loading.open_timeline(seat.room_id)
    assert (timeline.seq - timeline.saved, timeline.session.market.orders["s1"].open) == (1, 10)


def test_a_replay_that_differs_still_opens_and_says_where(make_room):
    seat = make_room(TRADE)
    seq = lifecycle.PREAMBLE + 3
    Entry.objects.filter(room=seat.room, seq=seq).update(line="order b1 BRK buy 6 C50 1.00")
    assert f"first differs at command {seq}" in state_of(seat).notices[0]
    assert ask(seat, open_orders) == {"s1": 14, "b2": 1}


def test_a_stored_line_that_no_longer_runs_keeps_its_number(make_room):
    seat = make_room(TRADE)
    Entry.objects.filter(room=seat.room, seq=lifecycle.PREAMBLE + 3).update(line="obsolete word")
    assert ask(seat, open_orders) == {"s1": 20, "b2": 1}
    assert submit(seat, "cancel b2").seq == seat.room.start + 1


def test_a_later_format_is_refused_rather_than_misread(make_room):
    seat = make_room()
    Entry.objects.filter(room=seat.room, seq=1).update(format=journal.FORMAT + 1)
    with pytest.raises(EngineFault, match="later version"):
        state_of(seat)


@pytest.mark.parametrize(
    ("script", "at", "book"), [(TRADE, 2, {"s1": 20}), (LONG, 2101, {"b1": 2100})]
)
def test_a_branch_goes_its_own_way(make_room, script, at, book):
    seat = make_room(script)
    before = ask(seat, open_orders)
    branch = lifecycle.branch_room(seat, "What if", lifecycle.PREAMBLE + at)
    assert ask(branch, open_orders) == book
    submit(branch, "close XYZ")
    assert (ask(seat, open_orders), added(seat)) == (before, [])


def test_a_branch_needs_xray(make_room, join):
    seat = join(make_room())
    configure(seat.room, xray=False)
    with pytest.raises(Forbidden):
        lifecycle.branch_room(seat, "Peek")


def test_a_reset_starts_again_and_keeps_the_history_elsewhere(make_room, join):
    teacher = make_room(TRADE)
    trainee = join(teacher)
    submit(trainee, "order t1 T1 buy 15 C50 1.00", "again")
    history = journal.journal_lines(teacher.room_id)
    past = lifecycle.reset_room(teacher.room)
    assert (past.archived, journal.journal_lines(past.id)) == (True, history)
    assert ask(teacher, open_orders) == {"s1": 15, "b2": 1}
    assert (state_of(teacher).resets, "T1" in ask(teacher, members)) == (1, True)
    assert not submit(trainee, "order t1 T1 buy 15 C50 1.00", "again").repeated


def test_a_deleted_room_is_gone(make_room):
    seat = make_room()
    state_of(seat)
    lifecycle.delete_room(seat.room)
    with pytest.raises(Gone):
        state_of(seat)
    assert not Room.objects.filter(pk=seat.room_id) and not journal.rows_of(seat.room.journal)
