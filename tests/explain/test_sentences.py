import re
from pathlib import Path

import pytest

from exchange.explain import because, is_quiet, sentence, visible, working
from exchange.explain.clauses import CLAUSES
from exchange.explain.shares import STEPS
from exchange.explain.wording import Xray, each, fill, open_figures
from exchange.model.events import Allocated, LeggingRefused, LeggingRemoved
from exchange.model.reasons import Reason, Why
from exchange.scenario.runner import run
from tests.explain.corpus import events_of, runs


def told(script, you=""):
    events = events_of(f"setup standard\n{script}")
    return [sentence(event, you) for event in events if not is_quiet(event)][1:]


def workings(script):
    tables = [e for e in events_of(f"setup standard\n{script}") if isinstance(e, Allocated)]
    return [working(share, tables[-1]) for share in tables[-1].shares]


def test_every_reason_has_a_wording():
    assert set(Reason) == CLAUSES.keys() | STEPS.keys()


def test_an_xray_wording_is_never_the_last():
    assert not [reason for reason, words in CLAUSES.items() if isinstance(each(words)[-1], Xray)]


@pytest.mark.parametrize("path", sorted(Path(__file__).with_name("scenarios").iterdir()))
def test_the_rare_outcomes_are_as_the_rules_say(path):
    assert not run(path.read_text(encoding="utf-8")).failures


def test_every_reason_occurs_and_reads_as_a_sentence_in_both_views():
    met = set()
    for event in (event for events in runs() for event in events):
        members = {event.member, "", *(s.party.member for s in getattr(event, "shares", ()))}
        views = [(visible(event, member, sent=True), member) for member in members]
        for seen, you in [(event, ""), *views]:
            if seen is None:
                continue
            text = sentence(seen, you)
            assert re.fullmatch(r"\w[^{}]*[^ .]\.", text), text
            assert not re.search(r"None|  |\(\)|: \.", text), text
            assert all(working(share, seen) for share in getattr(seen, "shares", ()))
        if isinstance(event, LeggingRefused | LeggingRemoved):
            assert because(Why(event.reason, event.figures)).endswith(".")
        met |= {event.reason, *(share.reason for share in getattr(event, "shares", ()))}
    # A parent whose legging order would cross the BBO legs in first.
    assert set(Reason) - met <= {Reason.LEGGING_CROSSES_BBO}


def test_a_bare_reason_has_a_sentence():
    figures = {"price": 250, "net": 175, "other_leg": "C55", "other_side": -1, "other_price": 75}
    assert because(Why(Reason.LEGGING_CROSSES_BBO, figures | {"best": 250})) == (
        "With C55 sold at 0.75, a net price of 1.75 puts this leg at 2.50, which would lock or "
        "cross 2.50 here."
    )


def test_a_sweep_is_told_with_its_arithmetic():
    script = """
        set XYZ atr 0.05
        quote PMM C50 10@0.90 -
        order s1 BRK sell 30 C50 0.50 customer
    """
    assert told(script, you="BRK") == [
        "Staff set atr for XYZ to 0.05.",
        "You entered order s1 to sell 30 C50 at 0.50 (Priority Customer).",
        "Your order s1 sold 10 C50 at 0.90.",
        "20 of your order s1 were cancelled: it could go no further than 0.85, the NBB of 0.90 "
        "less the 0.05 range.",
    ]


def test_a_refused_change_does_not_read_as_a_rejected_order():
    *_, change, entry = told(
        "order b1 BRK buy 1 C50 1\nmodify b1 price=3.01\norder b2 BRK buy 1 C50 3.01"
    )
    assert change.startswith("A request about BRK’s order b1 was refused: 3.01 is not a multiple")
    assert entry.startswith("BRK’s order b2 was rejected: 3.01 is not a multiple of the 0.05")


