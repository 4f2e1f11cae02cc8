import pytest

from exchange.model.commands import Command
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.recording import outcome_of, record
from exchange.scenario.reduction import reduce
from exchange.scenario.runner import commands, read, run
from tests.support.bots import LiveRoom

SWEEP = """
default penny atr 0.15
setup standard
set XYZ atr 0.05
quote PMM C50 10@0.75 10@0.90
quote MM3 P50 10@2.00 10@2.10
wait 1s
wait 500ms
quote MM1 C50 - 10@0.95
quote MM2 C50 - 10@1.00
order other BRK2 sell 3 P50 2.00
order x1 BRK buy 1 C50 3.01
order b1 BRK buy 30 C50 1.00 customer
halt P50
"""


@pytest.fixture(scope="module")
def five_minutes():
    room = LiveRoom(seed=3)
    room.play(300)
    return room.session


def sent(session):
    return [entry.command for entry in session.history.entries()]


def test_a_recording_states_what_happened():
    lines = record(commands(SWEEP), "Two\nlines").splitlines()
    assert lines[:2] == ["# Two lines", "setup standard"]
    assert {
        "wait 1500ms",
        "expect rejected by 710",
        "expect fills b1 10@0.90 10@0.95",
        "expect status b1 cancelled 10 by 714(b)(1)(ii)",
        "expect fills mm3:P50 3@2.00",
        "expect bbo C50 10@0.75 10@1.00",
        "expect state P50 halted",
    } <= set(lines)


def test_a_default_that_differs_from_todays_is_kept():
    pinned = "default penny atr 0.20\ndefault penny atr 0.15\n"
    assert record(commands(pinned), "").endswith(pinned)


def test_a_recording_fails_when_the_outcome_changes():
    recorded = record(commands(SWEEP), "")
    assert not run(recorded).failures
    assert run(recorded.replace("atr 0.05", "atr 0.10")).failures


def test_five_minutes_of_bots_replay_to_the_same_trades(five_minutes):
    result = run(record(sent(five_minutes), "Bots"))
    assert not result.failures
    trades = [trade.event for trade in five_minutes.history.trades()]
    assert len(trades) > 100
    assert [trade.event for trade in result.session.history.trades()] == trades


def test_a_reduction_keeps_only_what_decides_the_order():
    assert reduce(commands(SWEEP), "b1").splitlines()[1:] == [
        "setup standard",
        "set XYZ atr 0.05",
        "quote PMM C50 10@0.75 10@0.90",
        "quote MM1 C50 - 10@0.95",
        "order b1 BRK buy 30 C50 1.00 customer",
        "expect fills b1 10@0.90 10@0.95",
        "expect status b1 cancelled 10 by 714(b)(1)(ii)",
    ]


@pytest.mark.parametrize("kind", ["order", "agency", "complex"])
def test_no_line_of_a_reduced_room_can_go(five_minutes, kind):
    orders = five_minutes.history.orders(newest_first=True)
    order = next(each.id for each in orders if each.kind == kind and each.filled)
    outcome = outcome_of(five_minutes, order)

    reduced = reduce(sent(five_minutes), order)
    assert not run(reduced).failures
    assert outcome_of(run(reduced).session, order) == outcome
    lines = reduced.splitlines()
    kept = [step.number for step in read(reduced) if isinstance(step.line, Command)]
    assert len(kept) < 40
    for number in kept:
        try:
            without = run("\n".join(lines[: number - 1] + lines[number:])).session
        except ScenarioError:
            continue
        assert outcome_of(without, order) != outcome


def test_reducing_to_an_unknown_order():
    with pytest.raises(ScenarioError, match="no order has the id zz"):
        reduce(commands(SWEEP), "zz")


ROTATION = """
setup standard
halt XYZ
quote PMM C50 10@1.00 10@1.20
order b1 BRK buy 30 C50 1.40
rotate C55
rotate C50
wait 250ms
order s1 BRK2 sell 20 C50 1.30
wait 1s
"""


def test_a_recording_follows_a_rotation_to_its_opening():
    recorded = record(commands(ROTATION), "")
    stages = ("expect rotation", "expect imbalance", "expect state C50")
    # The range ends at 1.20 + 0.10, where the PMM's 10 meet 30 buyers. With s1 the potential
    # price is 1.35, midway to 1.40 and outside the range, so the third message is still needed.
    assert [line for line in recorded.splitlines() if line.startswith(stages)] == [
        "expect rotation C55 waiting",
        "expect imbalance C50 10@1.30 buy 20",
        "expect rotation C50 discovery 1",
        "expect imbalance C50 10@1.30 buy 20",
        "expect rotation C50 discovery 2",
        "expect imbalance C50 30@1.30 none",
        "expect rotation C50 none",
        "expect state C50 open",
        "expect rotation C55 waiting",
    ]
    assert not run(recorded).failures
    assert run(recorded.replace("halt XYZ", "halt XYZ\nset XYZ opening-range 0.05")).failures
