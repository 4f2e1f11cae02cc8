"""What the steps of each mechanism say and draw, with figures worked out from the rules."""

from pathlib import Path

import pytest

from exchange.scenario.runner import run
from exchange.walkthrough import XRAY, Past, Sight, UnknownOrderError, walk

SWEEP = (Path(__file__).parent / "sweep.scn").read_text()
SPREAD = """setup standard
strategy VERT +1 C50 -1 C55
quote PMM C50 50@2.00 50@2.20
quote PMM C55 50@1.00 50@1.20
"""


def walked(text, order="", sight=XRAY, **options):
    result = run(text)
    assert not result.failures
    return walk(Past.of(result.session.history), order, sight, **options)


def labels(walkthrough):
    return [step.label for step in walkthrough.steps]


def drawn(ladder):
    return [(row.price, [(x.label, x.taken, x.size) for x in row.boxes]) for row in ladder.rows]


def step_named(walkthrough, label):
    return next(step for step in walkthrough.steps if step.label == label)


def test_a_sweep_ends_with_the_book_as_it_found_it_and_all_that_it_took():
    walkthrough = walked(SWEEP, "b1")
    assert labels(walkthrough)[1:] == ["Trades", "Exposed", "Routed", "Trades", "Range reached"]
    (ladder,) = walkthrough.after.ladders
    assert ladder.title == "C50 as this order found it"
    assert drawn(ladder) == [
        (125, [("BRK2 s2", 0, 25)]),
        (115, [("MM3", 10, 10)]),
        (112, [("CBOE", 15, 15)]),
        (110, [("★ BRK2 s1", 5, 5), ("PMM", 30, 30), ("MM1", 40, 40), ("MM2", 20, 20)]),
        (100, [("PMM", 0, 30)]),
    ]
    assert [mark.price for mark in ladder.marks] == [110 + 10]
    assert ladder.rows[0].result == "out of reach"


def test_a_resting_order_is_told_its_own_arithmetic():
    # The customer takes 5, the PMM 40% of 55, and MM1 its part of the other 33.
    walkthrough = walked(SWEEP.partition("order b1")[0] + "order b1 BRK buy 60 C50 1.10", "MM1:C50")
    step = step_named(walkthrough, "Trades")
    assert step.text == "MM1’s quote sold 22 C50 at 1.10."
    assert step.arithmetic == "pro-rata by size: 33 × 40 ÷ 60 = 22"


def test_an_elected_stop_meets_the_book_that_the_same_command_left():
    walkthrough = walked(
        """setup standard
        quote PMM C50 10@1.00 10@1.10
        quote MM1 C50 - 20@1.15
        order t1 BRK buy 8 C50 market stop=1.10
        order b1 BRK2 buy 6 C50 1.10""",
        "t1",
    )
    assert drawn(walkthrough.after.ladders[0])[:2] == [
        (115, [("MM1", 8 - 4, 20)]),
        (110, [("PMM", 10 - 6, 10 - 6)]),
    ]


def test_a_rejection_shows_the_checks_passed_and_the_one_failed():
    text = "setup standard\nquote PMM C50 10@1.00 10@1.20\norder b1 BRK buy 5 C50 3.12"
    (step,) = walked(text, "b1").steps
    assert [(check.name, check.result) for check in step.checks] == [
        ("Size", "passed"),
        ("Increment", "failed"),
        ("Limit price", "not reached"),
    ]


def test_an_order_that_did_not_trade_shows_what_stood_in_its_way():
    walkthrough = walked(
        """setup standard
        quote PMM C50 - 10@1.20
        order c1 BRK2 buy 10 C50 1.05 customer
        order b1 BRK buy 10 C50 1.05
        order s1 MM1 sell 4 C50 1.05
        cancel b1""",
        "b1",
    )
    assert labels(walkthrough) == ["Checks", "Rests", "Passed by", "Waiting", "Cancelled"]
    waiting = step_named(walkthrough, "Waiting")
    assert waiting.text == "The best offer here is 1.20, which is 0.15 from its 1.05."
    assert "At 1.05, Priority Customers’ 6 come first." in [x.text for x in waiting.details]