def test_a_reserve_order_says_what_it_shows_and_a_plain_one_does_not():
    texts = told("order b1 BRK buy 9 C50 1.00\norder b2 BRK buy 9 C50 1.00 show=2")
    assert texts[1] == "BRK’s order b1 rests, to buy 9 C50 at 1.00."
    assert texts[3] == "BRK’s order b2 rests, to buy 9 C50 at 1.00, showing 2."


def test_a_legging_order_shows_how_it_makes_the_net_price():
    script = """
        quote PMM C50 9@2.20 9@2.50
        quote PMM C55 9@0.75 9@0.90
        strategy V +1 C50 -1 C55
        order c1 BRK buy 8 V 1.70
    """
    assert told(script)[-2] == (
        "BRK’s order c1 got a legging order to buy 8 C50 at 2.45. With C55 sold at 0.75, it would "
        "pay 2.45 − 0.75 = 1.70, which meets its net price of 1.70."
    )


def test_a_halt_is_one_sentence_however_many_quotes_it_cancels():
    script = "quote PMM C50 1@1 1@2\nquote MM1 C55 1@1 1@2\norder b1 BRK buy 1 C50 1\nhalt XYZ"
    assert told(script)[2:] == ["XYZ was halted. 2 quotes were cancelled and 1 order stays."]


def test_the_working_of_an_entitlement_and_pro_rata():
    script = """
        order p1 BRK2 sell 10 C50 1.10 customer
        quote PMM C50 - 50@1.10
        quote MM1 C50 - 100@1.10
        quote MM3 C50 - 50@1.10
        order b1 BRK buy 101 C50 1.10
    """
    assert workings(script) == [
        "Priority Customers first, by time",
        "with 2 others, 40% of 91 = 36.4, up to 37",
        "54 × 100 ÷ 150 = 36",
        "the remaining 18",
    ]


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (
            "order s BRK2 sell 50 C50 1.10\norder b BRK buy 10 C50 1.10",
            ["all 10, with nobody to share"],
        ),
        (
            "order s BRK2 sell 10 C50 1.10\norder b BRK buy 30 C50 1.10",
            ["in full: 30 were left at its turn"],
        ),
        (
            "pim a BRK sell 100 C50 1.05\nrespond r MM1 a 20 1.06\nwait 1s",
            [
                "in full: a better price, so first",
                "guarantee: 40% of 100 = 40",
                "counter-side takes the rest",
            ],
        ),
        (
            "block k BRK buy 100 C50 1.10\nrespond r MM1 k 30 1.08\nrespond s MM2 k 10 1.08\n"
            "respond t MM3 k 25 1.10\nrespond u PMM k 20 1.10\nwait 1s",
            ["in full: a better limit, so first, at the block’s price"] * 2
            + ["in full: 60 were left at its turn", "in full: 35 were left at its turn"],
        ),
        (
            "halt C50\norder c BRK buy 10 C50 1.11 customer\norder f BRK buy 20 C50 1.12\n"
            "order s BRK2 sell 30 C50 1.10\nopen C50",
            [
                "in full: an opening fills the best-priced first",
                "the best-priced first, and at each price Priority Customers by time",
            ],
        ),
        (
            "solicit a BRK buy 500 C50 1.05\nrespond r MM1 a 200 1.04\nwait 1s",
            ["solicited order takes it all: better prices could not fill all 500"],
        ),
        (
            "strategy V +1 C50 -1 C55\nquote PMM C50 9@2.40 9@2.50\nquote PMM C55 9@0.75 9@0.85\n"
            "order c BRK buy 5 V 1.70\norder s BRK2 sell 5 C50 2.45",
            ["a legging order goes last: nobody is left ahead of it"],
        ),
    ],
)
def test_the_working_gives_the_reason_that_decided_the_share(script, expected):
    events = events_of(f"setup standard\n{script}")
    table = next(event for event in events if isinstance(event, Allocated))
    assert [working(share, table) for share in table.shares] == expected


