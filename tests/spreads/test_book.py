"""The complex book, its depth, the ticket, and the legging panel."""

import re

import pytest

from tests.auctions.posting import send
from tests.floor.reading import table_rows, words
from webui.runtime.storage.journal import journal_lines
from webui.runtime.web.client import submit

MARKET = """setup standard
quote PMM C50 50@2.40 50@2.50
quote PMM C55 6@0.75 20@0.85
strategy VERT +1 C50 -1 C55
"""
PARENT = "order c1 BRK buy 8 VERT 1.70\n"


def test_mirrored_strategies_show_one_book_from_both_sides(make_room, draw):
    seat = make_room(
        MARKET + PARENT + "strategy BACK -1 C50 +1 C55\norder c2 BRK2 sell 3 BACK -1.70"
    )
    assert table_rows(draw(seat, "complex_book")) == [
        ["VERT +C50 −C55 with ◇ 1.65 × 1.75", "11 @ 1.70", "–", "1.55 × 1.75"],
        ["BACK −C50 +C55 with ◇ -1.75 × -1.65", "–", "11 @ -1.70", "-1.75 × -1.55"],
    ]
    depth = words(draw(seat, "complex_book", strategy="BACK"))
    assert "Offer -1.70 BRK c1 8 BRK2 c2 3" in depth and "shares this book with VERT" in depth


def test_a_member_sees_sizes_and_its_own_orders(make_room, draw):
    seat = make_room(
        MARKET + PARENT + "order c2 BRK2 buy 3 VERT 1.70\norder c3 MM1 buy 4 VERT 1.60"
    )
    watch = {"strategy": "VERT", "member": "BRK2", "xray": False}
    depth, legging = draw(seat, "complex_book", **watch), draw(seat, "legging", **watch)
    assert "Bid 1.70 BRK2 c2 3 8 more Bid 1.60 4" in words(depth)
    assert "not first on its side" in legging
    assert not re.search(r"\b(c1|c3|MM1|BRK)\b", depth + legging)


def test_the_depth_says_what_holds_an_order_back(make_room, draw):
    seat = make_room(MARKET + "strategy BOTH +1 C50 +1 C55\norder c1 BRK buy 1 BOTH 3.40")
    depth = words(draw(seat, "complex_book", strategy="BOTH"))
    assert "c1 is held back. The legs make 3.35" in depth and "O3.14(d)(3)(A)" in depth
    assert "held back" not in draw(seat, "complex_book", strategy="BOTH", member="MM1", xray=False)


@pytest.mark.parametrize(
    ("script", "workings"),
    [
        (
            PARENT,
            [
                "Buy 6 C50 at 2.45 1.70 net + 0.75 bid in C55 = 2.45; only 6 are shown there",
                "Sell 8 C55 at 0.80 2.50 offer in C50 − 1.70 net = 0.80",
            ],
        ),
        (
            "order c1 BRK sell 5 VERT 1.60",
            [
                "Sell 5 C50 at 2.45 1.60 net + 0.85 offer in C55 = 2.45",
                "Buy 5 C55 at 0.80 2.40 bid in C50 − 1.60 net = 0.80",
            ],
        ),
        (
            "strategy BACK -1 C50 +1 C55\norder c1 BRK sell 5 BACK -1.70",
            ["Buy 5 C50 at 2.45 0.75 bid in C55 − (-1.70) net = 2.45"],
        ),
        (
            "quote PMM C50 9@3.00 9@3.30\norder c1 BRK buy 5 VERT 2.38",
            ["Buy 5 C50 at 3.10 2.38 net + 0.75 bid in C55 = 3.13, rounded down to 3.10"],
        ),
        (
            PARENT + "order b1 BRK2 buy 9 C55 0.77",
            ["= 2.47; it stays at 2.45 until an evaluation improves it"],
        ),
    ],
)
def test_a_legging_order_s_arithmetic(make_room, draw, script, workings):
    panel = words(draw(make_room(MARKET + script), "legging"))
    assert [each for each in workings if each not in panel] == []


