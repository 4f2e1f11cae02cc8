"""Presets, payoffs, and declaring what was built."""

from fractions import Fraction

import pytest

from exchange.scenario.runner import run
from tests.auctions.posting import send
from tests.floor.reading import words
from webui.runtime.storage.journal import journal_lines
from webui.spreads.legs import read_legs, write_legs
from webui.spreads.payoff import payoff
from webui.spreads.presets import preset_legs

MARKET = """setup standard
series F50 XYZ 2027-02-19 call 50
stock XYZ 49.90 50.10
quote PMM C50 50@2.40 50@2.50
quote PMM C55 20@0.75 20@0.85
quote PMM F50 20@3.10 20@3.30
"""


@pytest.fixture(scope="module")
def market():
    return run(MARKET).session.market


def presets_at(market, series):
    made = preset_legs(market, market.books[series])
    return {preset.title: write_legs(legs) for preset, legs in made.items()}


def test_presets_start_from_the_selected_series(market):
    assert presets_at(market, "C50") == {
        "Vertical": "+1 C50 -1 C55",
        "Calendar": "+1 F50 -1 C50",
        "Straddle": "+1 C50 +1 P50",
        "Strangle": "+1 P50 +1 C60",
        "Butterfly": "+1 C50 -2 C55 +1 C60",
        "Buy-write": "+1 XYZ -1 C50",
    }
    at_a_put = presets_at(market, "P55")
    assert (at_a_put["Vertical"], at_a_put["Buy-write"]) == ("+1 P55 -1 P50", "+1 XYZ -1 C55")


def test_a_preset_that_the_class_cannot_make_has_no_legs():
    assert presets_at(run("setup standard").session.market, "C50")["Calendar"] == ""


@pytest.mark.parametrize(
    ("legs", "cost", "best", "worst", "break_evens"),
    [
        ("+1 C50 -1 C55", 175, 325, -175, (5175,)),
        ("-1 C50 +1 C55", -155, 155, -345, (5155,)),
        ("+1 C50 +1 P50", 460, None, -460, (4540, 5460)),
        ("+1 C50 -2 C55 +1 C60", 120, 380, -120, (5120, 5880)),
        ("+1 XYZ -1 C55", 4935, 565, -4935, (4935,)),
        ("+1 C50 -2 C55", 100, 400, None, (5100, 5900)),
        ("+2 P55 -1 P50", 901, 5099, -901, (Fraction(10099, 2),)),
        ("+1 C50 -1 C55", 600, -100, -600, ()),
    ],
)
def test_payoff_at_expiry(market, legs, cost, best, worst, break_evens):
    found = payoff(market, read_legs(market, legs), cost)
    assert (found.best, found.worst, found.break_evens) == (best, worst, break_evens)
    assert not found.estimated
    assert all(found.points[0][0] < price < found.points[-1][0] for price in break_evens)


def test_a_calendar_peaks_at_its_strike_and_risks_only_its_cost(market):
    found = payoff(market, read_legs(market, "+1 F50 -1 C50"), 90)
    assert found.estimated and round(found.worst) == -90
    assert max(found.points, key=lambda point: point[1])[0] == 5000
    assert found.break_evens[0] < 5000 < found.break_evens[1]


@pytest.mark.parametrize(
    ("legs", "said"),
    [
        ("+1 C50 -2 C55", "Net , from the legs 0.70 × 1.00"),
        ("+1 C50 -1 C55", "Best +$325 Worst −$175 Breaks even 51.75"),
        ("+1 XYZ -1 C55", "49.05 × 49.35 With a stock leg, it trades only with other complex"),
        ("+1 C50 -1 C60", "Value of one unit at expiry, before its cost"),
        ("+2 C50 -4 C55", "divide them by 2"),
        ("+1 C50 -4 C55", "wider than 3:1"),
        ("+1 XYZ", "100 shares"),
        ("+1 C50 -1 GONE", "GONE is not listed"),
        ("+1 C50 0 C55", "a ratio is from 1 to 999"),
        ("<b> C50", "cannot be used"),
    ],
)
def test_the_builder_describes_its_legs(make_room, draw, legs, said):
    panel = draw(make_room(MARKET), "builder", options={"legs": legs})
    assert said in words(panel) and "<b> C50" not in panel


def test_legs_are_declared_once_under_a_free_name(make_room, join):
    seat = join(make_room(MARKET + "strategy XYZ-S1 +1 C50 -1 C55"), "trainee")
    assert "already declared as XYZ-S1" in send(seat, "spreads:define", legs="-1 C55 +1 C50")[1]
    assert send(seat, "spreads:define", legs="-1 C50 +1 C55")[0] == "done"
    assert send(seat, "spreads:define", legs="+1 XYZ -1 C55", name="mine")[0] == "done"
    assert journal_lines(seat.room_id)[-2:] == [
        "strategy XYZ-S2 -1 C50 +1 C55",
        "strategy MINE +1 XYZ -1 C55",
    ]
    assert "already used" in send(seat, "spreads:define", legs="+1 C50 +1 P50", name="C55")[1]
    kind, text = send(seat, "spreads:define", legs="+1 C50")
    assert kind == "refused" and "722(a)" in text
