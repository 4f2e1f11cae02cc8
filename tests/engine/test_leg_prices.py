"""The leg price search, against trying every price."""

from itertools import product
from math import gcd
from random import Random

import pytest

from exchange.model.events import ComplexFilled
from exchange.scenario.runner import run

SERIES = ("C50", "C55", "P50", "P55")


def a_case(seed):
    rng = Random(seed)
    while True:
        ratios = [rng.choice((1, -1)) * rng.randint(1, 3) for _ in range(rng.randint(2, 4))]
        if gcd(*ratios) == 1:
            break
    bids = [rng.randint(1, 200) for _ in ratios]
    markets = [range(bid, bid + rng.randint(2, 4)) for bid in bids]
    nets = {sum(map(int.__mul__, ratios, prices)) for prices in product(*markets)}
    # Strictly inside the legs' net market, so that neither order can leg in.
    return ratios, markets, nets, rng.randint(min(nets) + 1, max(nets) - 1)


@pytest.mark.parametrize("seeds", [range(start, start + 75) for start in range(0, 300, 75)])
def test_two_complex_orders_trade_exactly_when_leg_prices_exist(seeds):
    outcomes = set()
    for ratios, markets, nets, net in map(a_case, seeds):
        legs = list(zip(SERIES, ratios, markets, strict=False))
        lines = ["setup standard", "set XYZ legging off"]
        lines += [f"quote PMM {s} 9@{m[0] / 100:.2f} 9@{m[-1] / 100:.2f}" for s, _, m in legs]
        lines += ["strategy S " + " ".join(f"{ratio:+d} {name}" for name, ratio, _ in legs)]
        lines += [f"order {side} BRK {side} 1 S {net / 100:.2f}" for side in ("buy", "sell")]
        events = run("\n".join(lines)).session.history.last.events
        fills = [event for event in events if isinstance(event, ComplexFilled)]

        assert len(fills) == (2 if net in nets else 0), lines
        for fill in fills:
            assert fill.price == net
            assert all(leg.price in market for leg, market in zip(fill.legs, markets, strict=True))
        outcomes.add(net in nets)
    assert outcomes == {True, False}


def test_legs_trade_at_their_midpoints_when_those_make_the_net_price():
    assert not run("""
        setup standard
        quote PMM C50 10@2.20 10@2.50
        quote PMM C55 10@2.00 10@2.10
        strategy V +1 C50 -1 C55
        order c1 BRK buy 1 V 0.30
        order c2 BRK2 sell 1 V 0.30
        expect fills c1:C50 1@2.35
        expect fills c1:C55 1@2.05
    """).failures


def test_ten_wide_legs_with_awkward_ratios_find_prices():
    ratios = (17, -16, 14, -12, 10, -8, 6, -6, 12, -14)
    lines = ["setup standard"]
    lines += [f"series S{n} XYZ 2027-01-15 call {n + 1}" for n in range(10)] + ["open XYZ"]
    lines += [f"quote PMM S{n} 9@{10 * n + 1}.00 9@{10 * n + 6}.00" for n in range(9)]
    lines += ["strategy S " + " ".join(f"{ratio:+d} S{n}" for n, ratio in enumerate(ratios))]
    lines += ["order c1 BRK buy 1 S -12.33", "order c2 BRK2 sell 1 S -12.33"]

    assert not run("\n".join([*lines, "expect fills c1 1@-12.33"])).failures
