import json
from contextlib import ExitStack

import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus

from tests.runtime.remote import control, watching
from tests.support.rooms import new_instructor
from webui import limits
from webui.benchmarks.visitor import Visitor
from webui.runtime.web.lifecycle import delete_room

BOOK = "setup standard\norder secret BRK2 buy 7531 C50 1.00 show=10"


@pytest.fixture
def as_(server):
    return lambda seat: Visitor.in_seat(seat, server.url)


def close_code(screen):
    with pytest.raises(ConnectionClosed) as closed:
        screen.until(lambda _: False)
    return closed.value.rcvd.code


def test_frames_are_numbered_and_carry_only_what_changed(server, live_room, as_):
    seat = live_room()
    with watching(as_(seat), ("ladder", "members"), series="C50") as screen:
        first = screen.until(bool)
        assert (first["n"], first["full"], set(first["panels"])) == (1, True, {"ladder", "members"})
        frame = screen.reach(server.send(seat, "order b1 BRK buy 321 C50 1.00")["seq"])
        assert (frame["full"], set(frame["panels"])) == (False, {"ladder"})
        assert "321" in screen.panels["ladder"]
        screen.say(type="sync")
        assert screen.until(lambda frame: frame["full"])["panels"] == screen.panels
        assert [frame["n"] for frame in screen.frames] == list(range(1, len(screen.frames) + 1))


def test_a_rewound_screen_stands_still_while_the_room_moves_on(server, live_room, as_):
    seat = live_room()
    at = server.send(seat, "order b1 BRK buy 321 C50 1.00")["seq"]
    with watching(as_(seat), series="C50", at=at) as screen:
        frame = screen.reach(server.send(seat, "modify b1 qty=654")["seq"])
        assert (frame["you"]["at"], "654" in screen.panels["ladder"]) == (at, False)
        screen.say(type="watch", panels=["ladder"], series="C50")
        screen.until(lambda frame: frame["you"]["at"] is None)
        assert "654" in screen.panels["ladder"]


def test_turning_xray_off_reaches_an_open_socket(live_room, live_join, as_):
    teacher = live_room(BOOK)
    with watching(as_(live_join(teacher)), series="C50", member="BRK2") as screen:
        screen.until(bool)
        assert "BRK2" in screen.panels["ladder"]
        control(as_(teacher), xray="off")
        assert screen.until(lambda frame: not frame["you"]["xray"])["you"]["member"] == "T1"
        assert "BRK2" not in screen.panels["ladder"]


def test_only_those_with_a_seat_may_watch(server, live_room, live_join, as_):
    room = live_room(BOOK).room
    neighbour = as_(live_join(live_room()))
    for session in ("", neighbour.session):
        intruder = Visitor(server.url, room.id, session)
        with pytest.raises(ConnectionClosed) as closed, watching(intruder) as screen:
            screen.next()
        assert closed.value.rcvd.code == 4403


def test_a_socket_closes_when_its_seat_or_room_goes(live_room, live_join, as_):
    teacher = live_room(owner=new_instructor())
    trainee = live_join(teacher)
    with watching(as_(trainee)) as removed, watching(as_(teacher)) as staying:
        removed.until(bool)
        trainee.delete()
        assert close_code(removed) == 4403
        delete_room(teacher.room)
        assert close_code(staying) == 4404


@pytest.mark.parametrize("origin", ["http://elsewhere.test", "http://127.0.0.1:1", "null"])
def test_another_sites_page_cannot_open_a_socket(live_room, as_, origin):
    visitor = as_(live_room())
    with pytest.raises(InvalidStatus, match="403"), watching(visitor, headers={"Origin": origin}):
        pass


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("not json", "cannot be understood"),
        ('{"type":"order"}', "cannot be understood"),
        ('{"type":"watch","at":-1}', "cannot be understood"),
        ('{"type":"watch","panels":["ladder","nothing"]}', "no panel named nothing"),
        (json.dumps({"type": "watch", "series": "x" * limits.SOCKET_MESSAGE_BYTES}), "at most"),
    ],
    ids=["text", "kind", "range", "panel", "size"],
)
def test_a_bad_message_gets_a_sentence_and_the_socket_goes_on(server, live_room, as_, text, cause):
    seat = live_room()
    with watching(as_(seat)) as screen:
        screen.socket.send(text)
        assert cause in screen.until(bool, "error")["message"]
        screen.reach(server.send(seat, "halt XYZ")["seq"])


def test_in_a_large_class_everyones_own_panels_catch_up(server, live_room, live_join, as_):
    teacher = live_room()
    trainees = [live_join(teacher) for _ in range(55)]
    view = {"panels": ("ladder", "orders", "feed"), "series": "C50"}
    control(as_(teacher), xray="off")
    server.send(teacher, "\n".join(f"order {s.member} {s.member} buy 1 C50 1.00" for s in trainees))
    with ExitStack() as stack:
        screens = [stack.enter_context(watching(as_(seat), **view)) for seat in trainees]
        for screen in screens:
            screen.until(bool)
        seq = server.send(teacher, "order late BRK buy 4000 C50 1.00")["seq"]
        for screen in screens:
            screen.reach(seq)
        for seat, screen in list(zip(trainees, screens, strict=True))[::18]:
            with watching(as_(seat), **view) as afresh:
                afresh.until(bool)
            # One's own contract is drawn apart from the others'.
            assert "4054" in screen.panels["ladder"].replace(",", "")
            assert screen.panels == afresh.panels
