"""No id, completion or error tells a member of an order or a member that it may not see."""

import json
import re

import pytest

from exchange.model.commands import EnterOrder
from exchange.model.terms import BUY
from tests.api.caller import Caller
from tests.runtime.helpers import added, open_orders
from webui.rooms.models import Room
from webui.runtime import panels
from webui.runtime.messages import Watch
from webui.runtime.scene import ViewerRights
from webui.runtime.web.client import ask, submit
from webui.runtime.worker.rendering import PanelCache

LONGEST = "x" * 40


@pytest.fixture
def twins(make_room, join):
    """A trainee in each of two rooms, of which only the first has this order, and OTHER."""

    def make(order_id="secret"):
        for hidden, member in ((order_id, "OTHER"), ("unrelated", "ELSE")):
            room = make_room(
                f"setup standard\nmember T1 eam\nmember {member} eam\nquote MM1 C50 - 9@1.10\n"
                f"order {hidden} {member} buy 5 C55 market stop=2.00"
            ).room
            Room.objects.filter(pk=room.pk).update(xray=False)
            yield join(room, "trainee", "T1")

    return make


@pytest.mark.parametrize("name", ["secret", LONGEST])
def test_a_hidden_orders_id_can_be_used_as_if_it_were_free(twins, client_of, draw, name):
    def seen(seat):
        api, browser = Caller(seat), client_of(seat)
        entry = f"order {name} T1 buy 12 C50 1.10"
        answers = [
            api(f"/orders/{name}", status=404),
            api.send(f"cancel {name}", 403),
            api.send(entry, client_id="k"),
            api.send(entry, client_id="k"),
            api.send(entry, 400),
            api.send(f"modify {name} qty=2"),
            *map(api, (f"/orders/{name}", "/books/C50", "/events")),
            browser.get(f"/rooms/{seat.room_id}/complete/", {"text": "cancel "}).json(),
            draw(seat, "why", options={"why": name}).count(name),
            api.send(f"cancel {name}"),
            api(f"/orders/{name}")["status"],
        ]
        assert answers[-1] == "cancelled"
        return json.dumps(answers)

    one, other = twins(name)
    assert seen(one) == seen(other)
    assert ask(one, open_orders) == {name: 5}


def test_panels_and_downloads_show_the_id_as_it_was_typed(twins, client_of):
    from_both = []
    for seat in twins():
        submit(seat, "order secret T1 buy 12 C50 1.10")
        download = client_of(seat).get(f"/rooms/{seat.room_id}/bench/orders.csv").text
        assert "secret," in download
        from_both.append((download, ask(seat, drawn_panels).replace(seat.room_id, "")))
    assert from_both[0] == from_both[1] and "secret" in from_both[0][1]


def drawn_panels(scene, viewer):
    rights, watch = ViewerRights("trainee", "T1", False), Watch("C50", options={"why": "secret"})
    shown = panels.allowed(tuple(panels.PANELS), "trainee")
    return "".join(PanelCache().share(each, scene, rights, watch)[0] for each in shown)


def test_a_generated_id_does_not_step_round_a_hidden_one(twins, make_room):
    upcoming = f"o{make_room('').room.start + 6}"
    seats = list(twins(upcoming))
    for seat in seats:
        submit(seat, EnterOrder("", "T1", BUY, 1, "C50", 100))
        assert Caller(seat)(f"/orders/{upcoming}")["open"] == 1
    assert re.match(f"order {upcoming}--[0-9a-f]{{8}} T1", added(seats[0])[0])


@pytest.mark.parametrize(
    "line",
    [
        "order a T1 buy 1 C50 1.00 prefer=OTHER",
        "order a T1 buy 1 C50 1.00 directed=OTHEX",
        "order a T1 buy 1 OTHER 1.00",
        "strategy S +1 C50 -1 OTHER",
        "risk T1 OTHER volume=5",
        "respond r T1 secret 1 1.00",
        "pim p T1 buy 1 C50 1.05 from=secret",
        "pim p T1 buy 1 C50 1.05 contra=OTHER",
        "solicit p T1 buy 500 C50 1.05 contra=OTHER",
        "release secret",
    ],
)
def test_an_error_is_the_same_whether_or_not_the_name_exists(twins, line):
    answers = [
        api.client.post(f"{api.room}/commands", {"text": line}, "application/json")
        for api in map(Caller, twins())
    ]
    assert answers[0].status_code in (400, 403)
    assert answers[0].json() == answers[1].json()


def test_completion_offers_only_ones_own_member(twins, client_of):
    seat = next(twins())
    offered = client_of(seat).get(f"/rooms/{seat.room_id}/complete/", {"text": "order a "})
    assert offered.json()["options"] == ["T1"]
    assert Caller(seat).send("order a T1 buy 1 C50 1.00 prefer=MM1")["rejected"] is None
