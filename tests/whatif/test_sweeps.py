"""Sweeps against figures worked out from the rules."""

from math import ceil

import pytest

from exchange.whatif.axes import read_range
from exchange.whatif.changes import UNCHANGED, Change, headline
from exchange.whatif.moment import WhatIfError, moment_in
from exchange.whatif.sweep import sweep
from tests.whatif.markets import LADDER, boundaries, outcomes, swept

TWO_QUOTES = "setup standard\nquote PMM C50 10@1.00 50@1.10\nquote MM1 C50 - 50@1.10\n"
VERTICAL = """setup standard
strategy VERT +1 C55 -1 C50
quote MM1 C50 10@2.00 10@2.10
quote MM1 C55 10@1.70 10@1.80
"""


def ladder_shares(size):
    """Rule 713.01 at 1.10: the customer, the PMM's 40% beside two others, and then pro-rata."""
    left = min(size, 95)
    got = {"★ BRK2": min(left, 5)}
    left -= got["★ BRK2"]
    got["PMM"] = min(30, max(ceil(left * 40 / 100), ceil(left * 30 / 90)))
    left -= got["PMM"]
    got["MM1"] = min(40, ceil(left * 40 / 60))
    got["MM2"] = left - got["MM1"]
    got["CBOE"] = min(max(size - 95, 0), 15)
    got["MM3"] = min(max(size - 110, 0), 10)
    return {who: qty for who, qty in got.items() if qty}


def test_every_size_through_the_book_the_route_and_the_range():
    found = swept(LADDER, "b1", "qty=1..160")
    for size, outcome in outcomes(found).items():
        assert outcome.by_party == ladder_shares(size)
        assert (outcome.filled, outcome.cancelled) == (min(size, 120), max(size - 120, 0))
    assert [(each.value, each.name, each.rules) for each in found.boundaries] == [
        (6, "PMM’s entitlement", ["713.01(b)"]),
        (96, "exposed, routed", ["1901.02", "1901.02(d)"]),
        (111, "reaches 1.15", []),
        (121, "cut by the trade range", ["714(b)(1)(ii)"]),
    ]
    assert found.boundaries[0].told == "PMM gets 1 (with 2 others, 40% of 1 = 0.4, up to 1)."


def test_a_coarse_range_still_finds_the_exact_boundaries():
    found = swept(LADDER, "b1", "qty=1..400:50")
    assert list(outcomes(found)) == [1, 51, 101, 151, 201, 251, 301, 351]
    assert [(x.previous, x.value) for x in found.boundaries] == [
        *((5, 6), (95, 96), (110, 111), (120, 121))
    ]


def test_the_small_order_rule_ends_at_six():
    found = swept(TWO_QUOTES + "order b1 BRK buy 9 C50 1.10", "b1", "qty=1..60")
    assert boundaries(found) == [6]
    assert outcomes(found)[5].by_party == {"PMM": 5}
    assert outcomes(found)[6].by_party == {"PMM": 4, "MM1": 2}  # 60% of 6, rounded up


@pytest.mark.parametrize(
    ("quotes", "flags"),
    [
        # The third gets nothing until the first two have been rounded up.
        ("quote MM1 C50 - 70@1.10\nquote MM2 C50 - 20@1.10\nquote MM3 C50 - 3@1.10", ""),
        # 60% of 1 or 2, rounded up, leaves nothing for pro-rata.
        ("quote MM1 C50 - 50@1.10\nquote MM2 C50 - 50@1.10", "prefer=MM1"),
    ],
)
def test_rounding_makes_no_boundary(quotes, flags):
    scenario = f"setup standard\n{quotes}\norder b1 BRK buy 9 C50 1.10 {flags}"
    assert boundaries(swept(scenario, "b1", "qty=1..80")) == []


def test_hidden_size_and_resting_are_boundaries():
    scenario = "setup standard\norder s1 BRK2 sell 30 C50 1.10 show=10\norder b1 BRK buy 1 C50 1.10"
    assert boundaries(swept(scenario, "b1", "qty=1..40")) == [11, 31]


def test_price_goes_through_the_same_levels():
    found = swept(LADDER, "b1", "price=1.05..1.30")
    for price, outcome in outcomes(found).items():
        filled = 95 * (price >= 110) + 15 * (price >= 112) + 10 * (price >= 115)
        assert outcome.filled == filled
        assert outcome.open + outcome.cancelled == 140 - filled
    assert boundaries(found)[:3] == [110, 112, 115]
    assert outcomes(found)[121].cancelled == 20


