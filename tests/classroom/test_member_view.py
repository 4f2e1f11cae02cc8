"""Nothing hidden reaches a member.

Two rooms differ only in what is hidden, so whatever a member is sent must be the same in both.
"""

import json
import re

import pytest

from tests.classroom.routes import routes
from tests.runtime.remote import watching
from webui.benchmarks.visitor import Visitor
from webui.rooms.models import Room
from webui.runtime.panels import PANELS
from webui.runtime.storage.journal import journal_lines

SCRIPT = """
setup standard
member T1 eam
strategy VERT +1 C50 -1 C55
quote {maker} C50 20@1.00 20@1.12
quote {maker} C55 20@0.40 20@0.50
quote {maker} P50 20@0.90 20@1.00
risk {maker} XYZ volume={big}
order {id}1 {broker} sell {big} C50 1.10 show=10
order {id}2 {broker} sell {small} C50 market stop={stop}
order {id}3 {broker} buy 10 VERT 0.65
order mine T1 buy 14 C50 1.10 customer
pim auction {broker} buy 500 P50 0.98 customer match={stop}
respond {id}4 {maker} auction {small} {response}
block hushed {broker} {side} {big} C60 {stop} hide=side,price,size
"""
ONE = {"maker": "MM1", "broker": "BRK", "id": "p", "side": "buy"}
ONE |= {"big": 7777, "small": 313, "stop": "0.37", "response": "0.96"}
OTHER = {"maker": "MM2", "broker": "BRK2", "id": "q", "side": "sell"}
OTHER |= {"big": 4444, "small": 212, "stop": "0.58", "response": "0.93"}
VIEWS = [
    {"series": "C50", "strategy": "VERT", "order": "p3", "options": {"why": "p1", "feed": "all"}},
    {"series": "C50", "options": {"why": "mine", "feed": "everything"}},
    {"series": "C50", "order": "p2", "options": {"why": "p2"}},
    {"series": "P50", "options": {"why": "auction"}},
    {"series": "P50", "order": "p4", "options": {"why": "p4", "office-member": "BRK"}},
    {"series": "C60", "options": {"why": "hushed"}},
    {"series": "C55", "options": {"why": "MM1:C55"}},
]


def twin_seats(make, join, role, *, xray):
    seats = []
    for secrets in (ONE, OTHER):
        room = make(SCRIPT.format(**secrets)).room
        Room.objects.filter(pk=room.pk).update(xray=xray)
        seats.append(join(room, role, "T1" if role == "trainee" else None))
    return seats


def frames(server, seat):
    """Every panel, from each point of view and rewound to each command, asking for X-ray."""
    last = len(journal_lines(seat.room_id))
    asked = [*VIEWS, *({**VIEWS[0], "at": at} for at in range(last - 8, last))]
    for view in asked:
        visitor = Visitor.in_seat(seat, server.url)
        with watching(visitor, list(PANELS), xray=True, member="BRK", **view) as screen:
            screen.until(lambda frame: {"ladder", "why", "feed"} <= set(screen.panels))
            parts = screen.panels | {"state": json.dumps(screen.frames[-1]["state"])}
        for name, text in parts.items():
            yield (json.dumps(view), name), text.replace(seat.room_id, "ROOM")


@pytest.mark.parametrize("role", ["trainee", "observer"])
def test_no_hidden_size_stop_response_or_name_is_in_a_frame(role, server, live_room, live_join):
    one, other = (
        dict(frames(server, seat)) for seat in twin_seats(live_room, live_join, role, xray=False)
    )
    assert len({name for _, name in one}) > 20
    assert [key for key in one if one[key] != other[key]] == []


def test_with_xray_the_same_frames_hold_them_all(server, live_room, live_join):
    seat = twin_seats(live_room, live_join, "trainee", xray=True)[0]
    sent = [text for (_, name), text in frames(server, seat) if name in ("ladder", "auctions")]
    # The reserve order has sold 14, and shows 10 more.
    for secret in ("7,?753", "313", r"0\.37", r"0\.96", "MM1", "BRK"):
        assert re.search(secret, "".join(sent)), secret


@pytest.mark.parametrize("role", ["trainee", "observer"])
def test_nor_in_any_page_download_or_answer_of_the_api(role, make_room, join, client_of):
    order = {"series": "C50", "side": "buy", "qty": 5000, "price": "1.10", "type": "limit"}
    query = order | {
        "lasts": "day",
        "capacity": "firm",
        "xray": "on",
        "text": "cancel ",
        "after": 0,
    }

    def pages(seat):
        client = client_of(seat)
        for route in (route for route in routes() if route.of_a_room):
            tables = ["trades", "orders", "events", "halts"] if "table>" in route.pattern else [""]
            for table in tables:
                path = route.path(room=seat.room_id, table=table, id="p1")
                text = client.get(path, query).getvalue().decode().replace(seat.room_id, "ROOM")
                yield (route.name, table), re.sub(r'"\w{64}"', "TOKEN", text)

    one, other = (dict(pages(seat)) for seat in twin_seats(make_room, join, role, xray=False))
    assert "mine" in one["workbench:export", "orders"] or role == "observer"
    assert [key for key in one if one[key] != other[key]] == []
