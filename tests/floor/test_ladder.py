import re

import pytest

from tests.floor.reading import table_rows, words
from tests.support.situations import play
from webui.runtime.web.client import stage

BOOK = """
setup standard
strategy VERT +1 C50 -1 C55
quote PMM C50 50@2.40 50@2.50
quote PMM C55 20@0.75 20@0.85
order c1 BRK2 buy 8 VERT 1.70
order s1 BRK2 sell 50 C50 2.50 show=10
order s2 BRK sell 5 C50 2.50 customer
order s3 BRK2 sell 30 C50 2.52 aon
order b1 BRK2 buy 7 C50 market stop=2.55
away CBOE C50 20@2.39 25@2.51
"""


def rungs(markup):
    """By price: the bids and the offers, each from the front of the queue out to the edge."""
    return {row[1]: [row[0], row[2]] for row in table_rows(markup) if len(row) == 3}


def test_xray_shows_each_order_with_customers_first(make_room, draw):
    ladder = rungs(draw(make_room(BOOK), "ladder", series="C50"))
    assert ladder["2.50"] == ["", "★ BRK 5 PMM 50 BRK2 10 +40 hidden"]
    assert ladder["2.51"] == ["", "CBOE 25"]
    assert ladder["2.52"] == ["", "BRK2 30 AON"]
    assert ladder["2.55"] == ["BRK2 7 stop", ""]
    assert ladder["2.45"] == ["◇ c1 8", ""]  # 1.70 net + 0.75 bid in C55
    assert ladder["2.39"] == ["CBOE 20", ""]


def test_a_member_sees_sizes_and_its_own_orders(make_room, join, draw):
    markup = draw(join(make_room(BOOK), "trainee", "BRK"), "ladder", series="C50", xray=False)
    ladder = rungs(markup)
    assert ladder["2.50"][1] == "60 ★ BRK 5"
    assert ladder["2.45"][0] == "8"
    for secret in ("BRK2", "PMM", "hidden", "AON", "stop", "c1", "legging"):
        assert secret not in markup


def test_what_is_hidden_does_not_even_shape_a_members_ladder(make_room, draw):
    hidden = "order h1 BRK2 sell 30 C50 2.95 aon\norder h2 BRK2 sell 5 C50 market stop=1.50"
    views = [
        draw(make_room(BOOK + more), "ladder", series="C50", member="MM1", xray=False)
        for more in ("", hidden)
    ]
    assert views[0] == views[1]
    assert rungs(views[0])["2.50"][1] == "65 incl. ★ 5"


def test_an_auction_stands_at_its_price_and_only_its_broadcast_is_public(make_room, draw):
    seat = make_room(BOOK + "pim p BRK buy 100 C50 2.48 customer\nrespond r MM1 p 30 2.47")

    def seen(**watch):
        ladder = rungs(draw(seat, "ladder", series="C50", **watch))
        return ladder["2.48"], ladder.get("2.47", ["", ""])

    assert seen() == (["PIM 100", "BRK 100 counter-side"], ["", "MM1 30 response"])
    assert seen(member="MM1", xray=False) == (["PIM 100", ""], ["", "MM1 30 response"])
    assert seen(member="MM2", xray=False) == (["PIM 100", ""], ["", ""])


@pytest.mark.parametrize(
    ("hide", "one", "other"),
    [
        ("size", "buy 500 C50 2.48", "buy 77 C50 2.48"),
        ("price", "buy 500 C50 2.48", "buy 500 C50 2.90"),
        ("side", "buy 500 C50 2.48", "sell 500 C50 2.48"),
    ],
)
def test_what_a_block_order_hides_does_not_shape_the_ladder(make_room, draw, hide, one, other):
    seats = [make_room(f"{BOOK}block k BRK {terms} hide={hide}") for terms in (one, other)]
    assert len({draw(seat, "ladder", series="C50") for seat in seats}) == 2
    views = {draw(seat, "ladder", series="C50", member="MM1", xray=False) for seat in seats}
    assert len(views) == 1


@pytest.mark.parametrize(
    ("before", "more", "told"),
    [
        ((), "halt XYZ", "nothing trades until it reopens. 702(a)(3)"),
        ((), "close XYZ", "wait for the opening. 701"),
        ((), "stock XYZ 47 47.50 bands=47.50/52.50", "47.50 and 52.50. Market orders are refused"),
        ((), "halt XYZ\nluld XYZ straddle", "No series can open. 702(d)(1)"),
        (["protections"], "luld XYZ limit", "Market and stop orders are refused. 703A(b)(1)"),
    ],
)
def test_the_ladder_says_what_its_state_forbids(make_room, draw, before, more, told):
    assert told in words(draw(make_room(BOOK + more, before=before), "series", series="C50"))


def test_the_range_ends_the_atr_beyond_the_nbbo(make_room, draw):
    ladder = rungs(draw(make_room(BOOK), "ladder", series="C50"))
    assert ladder["2.65"][1] == "ATR limit"  # 2.50 + 0.15
    assert ladder["2.30"][0] == "ATR limit"  # 2.45 − 0.15