def test_the_trade_range_overrides_even_a_series_own_setting():
    found = swept(LADDER.replace("set XYZ", "set C50"), "b1", "atr=0.01..0.20")
    assert boundaries(found) == [2, 5, 15]  # 1.12, 1.15 and 1.25, less 1.10
    assert [outcomes(found)[atr].filled for atr in (1, 2, 5, 14, 15)] == [95, 110, 120, 120, 140]


def test_a_period_decides_whether_a_response_comes_in_time():
    scenario = """setup standard
    away CBOE C50 - 10@1.05
    order b1 BRK buy 10 C50 1.05 customer
    wait 80ms
    respond r1 MM1 b1 10 1.05
    wait 1s"""
    found = swept(scenario, "b1", "flash-period=70ms..90ms")
    assert boundaries(found) == [81]  # a timer that is due fires before the next command
    assert outcomes(found)[80].by_party == {"CBOE": 10}
    assert outcomes(found)[81].by_party == {"MM1": 10}


def test_prices_follow_the_increment_and_its_break():
    scenario = "setup standard\nquote MM1 C50 - 10@3.10\norder b1 BRK buy 5 C50 3.00"
    found = swept(scenario, "b1", "price=2.98..3.17")
    assert list(outcomes(found)) == [298, 299, 300, 305, 310, 315]
    assert [(x.previous, x.value) for x in found.boundaries] == [(305, 310)]

    by_the_cent = swept(scenario, "b1", "price=2.98..3.17:0.01")
    rejected = [price for price, outcome in outcomes(by_the_cent).items() if outcome.rule == "710"]
    assert rejected == [price for price in range(301, 318) if price % 5]
    assert boundaries(by_the_cent) == [310]


def test_a_resting_orders_own_price_is_no_boundary():
    scenario = "setup standard\norder b1 BRK buy 10 C50 1.00\norder s1 BRK2 sell 4 C50 1.03"
    found = swept(scenario, "b1", "price=1.00..1.10")
    assert boundaries(found) == [103]
    assert outcomes(found)[107].by_price == {107: 4}
    assert outcomes(found)[107].open == 6


def test_negative_net_prices():
    # The legs offer the spread at 1.80 - 2.00.
    found = swept(VERTICAL + "order c1 BRK buy 5 VERT -0.30", "c1", "price=-0.25..-0.15")
    assert boundaries(found) == [-20]
    assert outcomes(found)[-21].open == 5
    assert outcomes(found)[-15].by_price == {-20: 5}


def test_a_complex_order_takes_the_book_and_then_the_legs():
    scenario = VERTICAL + "order c0 BRK2 sell 3 VERT -0.25\norder c1 BRK buy 5 VERT -0.20"
    found = swept(scenario, "c1", "qty=1..20")
    assert boundaries(found) == [4, 14]
    assert outcomes(found)[20].by_party == {"BRK2": 3, "the legs’ books": 10}


PIM = """setup standard
quote MM2 C50 10@1.00 10@1.10
pim p1 BRK buy 100 C50 1.05 customer
respond r1 MM1 p1 60 1.05
wait 1s"""