@pytest.mark.parametrize(
    ("script", "reason", "rule"),
    [
        ("order c1 BRK buy 8 VERT 1.60", "2.35, behind the best of 2.40", "O3.7(k)(1)"),
        ("away CBOE C50 - 5@2.45\n" + PARENT, "2.45 on another exchange", "O3.7(k)(2)(i)"),
        (PARENT + "block k BRK2 buy 50 C55 0.10", "is running in C55", "O3.7(k)(2)(ii)"),
        ("strategy S +1 C50 +1 C55\norder c BRK buy 1 S 3.30", "are calls", "O3.7(k)(2)(v)"),
        (PARENT + "halt C55", "C55 is halted", "O3.7(k)(2)(vi)"),
        (PARENT + "set XYZ legging off", "switched legging orders off", "O3.7(k)"),
        ("set XYZ legging-limit 1\n" + PARENT, "its limit of 1 legging order", "O3.7(k)"),
        ("strategy S +1 C50 -2 C55\norder c BRK buy 1 S 0.90", "one to one", "O3.7(k)(1)"),
        (PARENT + "set all legging off\nunset all legging", "could stand at 2.45", "O3.7(k)"),
    ],
)
def test_why_there_is_none(make_room, draw, script, reason, rule):
    seat = make_room(MARKET + script)
    for xray in (True, False):
        panel = words(draw(seat, "legging", member="BRK", xray=xray))
        assert re.search(rf"None.*{re.escape(reason)}.* {re.escape(rule)}( |$)", panel)


def test_under_the_older_text_only_one_leg_has_one(make_room, draw):
    panel = words(draw(make_room(MARKET + PARENT, before=["legging"]), "legging"))
    assert panel.count("◇") == 1 and re.search("None in C55.* only one leg had", panel)


def test_a_member_is_not_told_whose_legging_order_is_in_its_way(make_room, draw):
    seat = make_room(MARKET + PARENT + "quote PMM C60 9@0.20 9@0.30\nstrategy WIDE +1 C50 -1 C60")
    submit(seat, "order c2 BRK2 buy 5 WIDE 2.25")
    assert "the legging order of c1 already stands" in words(draw(seat, "legging"))
    own = draw(seat, "legging", member="BRK2", xray=False)
    assert "another legging order already stands" in own and "c1" not in own


@pytest.mark.parametrize(
    ("fields", "ending"),
    [
        ({"net": "−0.20", "lasts": "gtc", "dntt": "on"}, "-0.20 gtc dntt"),
        ({"net": "0", "capacity": "customer", "expose": "on"}, "0.00 customer expose"),
        ({"type": "market", "net": "1.00", "lasts": "ioc"}, "market ioc"),
    ],
)
def test_the_ticket_sends_its_flags(make_room, join, fields, ending):
    seat = join(make_room(MARKET), "trainee", "BRK")
    ticket = {"strategy": "VERT", "direction": "buy", "qty": "2"}
    assert send(seat, "spreads:order", **ticket, **fields)[0] == "done"
    assert journal_lines(seat.room_id)[-1].endswith(f" BRK buy 2 VERT {ending}")
    assert "Net price: a limit order needs one" in send(seat, "spreads:order", **ticket)[1]


def test_xray_gives_the_members_net_prices_too_where_a_legging_order_makes_them(make_room, draw):
    seat = make_room(MARKET + PARENT)
    # The legging orders bid 1.70 + 0.75 = 2.45 in C50, and offer 2.50 − 1.70 = 0.80 in C55.
    (row,) = table_rows(draw(seat, "complex_book"))
    assert (row[0], row[3]) == ("VERT +C50 −C55 with ◇ 1.65 × 1.75", "1.55 × 1.75")
    (row,) = table_rows(draw(seat, "complex_book", member="MM1", xray=False))
    assert (row[0], row[3]) == ("VERT +C50 −C55", "1.65 × 1.75")