def test_a_limit_between_increments_is_drawn_at_the_last_price_that_trades(make_room, draw):
    seat = make_room("setup standard\nquote PMM C50 5@2.80 5@2.98")
    assert rungs(draw(seat, "ladder", series="C50"))["3.10"][1] == "ATR limit"


def test_there_is_no_range_before_its_filing(make_room, draw):
    seat = make_room(BOOK, before=["protections"])
    assert "ATR" not in draw(seat, "ladder", series="C50")


def test_far_apart_prices_fold_what_lies_between(make_room, draw):
    seat = make_room("setup standard\norder b BRK buy 1 C50 0.01\norder s BRK sell 1 C50 9000")
    markup = draw(seat, "ladder", series="C50")
    assert len(table_rows(markup)) < 40
    assert (rungs(markup)["0.01"][0], rungs(markup)["9000.00"][1]) == ("BRK 1", "BRK 1")


def test_a_market_order_waits_above_the_prices_in_a_halt(make_room, draw):
    seat = make_room("setup standard\nhalt XYZ\norder b BRK buy 4 C50 market")
    assert table_rows(draw(seat, "ladder", series="C50"))[0][:2] == ["BRK 4 market", "Market"]


def test_the_chain_marks_a_legging_order_only_for_those_who_may_know(make_room, draw):
    seat = make_room(BOOK)
    assert table_rows(draw(seat, "chain"))[0][1:3] == ["50 call bid ◇ 2.45", "50 call offer 2.50"]
    assert "◇" in draw(seat, "chain", member="BRK2", xray=False)
    assert "◇" not in draw(seat, "chain", member="BRK", xray=False)


def test_class_tabs_tell_each_state(make_room, draw):
    def tab(more):
        return words(draw(make_room(f"setup standard\n{more}"), "classes"))

    assert tab("stock XYZ 50.00 50.04") == "XYZ 50.02 Open"
    assert tab("stock XYZ 52.50 52.54 bands=47.50/52.50") == "XYZ 52.50 Limit State"
    assert tab("halt XYZ") == "XYZ Halted"
    assert tab("halt C50") == "XYZ 1 series halted"
    assert tab("close XYZ") == "XYZ Closed"
    assert tab("luld XYZ straddle\nrouter down") == "XYZ Straddle State Router down"


def test_with_nothing_selected_the_ladder_finds_a_series_with_orders(make_room, draw):
    seat = make_room("setup standard\norder b BRK buy 1 P55 1.00")
    assert "XYZ 15 Jan 55 Put" in draw(seat, "series", series="NO-SUCH")


def test_an_empty_room_says_so(make_room, draw):
    seat = make_room("")
    assert "No series" in draw(seat, "ladder")
    assert "No series" in draw(seat, "chain")


SWEEP = """
setup standard
quote PMM C50 5@2.20 10@2.31
order s1 BRK2 sell 20 C50 2.40
order s2 BRK2 sell 50 C50 2.47
order b1 BRK buy 60 C50 market
"""


def test_the_limit_that_stopped_an_order_stays_marked(make_room, draw):
    seat = make_room(SWEEP)
    ladder = rungs(draw(seat, "ladder", series="C50"))
    assert ladder["2.46"] == ["b1’s trade range limit, 2.46", "30 cancelled"]  # 2.31 + 0.15
    assert [ladder[price][1] for price in ("2.31", "2.40", "2.47")] == [
        "b1 bought 10",
        "b1 bought 20",
        "BRK2 50",
    ]
    assert "limit, 2.46" in draw(seat, "ladder", series="C50", member="BRK", xray=False)
    others = draw(seat, "ladder", series="C50", member="BRK2", xray=False)
    assert "b1" not in others and "range limit" not in others


@pytest.mark.parametrize("later", ["order b2 BRK buy 1 C50 2.00", "wait 121s"])
def test_that_mark_gives_way_to_the_next_order_or_to_time(make_room, draw, later):
    assert "range limit" not in draw(make_room(SWEEP + later), "ladder", series="C50")


def test_the_size_of_priority_customers_cannot_be_read_as_more_digits(make_room, draw):
    seat = make_room("setup standard\norder b BRK buy 5 C50 1.00 customer")
    assert rungs(draw(seat, "ladder", series="C50", xray=False))["1.00"][0] == "★ 5"


def test_the_prices_of_a_sweep_are_not_folded_away(make_room, draw):
    seat = make_room(SWEEP.replace("buy 60", "buy 30"))
    ladder = rungs(draw(seat, "ladder", series="C50", xray=False))
    assert [ladder[price][1] for price in ("2.31", "2.40")] == ["10 traded", "20 traded"]


