import pytest

from exchange.model.commands import Command
from tests.runtime.helpers import added, members, open_orders, viewer_rights
from webui.errors import Forbidden, Gone
from webui.runtime import rights
from webui.runtime.messages import Person, Watch
from webui.runtime.web.client import ask, configure, stage, submit

BOOK = "setup standard\norder theirs BRK2 buy 50 C50 1.00 aon\norder mine BRK buy 5 C50 0.90"


@pytest.mark.parametrize(
    "line",
    [
        "set XYZ atr 0.05",
        "halt XYZ",
        "wait 1s",
        "date 2026-12-02",
        "luld XYZ limit",
        "away CBOE C50 1@1.00 -",
        "stock XYZ 49.90 50.10",
        "router down",
        "member NEW eam",
        "reenter BRK",
        "gemini-removal BRK",
        "order x BRK2 buy 1 C50 1.00",
        "quote MM1 C50 1@1.00 -",
        "pim x BRK2 buy 1 C50 1.00",
        "risk MM1 XYZ volume=1",
        "cancel theirs",
        "modify theirs qty=1",
        "release mine",
        "order ok BRK buy 1 C50 0.50\nhalt XYZ",
        "order ok BRK buy 1 C50 0.50\ncancel theirs",
    ],
)
def test_a_trainee_is_refused(make_room, join, line):
    seat = join(make_room(BOOK), member="BRK")
    with pytest.raises(Forbidden):
        submit(seat, line)
    assert added(seat) == []
    assert ask(seat, open_orders) == {"theirs": 50, "mine": 5}


def test_a_trainee_trades_for_the_member_made_for_them(make_room, join):
    teacher = make_room()
    first, second = join(teacher), join(teacher)
    assert (first.member, second.member) == ("T1", "T2")
    submit(second, "strategy V +1 C50 -1 C55\norder a T2 buy 5 V 0.10\nmodify a qty=3")
    assert ask(teacher, open_orders) == {"a": 3}
    assert {"T1", "T2"} <= ask(teacher, members)


def test_a_leavers_member_is_not_handed_to_the_next_person(make_room, join):
    teacher = make_room()
    leaver = join(teacher)
    submit(leaver, "order a T1 buy 5 C50 1.00")
    leaver.delete()
    assert join(teacher).member == "T2"


def test_an_observer_sends_nothing(make_room, join):
    seat = join(make_room(), "observer", "BRK")
    with pytest.raises(Forbidden, match="Observers"):
        submit(seat, "order a BRK buy 1 C50 1.00")


def test_only_an_instructor_stages(make_room, join):
    with pytest.raises(Forbidden):
        stage(join(make_room()), "anything")


def test_a_new_kind_of_command_is_for_instructors():
    class Novel(Command, frozen=True):
        member: str

    rights.check_kind(Person(1, "Instructor", "instructor", ""), Novel("T1"))
    with pytest.raises(Forbidden):
        rights.check_kind(Person(2, "Trainee 1", "trainee", "T1"), Novel("T1"))


@pytest.mark.parametrize(
    "line", ["cancel {}", "respond r BRK {} 1 1.00", "pim p BRK buy 50 C50 1.00 from={}"]
)
def test_a_refusal_does_not_tell_a_hidden_order_from_none(make_room, join, line):
    seat = join(make_room(BOOK), member="BRK")
    configure(seat.room, xray=False)
    messages = set()
    for name in ("theirs", "nobodys"):
        with pytest.raises(Forbidden) as refusal:
            submit(seat, line.format(name))
        messages.add(str(refusal.value).replace(name, "?"))
    assert len(messages) == 1


def test_expectations_need_xray(make_room, join):
    seat = join(make_room(BOOK))
    assert submit(seat, "expect status theirs resting 50").checks[0].failure == ""
    configure(seat.room, xray=False)
    with pytest.raises(Forbidden, match="X-ray"):
        submit(seat, "expect status theirs resting 50")


def test_the_server_decides_a_viewers_member_and_xray(make_room, join):
    teacher = make_room()
    trainee, observer = join(teacher), join(teacher, "observer", "BRK")
    configure(teacher.room, xray=False)
    wish = Watch(member="mm1", xray=True)
    assert ask(teacher, viewer_rights, watch=wish) == ("instructor", "MM1", True)
    assert ask(teacher, viewer_rights, watch=Watch(xray=False)) == ("instructor", "", False)
    assert ask(trainee, viewer_rights, watch=wish) == ("trainee", "T1", False)
    assert ask(observer, viewer_rights, watch=wish) == ("observer", "", False)


def test_a_seat_that_has_changed_loses_its_old_rights(make_room, join):
    seat = join(make_room(), "instructor")
    submit(seat, "wait 1ms")
    current = seat.room.seats.get(pk=seat.pk)
    current.role = "observer"
    current.save()
    with pytest.raises(Forbidden):
        submit(seat, "wait 1ms")
    current.delete()
    with pytest.raises(Gone):
        ask(seat, open_orders)