def test_an_auctions_guarantee_and_a_response_that_becomes_too_large():
    found = swept(PIM, "p1", "qty=50..120")
    for size, outcome in outcomes(found).items():
        responder = min(60, size - size * 40 // 100) if size >= 60 else 0
        assert outcome.by_party.get("MM1", 0) == responder
        assert outcome.filled == size
    assert boundaries(found) == [60, 101]  # 101 - 40 is the first to leave more than 60
    assert outcomes(swept(PIM, "p1.contra", "qty=100..100"))[100].filled == 40


def test_a_counter_sides_parties_follow_the_size():
    scenario = PIM.replace("customer", "customer contra=BRK:75,BRK2:25").replace("respond", "#")
    found = swept(scenario, "p1", "qty=1..200")
    assert outcomes(found)[200].by_party == {"BRK (counter-side)": 150, "BRK2 (counter-side)": 50}
    assert all(outcome.filled == size for size, outcome in outcomes(found).items())


def test_an_auction_on_a_strategy():
    scenario = (
        VERTICAL + "pim p1 BRK buy 50 VERT -0.25 customer\nrespond r1 MM2 p1 10 -0.27\nwait 1s"
    )
    found = swept(scenario, "p1", "qty=10..30")
    assert boundaries(found) == [11]
    assert outcomes(found)[30].by_price == {-27: 10, -25: 20}
    assert boundaries(swept(scenario, "p1", "price=-0.26..-0.21")) == []


def test_an_order_too_large_for_the_opening_brings_an_imbalance():
    scenario = """setup standard
    close XYZ
    order b1 BRK buy 5 C50 market customer
    order s1 BRK2 sell 10 C50 1.15
    quote PMM C50 10@1.00 10@1.10
    rotate C50
    wait 10s"""
    found = swept(scenario, "b1", "qty=1..15")
    assert boundaries(found) == [10, 11]
    assert "imbalance" in found.boundaries[0].name
    # Any price from 1.10 to 1.15 clears 10, and the middle one is already outside the quote.
    assert [outcomes(found)[n].by_price for n in (9, 10, 11)] == [{110: 9}, {112: 10}, {115: 11}]


def test_a_response():
    found = swept(PIM, "r1", "qty=1..110")
    assert [outcomes(found)[size].filled for size in (1, 60, 100, 101)] == [1, 60, 60, 0]
    assert boundaries(found)[-1] == 101
    by_price = outcomes(swept(PIM, "r1", "price=1.03..1.06"))
    assert (by_price[104].by_price, by_price[106].status) == ({104: 60}, "rejected")


def test_a_stop_waits_for_its_trade():
    scenario = """setup standard
    quote MM1 C50 10@1.00 10@1.10
    order t1 BRK buy 5 C50 market stop=1.10
    order b1 BRK2 buy 2 C50 1.10"""
    found = swept(scenario, "t1", "qty=1..12")
    assert boundaries(found) == [9]
    assert (outcomes(found)[12].filled, outcomes(found)[12].cancelled) == (8, 4)


def test_a_risk_limit_in_another_series_is_not_narrowed_away():
    scenario = """setup standard
    risk MM1 XYZ period=1s volume=10
    quote MM1 C50 - 20@1.10
    quote MM1 C55 - 20@0.50
    order t0 BRK2 buy 6 C55 0.50
    order b1 BRK buy 1 C50 1.10"""
    assert boundaries(swept(scenario, "b1", "qty=1..15")) == [5]


def test_a_budget_stops_every_live_order_at_one_command_and_says_so():
    requotes = "".join(f"quote MM1 C50 - {n}@1.10\n" for n in range(1, 101))
    scenario = (
        f"setup standard\norder b1 BRK buy 5 C50 1.00\n{requotes}order s BRK2 sell 9 C50 1.00"
    )
    short = swept(scenario, "b1", "qty=1..5", budget=150)
    assert short.cut_short.number == 2 + 30
    assert {row.outcome.filled for row in short.rows} == {0}
    whole = swept(scenario, "b1", "qty=1..5")
    assert whole.cut_short is None
    assert [row.outcome.filled for row in whole.rows] == [1, 2, 3, 4, 5]


@pytest.mark.parametrize(
    ("vary", "cause"),
    [
        ("qty=60..1", "is empty"),
        ("qty=1..1001", "too large: it has 1,001 values"),
        ("qty=1..1000000000000", "too large"),
        ("qty=0..5", "the least is 1"),
        ("qty=1..5:0", "the least is 1"),
        ("qty=5", "not a range"),
        ("qty=", "not a range"),
        ("price=3.01..3.04", "no price in it is on the increment"),
        ("price=1..2:-0.01", "step must be above zero"),
        ("art=0.05..0.10", "did you mean atr"),
        ("price-levels=1..11", "from 1 to 10"),
        ("atr=a..b", "not a price"),
    ],
)
def test_a_bad_range_names_its_cause(vary, cause):
    with pytest.raises(WhatIfError, match=cause):
        read_range(moment_in(LADDER, "b1"), Change(), vary)


def test_a_boundary_says_what_stops_applying():
    text = (
        "setup standard\nblock k1 BRK buy 100 C50 1.10\nrespond r1 MM1 k1 40 1.05\n"
        "respond r2 MM2 k1 60 1.05\nwait 100ms"
    )
    moment = moment_in(text, "k1")
    found = sweep(moment, read_range(moment, UNCHANGED, "qty=45..110"))
    assert [(each.value, each.name, each.told_at) for each in found.boundaries] == [
        (50, "no longer rejected: auction too small", 49),
        (60, "response r2 is no longer refused, the unfilled part is no longer cancelled", 59),
        (101, "the unfilled part is cancelled", 101),
    ]


def test_a_counter_side_is_not_headed_as_its_agency_order():
    moment = moment_in("setup standard\nsolicit a1 BRK buy 500 C50 1.10", "a1.contra")
    assert headline(moment) == "the counter-side of BRK’s Solicitation to buy 500 C50 at 1.10"
