"""The auction ticket and the response form."""

import pytest

from tests.auctions.posting import send
from webui.runtime.storage.journal import journal_lines
from webui.runtime.web.client import configure

MARKET = "setup standard\nquote PMM C50 10@1.00 10@1.10\n"
TICKET = {"series": "C50", "side": "sell", "qty": "500", "price": "$1.05"}


@pytest.mark.parametrize(
    ("fields", "line"),
    [
        ({"mechanism": "pim", "capacity": "customer"}, "pim {} customer"),
        ({"mechanism": "pim", "match": "on"}, "pim {} match"),
        (
            {"mechanism": "facilitate", "match": "on", "match_limit": "1.07"},
            "facilitate {} match=1.07",
        ),
        ({"mechanism": "block", "hide": ["side", "size"]}, "block {} hide=side,size"),
        ({"mechanism": "solicit"}, "solicit {}"),
    ],
)
def test_the_ticket_sends_its_terms(make_room, join, fields, line):
    seat = join(make_room(MARKET), "trainee", "BRK")
    assert send(seat, "auctions:start", **TICKET, **fields)[0] == "done"
    sent = journal_lines(seat.room_id)[-1]
    assert sent == line.format(f"{sent.split()[1]} BRK sell 500 C50 1.05")


def test_a_refusal_names_its_cause(make_room, join):
    seat = join(make_room(MARKET), "trainee", "BRK")
    kind, text = send(seat, "auctions:start", **TICKET | {"qty": "499"}, mechanism="solicit")
    assert kind == "refused" and "at least 500 contracts, not 499" in text and "716(e)" in text
    kind, text = send(seat, "auctions:start", **TICKET | {"price": "1.0x"}, mechanism="pim")
    assert kind == "invalid" and "Price:" in text


def test_too_large_a_response_does_not_give_a_hidden_size_away(make_room, join):
    instructor = make_room(MARKET + "block k1 BRK buy 777 C50 1.07 hide=size")
    configure(instructor.room, xray=False)
    seat = join(instructor, "trainee", "MM1")
    kind, text = send(seat, "auctions:respond", target="k1", qty="900", price="1.06")
    assert kind == "refused" and "777" not in text
    assert send(seat, "auctions:respond", target="k1", qty="90", price="1.06")[0] == "done"