def test_a_blocked_solicitation_does_not_give_the_solicited_order_to_the_initiator():
    script = "order c MM1 buy 1 C50 1.00\nsolicit a BRK buy 500 C50 1.05 contra=BRK2\n"
    assert told(script + "order p BRK2 sell 1 C50 1.05 customer\nwait 1s")[-1] == (
        "500 of the counter-side to a were cancelled: a solicited order trades only in a cross, "
        "and there was none."
    )


def test_a_lone_party_to_the_counter_side_has_no_arithmetic():
    lines = told("solicit a BRK buy 500 C50 1.05 contra=BRK2\nwait 1s")
    assert "BRK2’s part of the counter-side’s 500 at 1.05 is all of it." in lines


@pytest.mark.parametrize(
    ("bid", "text"),
    [("1.01", "at 1.00, the lower of 1.00 and 1.01."), ("1.02", "at 1.01, the middle of 1.00 to")],
)
def test_two_opening_prices_have_no_middle(bid, text):
    script = f"halt C50\norder b BRK buy 5 C50 {bid}\norder s BRK2 sell 5 C50 1.00\nopen C50"
    assert text in " ".join(told(script))


def test_the_working_says_when_pro_rata_beats_the_entitlement():
    script = "quote PMM C50 - 200@1.10\nquote MM1 C50 - 10@1.10\norder b1 BRK buy 10 C50 1.10"
    assert workings(script)[0] == "pro-rata beats 60% of 10: 10 × 200 ÷ 210 = 9.52…, up to 10"


@pytest.mark.parametrize(
    ("qty", "customer", "text"),
    [
        (100, 0, "40% of 100 = 40"),
        (49, 0, "40% of 49 = 19.6, down to 19"),
        (2, 0, "40% of 2 = 0.8, but at least 1"),
        (100, 70, "40% of 100 = 40, but only 30 left"),
    ],
)
def test_the_working_of_a_guarantee(qty, customer, text):
    response = f"respond r1 BRK2 a1 {customer} 1.05 customer" if customer else ""
    assert f"guarantee: {text}" in workings(f"pim a1 BRK buy {qty} C50 1.05\n{response}\nwait 1s")


def test_an_imbalance_says_why_the_series_stays_shut_but_a_member_gets_only_the_message():
    script = "close C50\nquote PMM C50 10@1.00 10@1.10\norder b1 BRK buy 30 C50 1.50\nrotate C50"
    message = events_of(f"setup standard\n{script}")[-1]
    told = "Imbalance message 1 of 3 in C50: 10 paired at 1.20, with 20 more to buy. "
    assert sentence(message) == (
        f"{told}Its potential price, 1.50, is outside the best valid quotes of 1.00 × 1.10."
    )
    assert sentence(visible(message, "MM1")) == f"{told}It is tested again at 09:30:00.250."


def test_a_party_to_the_counter_side_is_told_its_arithmetic():
    script = "pim a1 BRK buy 9 C50 1.10 contra=BRK:6,BRK2:3\nrespond r1 MM1 a1 4 1.09\nwait 1s"
    assert (
        "BRK’s part of the counter-side’s 5 at 1.10 is 5 × 6 ÷ 9 = 3.33…, up to 4, pro-rata among "
        "the parties."
    ) in told(script)


def test_the_first_wording_that_fits_is_used():
    wordings = ("{by=trade}traded", Xray("{high-low:$} of {secret}"), "{side:up|down} {qty:#lot}")
    assert fill(wordings, {"by": "trade"}) == "traded"
    assert fill(wordings, {"high": 110, "low": 5, "secret": "x"}) == "1.05 of x"
    assert fill(wordings, {"side": -1, "qty": 1, "secret": None}) == "down 1 lot"
    assert open_figures(wordings) == {"by", "side", "qty"}
    with pytest.raises(LookupError):
        fill(wordings, {})
