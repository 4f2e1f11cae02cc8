"""A step names the true cause: the statement, the price or the event that decided it."""

import pytest

from exchange.scenario.runner import run
from exchange.walkthrough import XRAY, Sight, walk_commands
from exchange.walkthrough.statements import STATEMENTS, quoted
from tests.walkthrough.test_stories import SPREAD, drawn, labels, step_named, walked
from webui.walkthrough import bars

QUOTED = "setup standard\nquote PMM C50 50@1.00 50@1.20\n"
BLOCK = f"""{QUOTED}block k1 BRK buy 100 C50 1.10
respond r1 MM1 k1 40 1.05
respond r2 MM2 k1 90 1.08
"""
NULLIFIED = f"""{QUOTED}order b1 BRK buy 60 C50 1.20
order b2 BRK2 sell 1 C50 1.00 customer
order b3 BRK2 sell 2 C50 1.25
"""


def test_every_statement_that_a_reason_rests_on_is_in_its_rule():
    named = [(rule, words) for rule, each in STATEMENTS.items() for words in each]
    assert [each for each in named if not quoted(*each)] == []


def test_an_assumed_outcome_is_not_passed_off_as_filed_text():
    text = "solicit a1 BRK buy 500 C50 1.10\norder p1 BRK2 sell 1 C50 1.10 customer\nwait 100ms"
    walkthrough = walked(QUOTED + text, "a1")
    assert step_named(walkthrough, "Solicitation").statement.basis == "F"
    blocked = walkthrough.steps[-1].statement
    assert (blocked.rule, blocked.basis) == ("716(e)", "A")
    assert "blocks the cross" in blocked.text


def test_an_old_rule_is_quoted_and_not_the_one_that_took_its_number():
    text = "set XYZ price-levels 1\nquote MM1 C50 - 5@1.21\norder b1 BRK buy 60 C50 1.30"
    statement = walked(f"rules before protections\n{QUOTED}{text}", "b1").steps[-1].statement
    assert statement.title == "Before SR-ISE-2017-03"
    assert "price level protection" in statement.text


def test_a_better_price_is_why_a_response_to_a_block_fills_first():
    walkthrough = walked(BLOCK + "wait 100ms", "k1")
    first, second = walkthrough.steps[-1].shares
    assert (first.explained, first.got) == ("better priced (1.05), so first", 40)
    assert (second.step, second.got) == ("pro-rata by size", 60)
    assert step_named(walkthrough, "Response").statement.rule == "716"
    assert "716" in walkthrough.rules
    assert [x.text for x in walkthrough.after.ladders[0].marks] == ["1.10: the Block’s limit"]


def test_a_response_that_counts_as_the_blocks_price_is_not_called_better():
    shares = walked(BLOCK + "away BOX C50 5@1.08 -\nwait 100ms", "k1").steps[-1].shares
    assert [(x.step, x.got) for x in shares] == [("pro-rata by size", got) for got in (70, 30)]


def test_an_auction_says_why_a_response_traded_at_another_price():
    text = BLOCK + "away BOX C50 5@1.08 -\nwait 100ms"
    assert step_named(walked(text, "k1"), "Repriced").summary == "to 1.08"
    assert "Repriced" not in labels(walked(text, "k1", Sight("BRK", xray=False)))


def test_the_picture_afterwards_keeps_the_size_of_an_order_whose_balance_was_cancelled():
    text = "pim p1 BRK buy 100 C50 1.10 customer\nrespond r1 MM1 p1 100 1.10\nwait 100ms"
    boxes = dict(drawn(walked(QUOTED + text, "r1").after.ladders[0]))[110]
    assert boxes == [("BRK", 40, 100), ("MM1 r1", 60, 100)]


