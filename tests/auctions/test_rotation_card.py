"""What each viewer is sent about a rotation: while it waits, in discovery, and once it opens."""

import re

import pytest

from exchange.scenario.language import parse
from exchange.scenario.runner import run
from tests.auctions.posting import send
from tests.floor.reading import table_rows, words
from webui.runtime.web.client import configure, submit
from webui.runtime.worker.clock import SLOWED_MS, SlowMotion

HALTED = """setup standard
halt XYZ
order b1 BRK buy 30 C50 1.30 customer
order b2 BRK2 buy 27 C50 1.25 show=10
order b3 BRK2 buy 4 C50 market
order b4 BRK buy 99 C50 1.40 aon
rotate XYZ
"""
# The range is 0.90 to 1.20. At 1.20, 61 would buy and 20 would sell.
ASKING = HALTED + "quote PMM C50 20@1.00 20@1.10\n"


@pytest.fixture
def as_member(join, draw):
    def as_member(seat, member, panel="auctions", **watch):
        configure(seat.room, xray=False)
        viewer = join(seat, "trainee", member) if member else join(seat, "observer")
        return draw(viewer, panel, **{"series": "C50"} | watch)

    return as_member


def picture(card):
    table = re.search(r'<table class="interest">.*?</table>', card, re.S)[0]
    return {row[1]: (row[0], *row[2:]) for row in table_rows(table)}


@pytest.mark.parametrize(
    ("script", "need"),
    [
        (HALTED, "at most 0.50 wide, from the PMM or two CMMs. One CMM is enough in"),
        (HALTED + "wait 5s", "at most 0.50 wide, from any market maker."),
        ("rules before protections\n" + HALTED, "from the PMM or its back-up."),
        (HALTED + "luld XYZ limit", "Waiting The stock is in a Limit or Straddle State."),
        (HALTED + "away A C50 1@1.20 -\naway B C50 - 1@1.10", "Waiting The other exchanges’"),
        ("setup standard\nstock-halt XYZ\nrotate C50", "Waiting The stock is halted."),
    ],
)
def test_a_waiting_rotation_says_what_it_lacks(make_room, draw, script, need):
    card = words(draw(make_room(script), "auctions", series="C50"))
    assert need in card and "Answer" not in card


def test_x_ray_draws_all_that_takes_part(make_room, draw):
    card = draw(make_room(ASKING), "auctions", series="C50")
    assert "1 of 3 20 paired at 1.20, with 41 more to buy" in words(card)
    assert picture(card) == {
        "1.30": ("34", "20", "20", "potential"),
        "1.25": ("61", "20", "20", "outside"),
        "1.20": ("61", "20", "20", "message"),
        "1.10": ("61", "20", "20", ""),
        "1.00": ("81", "0", "0", ""),
    }
    assert (
        "1.30, which trades most and leaves least better-priced interest unfilled, is out"
        in words(card)
    )


def test_a_member_gets_the_message_and_only_displayed_size(make_room, as_member):
    seat = make_room(ASKING)
    card = as_member(seat, "MM1")
    assert "20 paired at 1.20, with 41 more to buy" in words(card)
    assert picture(card)["1.20"] == ("40", "20", "20", "message")
    assert not re.search("potential|would not open|would open|BRK", card)
    assert picture(as_member(seat, "BRK2"))["1.20"][0] == "61"
    assert "Answer" in card and "Answer" not in as_member(seat, "")


def test_an_imbalance_elsewhere_takes_the_card_and_the_rest_are_listed(make_room, draw):
    card = words(draw(make_room(ASKING), "auctions", series="P55"))
    assert "Rotation C50" in card
    assert "Waiting to open: C55 C60 P50 and 1 more" in card