def test_everyone_sees_where_a_staged_order_stopped_until_the_next_situation(make_room, draw):
    seat = make_room()
    play(seat, "atr-sweep", 1)
    order = re.search(r"(\w+)’s trade range limit", draw(seat, "ladder", series="C50"))[1]
    theirs = draw(seat, "ladder", series="C50", member="BRK", xray=False)
    assert "the buyer’s trade range limit" in theirs and order not in words(theirs).split()
    assert theirs.count("the buyer bought 10") == 3  # 0, 5 and 10 cents above the best offer
    play(seat, "facilitation", 0)
    for _ in ("playing", "ended", "closed"):
        assert not re.search("range limit|bought|traded", words(draw(seat, "ladder", series="C50")))
        stage(seat, "")


@pytest.mark.parametrize(
    ("name", "steps", "before"), [("risk-trip", 3, ()), ("price-levels", 1, ("protections",))]
)
def test_a_price_that_a_caption_names_keeps_its_row(make_room, draw, name, steps, before):
    seat = make_room(before=before)
    play(seat, name, steps)
    (price,) = re.findall(r" (\d+\.\d\d)\b", words(draw(seat, "situation", xray=False)))[:1]
    markup = draw(seat, "ladder", series="C50", xray=False)
    assert re.search(f'data-rung="{price}" class="[^"]*kept', markup)
    assert "traded" in "".join(rungs(markup)[price])


def test_the_live_range_is_told_apart_from_a_stopped_orders(make_room, draw):
    seat = make_room(SWEEP)
    assert rungs(draw(seat, "ladder", series="C50"))["2.62"][1] == "next order’s ATR limit"
    assert "ATR now 2.05 to 2.62" in words(draw(seat, "series", series="C50"))  # 2.47 + 0.15


@pytest.mark.parametrize("state", ["halt", "close"])
def test_a_series_that_is_not_open_has_no_range_nbbo_or_legs_market(make_room, draw, state):
    seat = make_room(f"{BOOK}{state} C50\norder x BRK buy 1 C50 2.60\norder y BRK sell 1 C50 2.40")
    heading = words(draw(seat, "series", series="C50"))
    assert "Not open: best 2.60 × 2.40" in heading and "NBBO" not in heading
    assert "ATR" not in heading + draw(seat, "ladder", series="C50")
    assert table_rows(draw(seat, "complex_book"))[0][3] == "not open"
    assert "Legs not all open" in words(draw(seat, "complex_book", strategy="VERT"))


def test_a_spreads_leg_is_the_last_print_and_says_so(make_room, draw):
    seat = make_room(BOOK + "order t BRK buy 1 C50 2.50\norder c2 BRK sell 8 VERT 1.70")
    price = re.search(r"Last leg (\S+)", words(draw(seat, "series", series="C50")))[1]
    other = re.search(r"Last leg (\S+)", words(draw(seat, "series", series="C55")))[1]
    assert round(float(price) - float(other), 2) == 1.70


def test_a_situation_totals_its_own_trades_and_leaves_out_earlier_ones(make_room, draw):
    seat = make_room()
    play(seat, "risk-trip", 3)
    assert "20 traded, 60 in all" in words(draw(seat, "ladder", series="C50"))
    assert "Last" in words(draw(seat, "series", series="C50"))
    play(seat, "facilitation", 0)
    assert "Last" not in words(draw(seat, "series", series="C50"))


def test_a_card_in_a_situation_waits_for_next(make_room, draw):
    seat = make_room()
    play(seat, "facilitation", 1)
    assert "so it waits for Next." in words(draw(seat, "auctions"))


def test_a_priority_customers_response_has_its_star(make_room, draw):
    seat = make_room(BOOK + "pim p BRK buy 100 C50 2.48\nrespond r BRK2 p 30 2.47 customer")
    assert rungs(draw(seat, "ladder", series="C50"))["2.47"][1] == "★ BRK2 30 response"


def test_a_counter_side_stands_under_the_names_of_its_parties(make_room, draw):
    seat = make_room(BOOK + "member BRK3 eam\npim p BRK buy 100 C50 2.48 contra=BRK2:60,BRK3:40")

    def offers(**watch):
        return rungs(draw(seat, "ladder", series="C50", **watch))["2.48"][1]

    assert offers() == "BRK2 60 counter-side BRK3 40 counter-side"
    assert offers(member="BRK3", xray=False) == "BRK3 40 counter-side"
    assert offers(member="MM1", xray=False) == ""


def test_a_ladder_that_a_halt_empties_stays_at_its_prices(make_room, draw):
    script = "setup standard\nquote PMM C50 5@7.00 5@7.20\nquote MM1 C50 5@2.40 -\nhalt C50"
    assert rungs(draw(make_room(script), "ladder", series="C50"))["2.40"] == ["", ""]


def test_with_xray_a_trade_is_noted_on_the_side_that_rested(make_room, draw):
    # The later bid is lower, so the prints rise although both orders were bids.
    script = """
        setup standard
        order b1 BRK buy 5 C50 2.40
        order b2 BRK buy 7 C50 2.41 aon
        order s1 BRK2 sell 12 C50 2.40
    """
    ladder = rungs(draw(make_room(script), "ladder", series="C50"))
    assert (ladder["2.40"], ladder["2.41"]) == (["5 traded", ""], ["7 traded", ""])