@pytest.mark.parametrize(
    ("instrument", "price", "arrival", "row"),
    [
        ("C50", "1.10", "sell 20 C50 market", (None, -1)),
        ("C50", "1.10", "sell 20 C50 1.00", (100, -1)),
        ("C50", "1.10", "buy 20 C50 1.15", (115, 1)),
        ("VERT", "-0.10", "buy 20 VERT -0.05", (-5, 1)),
    ],
)
def test_the_order_that_ends_a_pim_is_drawn_for_those_who_may_see_it(
    instrument, price, arrival, row
):
    text = f"{QUOTED}quote PMM P50 50@1.00 50@1.20\nstrategy VERT +1 C50 -1 P50\n"
    text += f"pim p1 BRK buy 100 {instrument} {price} customer\norder x1 BRK2 {arrival}"

    def arriving(sight):
        picture = step_named(walked(text, "p1", sight), "Ends").picture
        rows = (picture.strategy or picture.ladders[0]).rows
        boxes = [(x, box) for x in rows for box in x.boxes if box.size == 20]
        return [(x.price, x.side, x.result, box.label, box.note) for x, box in boxes]

    assert arriving(XRAY) == [(*row, "ends it early", "BRK2 x1", "arriving")]
    assert arriving(Sight("BRK", xray=False)) == []


def test_a_removed_legging_order_is_drawn_with_the_sum_that_failed():
    text = "order c1 BRK buy 10 VERT 1.10\nquote PMM C55 50@0.95 50@1.20"
    picture = step_named(walked(SPREAD + text, "c1"), "Removed").picture
    assert drawn(picture.ladders[0])[1] == (110 + 100, [("BRK c1", 0, 10)])
    assert picture.ladders[0].rows[1].boxes[0].note == "removed"
    assert ([leg.price for leg in picture.net.legs], picture.net.net) == ([210, 95], 115)


def test_a_story_that_is_short_enough_keeps_each_legging_step():
    moves = "".join(f"quote PMM C55 {size}@1.00 50@1.20\n" for size in range(29, 9, -1))
    walkthrough = walked(f"{SPREAD}order c1 BRK buy 30 VERT 1.10\n{moves}", "c1")
    assert labels(walkthrough).count("Cut") == 20


def test_a_cancel_that_comes_too_late_does_not_read_as_a_rejected_order():
    last = walked(QUOTED + "order b1 BRK buy 5 C50 1.20\ncancel b1", "b1").steps[-1]
    assert (last.label, last.summary) == ("Refused", "too late")


@pytest.mark.parametrize("waits", [0, 1_200])
@pytest.mark.parametrize("sight", [XRAY, Sight("BRK", xray=False)])
def test_a_nullified_trade_has_a_step_in_its_orders_alone(sight, waits):
    text = NULLIFIED + "wait 1ms\n" * waits + "nullify 2 BRK\nnullify 2 BRK2\n"
    walkthrough = walked(text, "b1", sight)
    assert labels(walkthrough)[-2:] == ["Nullified", "Waiting"]
    assert walkthrough.outcome == "51 bought, 9 resting; 1 trade nullified"
    assert labels(walked(text, "b2"))[-1] == "Nullified"
    assert labels(walked(text, sight=Sight(xray=False), trade=2)) == ["Trades", "Nullified"]
    assert "Nullified" not in labels(walked(text, "b3"))


def test_strangers_trade_is_told_once_though_commands_follow_it():
    assert labels(walked(NULLIFIED, sight=Sight(xray=False), trade=1)) == ["Trades"]


def test_a_trade_that_only_one_party_would_nullify_stands():
    assert "Nullified" not in labels(walked(NULLIFIED + "nullify 2 BRK", "b1"))


def test_the_story_of_commands_says_whom_a_quote_traded_with():
    history = run(QUOTED + "quote MM1 C50 8@1.20 8@1.30").session.history
    last = walk_commands(history.entries(), "Quotes").steps[-1]
    assert [(line.who, line.got) for line in last.shares] == [("PMM", 8)]


def test_a_name_in_wide_capitals_needs_a_wider_box():
    def least_track(name):
        (label,) = bars._fitted([bars.Label((name,))], 0.1)
        return int(label.classes.removeprefix("from-"))

    assert least_track("PMM") > least_track("100")
