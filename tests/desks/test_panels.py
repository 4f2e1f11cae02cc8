"""What the desks show, to whom, and who may use them."""

import re

import pytest
from django.urls import reverse

from tests.auctions.posting import send
from tests.floor.reading import table_rows, words
from webui.runtime.web.client import configure, submit

QUOTED = """setup standard
risk MM1 XYZ period=10s volume=40 percent=200 delta=30 vega=100
quote MM1 C50 30@1.00 30@1.10
quote MM1 P50 20@2.00 20@2.10
order b1 BRK buy 10 C50 1.10
order s1 BRK sell 5 P50 2.00
"""
HELD = """rules before protections
setup standard
set XYZ price-levels 1
quote MM1 C50 10@0.90 10@1.00
quote MM2 C50 10@0.85 10@1.20
order b1 BRK buy 30 C50 1.30 customer
"""
DIRECTED = """rules before directed
setup standard
directed MM1 on
quote MM1 C50 20@1.00 20@1.10
order d1 BRK sell 10 C50 0.95 customer directed=MM1
"""


def test_each_counter_fills_towards_its_threshold_and_ages(make_room, draw):
    seat = make_room(QUOTED)
    panel = draw(seat, "risk", member="MM1")
    # It sold 10 of 30 calls and bought 5 of 20 puts: 33⅓% + 25%, short 15, and net 5 sold.
    assert table_rows(panel)[0][:6] == ["MM1", "15 /40", "58.4 /200", "15 /30", "5 /100", "10s"]
    assert re.findall(r'value="(\d+)" aria-label="MM1', panel) == ["38", "30", "50", "5", "0"]
    submit(seat, "wait 10s")
    assert table_rows(draw(seat, "risk", member="MM1"))[0][1] == "0 /40"


def test_a_removal_is_explained_to_its_member_and_to_no_other(make_room, draw):
    seat = make_room(QUOTED + "order b2 BRK buy 16 C50 1.10")
    own = draw(seat, "risk", member="MM1", xray=False)
    assert "the delta counter reached 31, over the threshold of 30" in words(own)
    assert [row[6] for row in table_rows(own)] == ["1 /10 in 60s"]
    for other in ("MM2", "BRK"):
        assert "MM1" not in draw(seat, "risk", member=other, xray=False)


def test_before_the_filing_a_counter_has_no_threshold(make_room, draw):
    rows = table_rows(draw(make_room(before=["protections"]), "risk"))
    assert rows[0][1] == "0 no threshold"


def test_a_trainee_sets_only_its_own_thresholds(make_room, join, client_of):
    seat = join(make_room(QUOTED), "trainee", "MM1")
    kind, text = send(seat, "desks:risk", member="MM1", option_class="XYZ", vega="7")
    assert kind == "done" and "over 10s, are now: volume 40, percent 200, delta 30, vega 7" in text
    assert send(seat, "desks:risk", member="MM2", option_class="XYZ", vega="7")[0] == "refused"
    assert "at least 1ms" in send(seat, "desks:market-wide", member="MM1", period="0")[1]
    for route in ("desks:reenter", "desks:gemini"):
        url = reverse(route, args=[seat.room_id])
        assert client_of(seat).post(url, {"member": "MM1"}).status_code == 403


@pytest.mark.parametrize(
    ("before", "tabs"),
    [((), set()), (("protections",), {"PMM"}), (("directed",), {"Directed"})],
)
def test_the_old_desks_are_only_in_rooms_before_their_filing(make_room, client_of, before, tabs):
    seat = make_room(before=before)
    page = client_of(seat).get(seat.room.get_absolute_url()).text
    assert set(re.findall(r'data-tab="(PMM|Directed)"', page)) == tabs
    assert ('id="inbox"' in page) == bool(tabs)


def test_a_held_order_goes_to_the_pmm_or_to_whoever_stands_in(make_room, join, draw):
    seat = make_room(HELD)
    configure(seat.room, xray=False)
    pmm, cmm = join(seat, "trainee", "PMM"), join(seat, "trainee", "MM2")
    card = draw(pmm, "inbox")
    assert "Buy 20 C50 at 1.30" in card and "BRK" not in card
    assert 'value="1.19"' in card  # a cent better than the book's 1.20
    assert draw(cmm, "inbox").strip() == ""

    assert send(cmm, "desks:back-up", member="MM2", on="on")[0] == "done"
    assert table_rows(draw(cmm, "back_up")) == [["MM2", "Volunteer", "C50", "Withdraw MM2"]]
    assert "Size to fill" in draw(cmm, "inbox") and draw(pmm, "inbox").strip() == ""
    assert send(pmm, "desks:release", order="b1")[0] == "refused"


def test_a_directed_order_is_known_only_to_its_market_maker(make_room, draw):
    seat = make_room(DIRECTED)
    card = draw(seat, "inbox", member="MM1", xray=False)
    assert "★ BRK d1, to you" in words(card) and "guarantees up to 20 at 1.00" in card
    assert 'name="price" class="short" value="1.00"' in card
    assert draw(seat, "inbox", member="MM2", xray=False).strip() == ""
    assert "<form" not in draw(seat, "inbox", member="MM2")
    assert "MM1" not in draw(seat, "elections", member="MM2", xray=False)