def test_a_forced_opening_lingers_with_the_interest_that_it_had(make_room, draw, as_member):
    seat = make_room(ASKING + "wait 750ms")
    card = draw(seat, "auctions", series="C50")
    # From 1.10 to 1.20 every price trades 20 and leaves 41, so the middle one is taken.
    assert "Opened: 20 traded at 1.15" in words(card)
    assert picture(card)["1.15"] == ("61", "20", "20", "opened")
    assert picture(card)["1.30"] == ("34", "20", "20", "outside")
    outsider = as_member(seat, "MM1")
    assert picture(outsider)["1.15"][0] == "40"
    assert not re.search(r"BRK|PMM|\bb[1-4]\b", outsider)
    submit(seat, "wait 61s")
    assert "Opened" not in draw(seat, "auctions", series="C50")


def test_why_explains_an_order_in_a_rotation(make_room, draw):
    seat = make_room(ASKING + "order s1 BRK sell 5 C50 1.35")
    for order, reason in (
        ("b1", "It reaches 1.20, so it would take part"),
        ("s1", "Its limit does not reach the message’s price of 1.20"),
        ("b4", "takes no part in the opening"),
    ):
        why = words(draw(seat, "why", options={"why": order}))
        assert "Imbalance message 1 of 3" in why and reason in why


def test_staff_halt_a_stock_and_rotate_and_a_trainee_may_not(make_room, join, client_of, draw):
    seat = make_room()
    assert send(seat, "operations:state", target="XYZ", state="stock-halt")[0] == "done"
    assert send(seat, "floor:state", target="XYZ", state="open")[0] == "refused"
    assert send(seat, "operations:state", target="XYZ", state="stock-resume")[0] == "done"
    assert "5 in rotation" in words(draw(seat, "office-states"))
    assert len(table_rows(draw(seat, "office-rotations"))) == 5
    trainee = client_of(join(seat, "trainee"))
    fields = {"target": "XYZ", "state": "rotate"}
    assert trainee.post(f"/rooms/{seat.room_id}/state/", fields).status_code == 403


def test_the_api_lists_rotations_and_auctions_as_a_member_may_see_them(make_room, join, client_of):
    seat = make_room(
        ASKING
        + "strategy V +1 P55 -1 P50\nquote PMM P55 9@3.00 9@3.20\nquote PMM P50 9@1.00 9@1.20"
        "\npim a1 BRK buy 50 V 2.00 contra=BRK2:20,MM2:30\nrespond r1 MM1 a1 5 1.99"
    )
    configure(seat.room, xray=False)

    def running(who):
        return client_of(who).get(f"/api/v1/rooms/{seat.room_id}/auctions").json()

    whole, partial = running(seat), running(join(seat, "trainee", "MM2"))
    assert whole["rotations"] == partial["rotations"]
    asking, waiting, _ = whole["rotations"]
    assert [asking["messages"][0][x] for x in ("price", "paired", "side", "qty")] == [
        120,
        20,
        "buy",
        41,
    ]
    assert (waiting["stage"], waiting["waiting_for"]) == ("waiting", ["quotes"])
    for (auction,), seen in (
        (whole["auctions"], ["BRK2", "MM2", "MM1"]),
        (partial["auctions"], ["MM2"]),
    ):
        assert (auction["instrument"], auction["price"]) == ("V", 200)
        assert [x["member"] for x in auction["counter_side"] + auction["responses"]] == seen


def test_an_opening_folds_under_a_newer_result(make_room, draw):
    seat = make_room(ASKING + "wait 750ms\npim a1 BRK buy 5 C50 1.05\nwait 100ms", member="BRK")
    cards = draw(seat, "auctions", series="C50")
    assert re.findall(r"card (\w+) result.*?<details( open)?>", cards, re.S) == [
        ("auction", " open"),
        ("rotation", ""),
    ]


def test_the_clock_slows_until_the_series_has_opened():
    session = run(HALTED).session
    slow_motion = SlowMotion(session.market)

    def rate_after(line):
        slow_motion.notice(session.run(parse(line)), lambda *_: False, bots_too=False)
        return slow_motion.rate(session.market)

    assert rate_after("quote PMM C50 20@1.00 20@1.10") == 250 / SLOWED_MS
    assert rate_after("wait 500ms") == SlowMotion(session.market).rate(session.market) == 0.025
    assert rate_after("wait 250ms") is None
