import html
import json
import re

from tests.floor.reading import table_rows
from webui.runtime.web.client import state_of

TRADED = """
setup standard
quote PMM C50 10@1.00 10@1.10
quote MM1 C50 10@1.00 10@1.15
order b1 BRK buy 15 C50 1.15 customer
"""


def test_my_orders_newest_first_with_what_became_of_each(make_room, draw):
    seat = make_room(TRADED + "order b2 BRK buy 9 C50 0.90 gtc show=2\norder b3 BRK buy 1 C50 3.01")
    assert table_rows(draw(seat, "orders", member="BRK")) == [
        ["b3", "C50", "Buy", "1", "3.01", "Rejected 710", "Why?"],
        ["b2", "C50", "Buy", "9", "0.90", "Resting (GTC, shows 2)", "Change Cancel Why?"],
        # (10 × 1.10 + 5 × 1.15) ÷ 15 = 1.1167
        ["b1", "C50", "Buy", "15", "1.15", "15 filled at about 1.12", "Why?"],
    ]


def test_a_partly_filled_order_says_how_much_is_left(make_room, draw):
    seat = make_room(TRADED + "order b2 BRK buy 8 C50 1.15")
    assert table_rows(draw(seat, "orders", member="BRK"))[0][3] == "3 left of 8"


def test_an_old_live_order_stays_listed_behind_many_finished_ones(make_room, draw):
    later = "".join(f"order x{n} BRK buy 1 C50 0.50 ioc\n" for n in range(40))
    seat = make_room(f"setup standard\norder old BRK buy 1 C50 0.50\n{later}")
    assert table_rows(draw(seat, "orders", member="BRK"))[-1][0] == "old"


def test_a_quote_shows_what_is_left_of_it(make_room, draw):
    row = table_rows(draw(make_room(TRADED), "orders", member="PMM"))[0]
    assert row[:5] == ["quote", "C50", "", "10 × –", "1.00 × –"]


def test_trades_name_only_the_parties_that_one_may_know(make_room, draw):
    seat = make_room(TRADED)

    def trades(**watch):
        return [row[3:7] for row in table_rows(draw(seat, "trades", **watch))]

    assert trades() == [["5", "1.15", "★ BRK", "MM1"], ["10", "1.10", "★ BRK", "PMM"]]
    assert trades(member="PMM", xray=False) == [["5", "1.15", "–", "–"], ["10", "1.10", "–", "PMM"]]


def test_positions_are_marked_at_the_middle_of_the_nbbo(make_room, draw):
    seat = make_room(TRADED)
    # 15 × 107.50 = 1,612.50, for 1,100 + 575 paid.
    own = ["C50", "15", "0", "+15", "1.075", "−62.50"]
    assert table_rows(draw(seat, "positions", member="BRK", xray=False)) == [own]
    assert table_rows(draw(seat, "positions", member="BRK")) == [
        own,
        ["BRK", "15", "0", "−62.50"],
        ["MM1", "0", "5", "+37.50"],
        ["PMM", "0", "10", "+25.00"],
    ]


def test_an_observer_without_xray_sees_no_positions(make_room, join, draw):
    assert table_rows(draw(join(make_room(TRADED), "observer"), "positions", xray=False)) == []


def test_the_chart_has_each_trade_and_this_series_own_halts(make_room, draw):
    seat = make_room(TRADED + "wait 1s\nhalt XYZ\nwait 2s\nopen C50\nwait 4s\nopen XYZ\nhalt C50")
    start = state_of(seat).now - 7000
    points = re.search(r'data-points="([^"]+)"', draw(seat, "chart", series="C50"))[1]
    assert json.loads(html.unescape(points)) == {
        "trades": [[start, 110], [start, 115]],
        "halts": [[start + 1000, start + 3000], [start + 7000, None]],
    }
