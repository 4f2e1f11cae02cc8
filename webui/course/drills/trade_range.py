"""A drill on where the Acceptable Trade Range stops an order."""

from random import Random
from typing import Final

from exchange.model.prices import dollars
from exchange.model.terms import BUY, SIDES, side_name
from webui.course.drills.quotes import resting_quote

_FILLED, _CANCELLED = "How far does it get?", "What is cancelled?"
_AWAY, _ALL_OR_NONE = "With a better price away", "An all-or-none order"
_MAKERS: Final = ("PMM", "MM1", "MM2", "MM3")


def question(random: Random) -> list[str]:
    kind = random.choice([_FILLED, _FILLED, _CANCELLED, _CANCELLED, _AWAY, _ALL_OR_NONE])
    side, best, width = random.choice(SIDES), random.randint(60, 240), random.randint(4, 12)
    better = random.randint(1, 3) if kind == _AWAY else 0
    # No price is at the very end of the range, since trading there is an assumption.
    between = [depth for depth in range(2, width + 2) if depth != width - better]
    depths = [0, *sorted(random.sample(between, 2)), width + random.randint(2, 4)]
    sizes = [random.randrange(5, 45, 5) for _ in depths]
    lines = [f"step {kind}", "look ladder C50", f"set XYZ atr {dollars(width)}"]
    for member, depth, size in zip(_MAKERS, depths, sizes, strict=True):
        lines.append(resting_quote(member, side, size, best + side * depth))

    reference, qty = best - side * better, sum(sizes) - random.randint(0, 4)
    flag, style = ("aon", "An all-or-none order") if kind == _ALL_OR_NONE else ("", "An order")
    if kind == _AWAY:
        lot = f"10@{dollars(reference)}"
        lines.append("away CBOE C50 " + (f"- {lot}" if side == BUY else f"{lot} -"))
        flag, style, qty = (
            "sweep",
            "An order that can also trade at CBOE, another exchange,",
            qty + 10,
        )
    limit = dollars(best + side * (depths[-1] + random.randint(0, 5)))
    asked = "cancelled" if kind == _CANCELLED else "filled"
    sums = (
        f"The {'NBO' if side == BUY else 'NBB'} was {dollars(reference)}, so the range ends at "
        f"{dollars(reference)} {'+' if side == BUY else '−'} {dollars(width)} = "
        f"{dollars(reference + side * width)} [714(b)(1)]."
    )
    return [
        *lines,
        f"say The ATR in XYZ is {dollars(width)}. {style} arrives to {side_name(side)} {qty} "
        f"with a limit of {limit}.",
        f"predict How many contracts are {asked}{', on both exchanges' if kind == _AWAY else ''}?",
        f"order b1 BRK {side_name(side)} {qty} C50 {limit} {flag}",
        f"answer {asked} b1",
        "hint Does the range apply to this order? If so, it starts from the best price on any "
        "exchange. Add up the sizes within it.",
        "explain The range does not apply to an all-or-none order [see 714(b)(1)]."
        if kind == _ALL_OR_NONE
        else f"explain {sums} The order trades as far as that price, and the rest is cancelled.",
    ]
