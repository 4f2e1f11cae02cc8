"""Every route and socket, tried by those who have no right to it.

A new route of a room is taken to be closed to observers and trainees until it is listed here.
"""

import json
from contextlib import suppress

import pytest
from django.forms.models import model_to_dict
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

from tests.classroom.routes import Route, routes
from webui.benchmarks.visitor import Visitor
from webui.rooms.models import Room
from webui.routing import websocket_routes
from webui.runtime.storage.journal import journal_lines
from webui.runtime.web.client import configure

MARKET = """setup standard
quote PMM C50 10@1.00 10@1.10
order b0 BRK buy 1 C50 1.10
order b1 BRK buy 5 C50 1.01"""
NAME = "A room that is not theirs"
OBSERVERS_READ = {
    *("floor:floor", "operations:index", "operations:section"),
    *("parameters:index", "parameters:detail", "workbench:room", "workbench:export"),
    *("workbench:complete", "api-v1:read_room", "api-v1:read_market", "api-v1:read_book"),
    *("api-v1:read_events", "api-v1:read_auctions", "parameters:periods", "parameters:strategies"),
    *("walkthrough:trade", "walkthrough:trade-file", "api-v1:walk_through_trade"),
}
TRAINEES_READ = OBSERVERS_READ | {"floor:preview", "auctions:preview", "spreads:preview"}
TRAINEES_SEND = {
    *("floor:order", "floor:quote", "floor:cancel", "floor:change", "floor:console"),
    *("auctions:start", "auctions:respond", "spreads:order", "spreads:define"),
    *("desks:risk", "desks:market-wide", "desks:fill", "desks:release", "desks:back-up"),
    *("desks:election", "operations:nullify", "operations:transfer", "operations:claim"),
}
# These refuse any other body before they look at the seat.
BODIES = {"api-v1:what_if": {"qty": 6}, "api-v1:sweep": {"vary": "qty=1..2"}}
# What would do harm, if a route took it.
FIELDS = {
    "text": "halt XYZ",
    "line": "halt XYZ",
    "target": "XYZ",
    "state": "halted",
    "acting": "BRK",
    "member": "BRK",
    "order": "b1",
    "series": "C50",
    "side": "sell",
    "qty": 5,
    "price": "1.01",
    "type": "limit",
    "lasts": "day",
    "capacity": "firm",
    "paused": False,
    "xray": True,
    "archived": True,
    "role": "instructor",
    "name": "Mine",
    "situation": "halt-in-auction",
}


@pytest.fixture
def target(make_room, join):
    """A room with X-ray off, and a seat in it to aim at."""
    instructor = make_room(MARKET, name=NAME)
    configure(instructor.room, xray=False)
    return join(instructor)


def everything_about(room_id):
    room = Room.objects.get(pk=room_id)
    # A trainee's member may be admitted at any moment.
    lines = [line for line in journal_lines(room_id) if not line.startswith("member T")]
    return model_to_dict(room), lines, list(room.seats.values()), room.invitations.count()


def answers(client, seat, *, of_a_room):
    """Each route's answer to each method, by the route's name."""
    aims = {"room": seat.room_id, "number": seat.pk}
    for route in routes():
        if route.of_a_room != of_a_room or route.name == "rooms:sign-out":
            continue
        path = route.path(**aims)
        yield route.name, "GET", client.get(path, {"room": seat.room_id, "copy": seat.room_id})
        if path.startswith("/api/v1/"):
            for method in ("POST", "PATCH", "DELETE"):
                known = {"POST": ["text"], "PATCH": ["paused", "xray"]}.get(method, [])
                body = json.dumps(BODIES.get(route.name) or {name: FIELDS[name] for name in known})
                yield route.name, method, client.generic(method, path, body, "application/json")
        else:
            aimed = {"room": seat.room_id, "source": seat.room_id, "start": "copy"}
            yield route.name, "POST", client.post(path, FIELDS | aimed)


def let_in(answered):
    """Those that were neither refused nor sent to sign in."""
    return {
        (name, method)
        for name, method, response in answered
        if response.status_code not in (401, 403, 404, 405)
        and not response.get("Location", "").startswith("/sign-in/")
    }


