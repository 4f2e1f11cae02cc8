"""A drill on the price of a legging order."""

from random import Random
from typing import Final

from exchange.model.prices import dollars
from exchange.model.terms import BUY, SELL, SIDES, side_name

_ROUNDING: Final = "unscored The direction of the rounding is this sandbox’s assumption."


def question(random: Random) -> list[str]:
    # From 3.00 up the increment is five cents, so the price has to be rounded.
    step = random.choice([1, 1, 5])
    low = random.randint(40, 90) if step == 1 else random.randrange(320, 400, 5)
    high = low + step * random.randint(60 // step, 150 // step)
    quotes = {
        name: {BUY: bid, SELL: bid + step * random.randint(3 if step == 5 else 6, 8)}
        for name, bid in (("C50", high), ("C55", low))
    }
    side = random.choice(SIDES)
    sides = {"C50": side, "C55": -side}
    # The net price at which the legs could be traded at once, and one that falls short of it.
    natural = quotes["C50"][-side] - quotes["C55"][side]
    net = natural - side * random.randint(1, 9 * step - 1)
    leg, other = random.sample(list(sides), 2)

    word = "bid" if sides[leg] == BUY else "offer"
    against = quotes[other][-sides[other]]
    exact = net + against if leg == "C50" else against - net
    sums = (
        f"{dollars(net)} + {dollars(against)}"
        if leg == "C50"
        else f"{dollars(against)} − {dollars(net)}"
    )
    rounding = " That is rounded to five cents in the parent’s favour." if exact % step else ""
    return [
        f"step {'In pennies' if step == 1 else 'In five-cent increments'}",
        "strategy VERT +1 C50 -1 C55",
        f"look chain {leg} VERT",
        *(
            f"quote PMM {name} 20@{dollars(prices[BUY])} 20@{dollars(prices[SELL])}"
            for name, prices in quotes.items()
        ),
        "say "
        + " ".join(
            f"{name} is {dollars(prices[BUY])} to {dollars(prices[SELL])}."
            for name, prices in quotes.items()
        ),
        f"say VERT buys C50 and sells C55. A complex order arrives to {side_name(side)} it, for a "
        f"net {'debit' if side == BUY else 'credit'} of {dollars(net)}.",
        f"predict At what price is its legging {word} in {leg}, if it has one?",
        f"order c1 BRK {side_name(side)} 10 VERT {dollars(net)} customer",
        f"answer legging-{word} {leg}",
        *([_ROUNDING] if exact % step else []),
        f"hint The parent would {side_name(sides[other])} {other} at the best price there. What "
        f"must {leg} then trade at, and is that at the BBO or better?",
        f"explain The other leg can trade at {dollars(against)}, so this one needs {sums} = "
        f"{dollars(exact)}.{rounding} It is shown only if it matches or improves the best {word} "
        f"of {dollars(quotes[leg][sides[leg]])} [see O3.7(k)(1)].",
    ]
