"""The opening price, against scoring every valid price."""

from random import Random

from exchange.model.terms import BUY, SELL
from exchange.rules.opening.price import opening_price
from exchange.scenario.runner import run

# Across the change of increment at 3.00.
PRICES = [*range(290, 300), *range(300, 335, 5)]


def slow_opening(orders, away_bid, away_offer):
    limits = [price for _, _, price in orders if price]
    scores = {}
    for price in PRICES:
        if limits and max(min(limits), away_bid) <= price <= min(max(limits), away_offer):
            willing = dict.fromkeys((BUY, SELL), 0)
            better = dict.fromkeys((BUY, SELL), 0)
            for side, qty, limit in orders:
                willing[side] += qty * (limit is None or side * limit >= side * price)
                better[side] += qty * (limit is None or side * limit > side * price)
            if volume := min(willing.values()):
                scores[price] = (-volume, sum(max(0, qty - volume) for qty in better.values()))
    best = [price for price, score in scores.items() if score == min(scores.values())]
    return (best[(len(best) - 1) // 2], -scores[best[0]][0]) if best else None


def test_the_opening_price_is_the_middle_of_the_best():
    crossed = 0
    for seed in range(400):
        rng = Random(seed)
        orders = [
            (rng.choice((BUY, SELL)), rng.randint(1, 4) * 5, rng.choice([*PRICES, None]))
            for _ in range(rng.randint(2, 7))
        ]
        bid, offer = sorted(rng.sample(PRICES, 2)) if seed % 3 == 0 else (1, 999_00)
        lines = ["setup standard", "halt XYZ", f"away BOX C50 1@{bid / 100} 1@{offer / 100}"]
        for n, (side, qty, price) in enumerate(orders):
            terms = f"{qty} C50 {price / 100 if price else 'market'}"
            lines.append(f"order o{n} BRK {'buy' if side == BUY else 'sell'} {terms}")

        found = opening_price(run("\n".join(lines)).session.market.books["C50"])

        assert (found and found[:2]) == slow_opening(orders, bid, offer), lines
        crossed += found is not None
    assert 100 < crossed < 400