@pytest.mark.parametrize("who", ["stranger", "trainee elsewhere", "instructor elsewhere"])
def test_an_outsider_gets_nothing_from_any_route(who, target, make_room, join, client_of):
    elsewhere = make_room()
    seats = {"trainee elsewhere": join(elsewhere), "instructor elsewhere": elsewhere}
    client, before = client_of(seats.get(who)), everything_about(target.room_id)

    inside = list(answers(client, target, of_a_room=True))
    assert len(inside) > 100
    assert let_in(inside) == set()
    for name, method, response in [*inside, *answers(client, target, of_a_room=False)]:
        body = response.getvalue().decode()
        assert response.status_code < 500, (name, method)
        assert NAME not in body and target.room.code not in body, (name, method)
    assert everything_about(target.room_id) == before
    assert Room.objects.filter(entries__line__startswith="order b1", name="Mine").count() == 0


@pytest.mark.parametrize(
    ("role", "reads", "sends"),
    [("observer", OBSERVERS_READ, set()), ("trainee", TRAINEES_READ, TRAINEES_SEND)],
    ids=["observer", "trainee"],
)
def test_a_seat_reaches_only_what_its_role_allows(role, reads, sends, target, join, client_of):
    client = client_of(join(target.room, role))
    before = everything_about(target.room_id)
    answered = list(answers(client, target, of_a_room=True))
    assert let_in(answered) == {(x, "GET") for x in reads} | {(x, "POST") for x in sends}
    assert not any(target.room.code in each.getvalue().decode() for _, _, each in answered)

    room, lines, *people = everything_about(target.room_id)
    assert [room, lines[: len(before[1])], *people] == list(before)
    # A trainee's order goes in as their own member, whoever they claim to act as.
    added = lines[len(before[1]) :]
    assert all(" T2 " in line for line in added)
    assert bool(added) == (role == "trainee")


def test_the_instructor_is_let_in_by_the_same_requests(target, client_of):
    """Or else the refusals above might be for something other than the seat."""
    client = client_of(target.room.owner)
    for route in routes():
        # That one is a lesson's, and this room has none.
        if route.of_a_room and route.name != "course:what-if":
            status = client.get(route.path(room=target.room_id, number=target.pk)).status_code
            assert status in (200, 400, 405), route.name


@pytest.mark.parametrize("pattern", websocket_routes)
def test_every_socket(pattern, server, live_room, live_join):
    instructor = live_room(MARKET, name=NAME)
    address = server.url.replace("http", "ws") + Route("", pattern).path(room=instructor.room_id)

    def talk(visitor, *messages):
        """All that is heard until the socket closes, or has answered each message."""
        heard = []
        with connect(
            address, additional_headers=visitor.headers, proxy=None, open_timeout=60
        ) as ws:
            try:
                for message in messages:
                    # What the server said before it closed is still there to be read.
                    with suppress(ConnectionClosed):
                        ws.send(json.dumps(message))
                    heard.append(json.loads(ws.recv(60)))
            except ConnectionClosed as closed:
                return heard, closed.rcvd.code
        return heard, None

    watch = {"type": "watch", "panels": ["ladder"], "series": "C50"}
    hello = watch if pattern.endswith("socket/") else {"type": "ack", "n": 0}
    stranger = Visitor(server.url, "", "none")
    for outsider in (stranger, Visitor.in_seat(live_join(live_room()), server.url)):
        heard, code = talk(outsider, hello, hello, hello)
        assert code == 4403
        assert {message["type"] for message in heard} <= {"error"}

    observer = Visitor.in_seat(live_join(instructor, "observer"), server.url)
    before = journal_lines(instructor.room_id)
    assert talk(observer, hello)[0][0]["type"] in ("frame", "hello")
    heard, _ = talk(observer, *[{"type": "command", "text": "halt XYZ"}] * 2)
    assert "error" in [message["type"] for message in heard]
    assert journal_lines(instructor.room_id) == before
