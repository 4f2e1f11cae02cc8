import pytest
from django.urls import reverse

from tests.floor.reading import words
from webui.runtime.web.client import configure, state_of

BOOK = """
setup standard
quote PMM C50 10@0.80 10@0.90
quote MM1 C50 - 10@0.95
"""
VISIBLE_ONLY = " This goes by the visible book only."


@pytest.fixture
def preview(client_of):
    def preview(seat, xray=True, of="floor", **fields):
        query = {"series": "C50", "side": "buy", "qty": 30, "price": "1.10", "acting": "BRK"}
        query |= fields | ({"xray": "on"} if xray else {})
        said = words(client_of(seat).get(reverse(f"{of}:preview", args=[seat.room_id]), query).text)
        return said.replace(" ,", ",").replace(" .", ".")

    return preview


@pytest.mark.parametrize("xray", [True, False])
@pytest.mark.parametrize(
    ("more", "fields", "told"),
    [
        ("", {"price": "0.90"}, "10 filled at 0.90, then 20 resting at 0.90."),
        ("", {"side": "sell", "price": "0.80", "qty": 4}, "4 filled at 0.80."),
        (
            "set XYZ atr 0.05",
            {},
            "10 filled at 0.90 and 10 at 0.95, then 10 cancelled at the limit of the trade range "
            "714(b)(1)(ii).",
        ),
        (
            "away CBOE C50 - 5@0.92",
            {"price": "0.95", "qty": 18},
            "10 filled at 0.90, then 8 exposed for 150ms at 0.92 1901.02. If nobody else acts: "
            "5 routed to CBOE at 0.92 1901.02(d), then 3 filled at 0.95.",
        ),
        ("", {"lasts": "fok"}, "30 cancelled as it cannot fill whole 715."),
        ("halt XYZ", {}, "30 resting at 1.10."),
        ("", {"acting": "PMM", "price": "0.95", "qty": 10}, "10 filled at 0.95."),
    ],
)
def test_with_nothing_hidden_both_views_foresee_the_same(
    make_room, preview, xray, more, fields, told
):
    said = preview(make_room(BOOK + more), xray, **fields)
    assert said == f"If sent now: {told}{'' if xray else VISIBLE_ONLY}"


@pytest.mark.parametrize("xray", [True, False])
def test_a_refusal_is_foreseen_with_its_rule(make_room, preview, xray):
    said = preview(make_room(BOOK + "luld XYZ limit"), xray, type="market")
    assert said.startswith("It would be refused.")
    assert "702(d)(2)" in said
    assert "(this)" not in said


SPREADS = """
quote PMM C55 20@0.30 20@0.40
strategy VERT +1 C50 -1 C55
strategy BACK -1 C50 +1 C55
stock XYZ 49.90 50.10
strategy WRITE +1 XYZ -1 C50
order w BRK2 sell 3 WRITE 49.15
"""


@pytest.mark.parametrize("xray", [True, False])
@pytest.mark.parametrize(
    ("more", "fields", "told"),
    [
        # The legs offer it at 0.90 − 0.30 for 10, and then at 0.95 − 0.30.
        ("", {"net": "0.65", "qty": 15}, "10 filled at 0.60 and 5 at 0.65."),
        (
            "",
            {"net": "0.55", "qty": 4},
            "4 resting at 0.55, then a legging bid of 0.85 in C50, "
            "then a legging offer of 0.35 in C55.",
        ),
        ("order c BRK2 buy 6 BACK -0.52", {"net": "0.52", "qty": 6}, "6 filled at 0.52."),
        (
            "order c BRK2 buy 6 VERT 0.52",
            {"strategy": "BACK", "net": "-0.52", "qty": 2},
            "2 filled at -0.52.",
        ),
        ("", {"strategy": "WRITE", "net": "49.15", "qty": 3}, "3 filled at 49.15."),
    ],
)
def test_a_spread_is_foreseen_in_net_prices(make_room, preview, xray, more, fields, told):
    ticket = {"strategy": "VERT", "direction": "buy"} | fields
    said = preview(make_room(BOOK + SPREADS + more), xray, "spreads", **ticket)
    assert said == f"If sent now: {told}{'' if xray else VISIBLE_ONLY}"


@pytest.mark.parametrize("xray", [True, False])
def test_an_auction_is_foreseen_with_no_responses(make_room, preview, xray):
    seat = make_room(BOOK)
    said = preview(seat, xray, "auctions", mechanism="block", qty=60, price="0.95")
    # Both offers are needed to trade the most, so all 20 trade at the higher.
    assert said.startswith(
        "If sent now: 60 auctioned for 100ms at 0.95 716(c). "
        "If nobody else acts: 20 filled at 0.95, then 40 cancelled 716(c)."
    )
    said = preview(seat, xray, "auctions", mechanism="pim", price="0.91")
    assert said.startswith("It would be refused.")
    assert "723(b)(2)" in said


def test_there_is_nothing_to_say_until_there_is_a_price(make_room, preview):
    seat = make_room(BOOK)
    assert preview(seat, price="") == preview(seat, of="spreads", net="") == ""
    assert preview(seat, price="a lot").startswith("Price:")


def test_hidden_size_counts_only_in_xray(make_room, join, preview):
    seat = make_room(
        BOOK + "order r BRK2 sell 50 C50 0.90 show=5\norder a BRK2 sell 9 C50 0.85 aon"
    )
    assert preview(seat, price="0.90") == "If sent now: 9 filled at 0.85 and 21 at 0.90."
    configure(seat.room, xray=False)
    said = preview(join(seat, "trainee", "BRK"), price="0.90")
    assert said == f"If sent now: 15 filled at 0.90, then 15 resting at 0.90.{VISIBLE_ONLY}"


def test_it_leaves_the_room_alone(make_room, preview, draw):
    seat = make_room(BOOK)
    before = state_of(seat).seq, draw(seat, "ladder", series="C50")
    assert "filled" in preview(seat)
    assert (state_of(seat).seq, draw(seat, "ladder", series="C50")) == before


def test_it_is_off_during_a_question(make_room, preview):
    seat = make_room(BOOK)
    configure(seat.room, preview=False)
    assert preview(seat) == "The preview is off during a question."


def test_rewound_it_goes_by_the_book_as_it_was(make_room, preview):
    seat = make_room(BOOK + "halt XYZ")
    assert "10 filled at 0.90" in preview(seat, at=state_of(seat).seq - 1)


def test_a_name_that_is_not_there_is_named(make_room, preview):
    assert "NOBODY is not a declared member" in preview(make_room(BOOK), False, prefer="nobody")