def test_a_range_is_not_drawn_once_it_no_longer_applies():
    walkthrough = walked(
        """setup standard
        set all atr 0.10
        quote PMM C50 - 5@1.00
        order b1 BRK buy 10 C50 1.05
        modify b1 price=1.50""",
        "b1",
    )
    for step in walkthrough.steps[labels(walkthrough).index("Changed") :]:
        assert not [mark for mark in step.picture.ladders[0].marks if mark.style == "range"]


def test_a_legging_trade_shades_both_legs_and_adds_up_to_the_net_price():
    text = SPREAD + "order c1 BRK buy 10 VERT 1.10\norder s1 MM1 sell 10 C50 2.10"
    picture = step_named(walked(text, "c1"), "Trades").picture
    bought, sold = picture.ladders
    assert (210, [("◇ BRK c1", 10, 10)]) in drawn(bought)
    assert (100, [("PMM", 10, 50)]) in drawn(sold)
    assert ([leg.price for leg in picture.net.legs], picture.net.net) == ([210, 100], 110)


def test_a_pim_on_a_strategy_has_a_step_for_each_net_price_with_its_legs():
    text = SPREAD + "pim a1 BRK buy 100 VERT 1.10\nrespond r1 MM1 a1 30 1.08\nwait 100ms"
    trades = [step for step in walked(text, "a1").steps if step.label == "Trades"]
    assert [(x.summary, x.picture.net.net) for x in trades] == [
        ("30 at 1.08", 108),
        ("70 at 1.10", 110),
    ]
    assert trades[1].arithmetic == "40 + 30 = 70"


def test_an_imbalance_draws_the_interest_at_each_price():
    walkthrough = walked(
        """setup standard
        halt C50
        quote PMM C50 10@1.00 10@1.10
        order b1 BRK buy 50 C50 2.00
        rotate C50""",
        "b1",
    )
    step = step_named(walkthrough, "Imbalance 1")
    (row,) = (row for row in step.picture.cross.rows if row.mark == "published")
    assert (row.buyers, row.sellers) == (50, 10)
    assert step.picture.period.title == "Imbalance period"


def test_a_trade_opens_at_its_own_step():
    walkthrough = walked(SWEEP, trade=5)
    assert walkthrough.steps[walkthrough.start - 1].summary == "10 at 1.15"


@pytest.fixture(scope="module")
def long_life():
    """An order that trades 1 in each 500 commands, and the past that holds it."""
    quiet = "wait 1ms\n" * 499
    trades = "".join(f"order s{n} BRK2 sell 1 C50 1.00\n{quiet}" for n in range(9))
    return Past.of(run(f"setup standard\norder b1 BRK buy 20 C50 1.00\n{trades}").session.history)


def test_a_long_life_is_told_in_part_and_still_adds_up(long_life):
    walkthrough = walk(long_life, "b1")
    gap = step_named(walkthrough, "Meanwhile")
    assert walkthrough.outcome == "9 bought, 11 resting"
    assert gap.summary == f"{9 - labels(walkthrough).count('Trades')} traded"
    assert all(sum(part.qty for part in step.tally) == 20 for step in walkthrough.steps)

    part = walk(long_life, "b1", around=gap.around)
    assert "s1" in part.steps[part.start - 1].details[0].text
    assert part.outcome == walkthrough.outcome


def test_any_trade_of_a_long_life_opens_for_its_maker(long_life):
    for number in range(1, 10):
        walkthrough = walk(long_life, sight=Sight("BRK", xray=False), trade=number)
        assert walkthrough.steps[walkthrough.start - 1].tally[0].qty == number


@pytest.mark.parametrize("order", ["b9", "", "MM1:C99", "s1:"])
def test_an_unknown_order_is_named(order):
    with pytest.raises(UnknownOrderError, match="There is no order"):
        walked(SWEEP, order)
