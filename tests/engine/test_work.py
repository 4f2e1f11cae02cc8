"""The engine's work grows with its input, not with its square, and is counted as it goes."""

import random
import sys

import pytest

from exchange import budget
from exchange.rules import quote_risk, reach
from exchange.scenario.runner import commands, run
from webui.benchmarks.costly import costly_inputs


def calls(script, lines):
    """How many functions the lines call, which is the same on every machine."""
    session, made = run(script).session, 0

    def count(frame, event, argument):
        nonlocal made
        made += 1

    parsed = commands(lines)
    sys.setprofile(count)
    try:
        for command in parsed:
            session.engine.apply(command)
    finally:
        sys.setprofile(None)
    return made


@pytest.mark.parametrize(
    "name",
    [
        "a cascade of stops",
        "stops behind distant stops",
        "stops elected by a quote",
        "a crowded strategy legs in",
        "a strategy auction with many responses",
        "a rotation of a wide class",
    ],
)
def test_four_times_the_orders_cost_about_four_times_as_much(name):
    small, large = (calls(*costly_inputs(size)[name]) for size in (50, 200))
    assert large < 5 * small


def test_so_does_one_order_among_all_or_none_orders():
    def cost(size):
        waiting = costly_inputs(4 * size)["all-or-none orders that never fit"]
        return calls(waiting.script + waiting.lines, "order x BRK buy 1 C50 0.50")

    assert cost(120) < 5 * cost(30)


def test_a_budget_stops_a_command_half_way_and_always_at_the_same_place():
    costly, left = costly_inputs(100)["a cascade of stops"], []
    for _ in range(2):
        session = run(costly.script).session
        with pytest.raises(budget.OverBudget), budget.limited(2_000):
            run(costly.lines, session)
        left.append(len(session.market.orders))
    assert 0 < left[0] == left[1] < 100


@pytest.mark.parametrize("rules", ["", "rules before protections\n"])
def test_the_first_fillable_order_is_the_first_that_fillable_finds(rules):
    found = 0
    for seed in range(60):
        pick = random.Random(seed).choice
        # In a halted series orders that could trade stay where they are.
        lines = [f"{rules}setup standard\nset all price-levels 2\nhalt C50"]
        lines += (
            f"order o{n} {pick(['BRK', 'MM1'])} {pick(['buy', 'sell'])} {pick(range(3, 40))} C50 "
            f"1.0{pick(range(5))} {pick(['', 'aon', 'aon', 'minqty=3'])}"
            for n in range(12)
        )
        market = run("\n".join(lines)).session.market
        for side in market.books["C50"].sides.values():
            while side.contingent:
                able = (x for x in side.contingent if reach.fillable(market, x) >= x.needed)
                first = reach.first_fillable(market, side)
                assert first is next(able, None)
                found += first is not None
                side.remove(next(iter(side.contingent)))
    assert found > 20


def test_risk_counters_drop_each_execution_as_it_expires():
    session = run("""
        setup standard
        quote MM1 C50 - 100@1.10
        order a BRK buy 10 C50 1.10
        wait 600ms
        order b BRK buy 30 C50 1.10
    """).session
    risk = session.market.members["MM1"].risk["XYZ"]

    def counted(lines):
        counters = quote_risk.counters(run(lines, session).session.market, risk)
        return counters["volume"], 3 * counters["percent"]

    # 40 of 100; then only 30, of the 90 that stood before it; then 30 + 15 of 60 + 30.
    assert counted("") == (40, 120)
    assert counted("wait 400ms") == (30, 100)
    assert counted("order c BRK buy 15 C50 1.10") == (45, 150)
    assert counted("wait 1s") == (0, 0)
