import pytest

from exchange.engine import Engine
from exchange.model.commands import EnterOrder
from exchange.model.terms import BUY
from tests.runtime.helpers import added, open_orders
from webui import limits
from webui.errors import BadInput, EngineAway, EngineFault, Forbidden, OverLimit
from webui.runtime.models import Entry
from webui.runtime.web import link
from webui.runtime.web.client import ask, configure, perform, presence, state_of, submit


def test_a_command_is_in_the_journal_with_its_sender_before_it_is_answered(make_room, join):
    seat = join(make_room(), member="BRK")
    receipt = submit(seat, "ORDER B1 brk Buy 10 c50 $1.00  # comment", "first")
    entry = Entry.objects.get(room=seat.room, seq=receipt.seq)
    assert (entry.line, entry.sender, entry.seat, entry.client_id, entry.format) == (
        "order b1 BRK buy 10 C50 1.00",
        "Trainee 1",
        seat.pk,
        "first",
        2,
    )
    assert (receipt.order, receipt.rejected) == ("b1", None)
    assert presence(seat.room)[seat.pk].last_line == entry.line


def test_a_retry_gets_the_same_receipt_and_is_not_doubled(make_room):
    seat = make_room()
    order = EnterOrder("", "BRK", BUY, 10, "C50", 100)
    first, again = submit(seat, order, "one"), submit(seat, order, "one")
    assert (first.repeated, again.repeated) == (False, True)
    assert (again.seq, again.order, again.events) == (first.seq, first.order, first.events)
    assert ask(seat, open_orders) == {first.order: 10}


def test_two_people_may_choose_the_same_client_id(make_room, join):
    teacher = make_room()
    submit(teacher, "order a BRK buy 1 C50 1.00", "1")
    submit(join(teacher, member="BRK2"), "order b BRK2 buy 2 C50 1.00", "1")
    assert ask(teacher, open_orders) == {"a": 1, "b": 2}


def test_an_order_with_no_id_is_given_one_that_is_free(make_room):
    seat = make_room()
    taken = f"o{seat.room.start + 2}"
    submit(seat, f"order {taken} BRK buy 1 C50 1.00")
    submit(seat, [EnterOrder("", "BRK", BUY, qty, "C50", 100) for qty in (2, 3)])
    assert sorted(ask(seat, open_orders).values()) == [1, 2, 3]


def test_the_exchanges_refusal_is_journalled_like_any_outcome(make_room):
    seat = make_room()
    assert submit(seat, "order b1 BRK buy 10 C50 3.01").rejected.rule.startswith("710")
    assert added(seat) == ["order b1 BRK buy 10 C50 3.01"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("ordr b1 BRK buy 1 C50 1.00", "order"),
        ("order b1 BRK buy 1 C99 1.00", "C99 is not a declared"),
        ("# nothing", "no command"),
        ("halt XYZ\norder b1 BRK buy 1 C99 1.00", "Nothing was sent. Line 2: C99"),
    ],
)
def test_bad_input_names_the_cause_and_changes_nothing(make_room, text, cause):
    seat = make_room()
    with pytest.raises(BadInput, match=cause):
        submit(seat, text)
    assert added(seat) == []
    assert submit(seat, "expect state C50 open").checks[0].failure == ""


def test_a_name_cannot_carry_a_second_line_into_the_journal(make_room):
    seat = make_room()
    with pytest.raises(BadInput):
        submit(seat, EnterOrder("b1", "BRK", BUY, 1, "C50 1.00\nhalt", 100))
    assert added(seat) == []


def test_expectations_are_checked_but_not_journalled(make_room):
    seat = make_room()
    receipt = submit(seat, "order b1 BRK buy 10 C50 1.00\nexpect status b1 filled")
    assert receipt.checks[0].failure == "expected status b1 filled, got resting 10"
    assert len(added(seat)) == 1


def test_an_archived_room_can_be_read_but_not_changed(make_room):
    seat = make_room("setup standard\norder b1 BRK buy 10 C50 1.00")
    configure(seat.room, archived=True)
    with pytest.raises(Forbidden, match="archived"):
        submit(seat, "cancel b1")
    assert ask(seat, open_orders) == {"b1": 10}


def test_a_request_past_its_deadline_is_dropped(make_room, monkeypatch):
    seat = make_room()
    monkeypatch.setattr(link, "DEADLINE_SECONDS", -0.001)
    monkeypatch.setattr(link, "_GRACE_SECONDS", 60)
    with pytest.raises(EngineAway, match="nothing was sent"):
        submit(seat, "order b1 BRK buy 10 C50 1.00")
    assert added(seat) == []


def test_an_engine_fault_is_set_aside_and_reported(make_room, monkeypatch, caplog):
    seat, neighbour = make_room("setup standard\norder s1 BRK2 sell 20 C50 1.00"), make_room()
    apply = Engine.apply

    def fail_once_it_has_traded(engine, command):
        events = apply(engine, command)
        if getattr(command, "id", "") == "unlucky":
            raise ZeroDivisionError
        return events

    monkeypatch.setattr(Engine, "apply", fail_once_it_has_traded)
    with pytest.raises(EngineFault, match="set aside"):
        submit(seat, "order unlucky BRK buy 13 C50 1.00")
    submit(seat, "order b1 BRK buy 5 C50 1.00")
    assert ask(seat, open_orders) == {"s1": 15}
    assert added(seat) == ["order b1 BRK buy 5 C50 1.00"]
    (notice,) = state_of(seat).notices
    assert "set aside" in notice
    assert "unlucky" in caplog.text
    assert state_of(neighbour).notices == ()


def test_limits_on_a_submission(make_room, monkeypatch):
    seat = make_room()
    with pytest.raises(OverLimit, match="bytes"):
        submit(seat, "#" * (limits.SUBMISSION_BYTES + 1))
    with pytest.raises(OverLimit, match="500 lines"):
        submit(seat, "wait 1ms\n" * 501)
    monkeypatch.setattr(limits, "SERIES_PER_ROOM", 5)
    with pytest.raises(OverLimit, match="5 series"):
        submit(seat, "series C65 XYZ 2027-01-15 call 65")
    assert added(seat) == []


def test_one_person_cannot_flood_a_room(make_room, join, monkeypatch):
    monkeypatch.setattr(limits, "COMMANDS", limits.Rate("commands", 3, 600))
    seat = make_room()
    submit(seat, "wait 1ms\nwait 1ms\nwait 1ms")
    with pytest.raises(OverLimit, match="Too many commands"):
        submit(seat, "wait 1ms")
    submit(join(seat, "instructor"), "wait 2ms")
    perform(seat.room, "wait 3ms")
    assert added(seat)[3:] == ["wait 2ms", "wait 3ms"]
