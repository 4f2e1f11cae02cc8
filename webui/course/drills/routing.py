"""A drill on how much of an order goes to other exchanges."""

from random import Random
from typing import Final, NamedTuple

from exchange.model.prices import dollars
from exchange.model.terms import SIDES, side_name
from webui.course.drills.quotes import away_quote, resting_quote

_BY_PRICE: Final = (
    "takes the prices in order as far as its limit. It is routed only for a price that is better "
    "than the best left here"
)


class _Kind(NamedTuple):
    heading: str
    flags: str
    order: str
    asked: str
    method: str


_PLAIN: Final = _Kind(
    "After the flash",
    "customer",
    "A Priority Customer’s order",
    "routed",
    f"After the flash, the order {_BY_PRICE} [see 1901.02(d)].",
)
_KINDS: Final = (
    _PLAIN,
    _PLAIN,
    _Kind(
        "A sweep",
        "customer sweep",
        "A sweep order",
        "routed",
        f"With no flash, the order {_BY_PRICE} [see 1901.05(a)].",
    ),
    _Kind(
        "Do not route",
        "customer dnr",
        "An order marked DNR",
        "filled",
        "It is not routed, so it trades here only until another exchange has the better price "
        "[see 1903(b)].",
    ),
    _Kind(
        "Immediate or cancel",
        "customer ioc",
        "An IOC order",
        "filled",
        "It trades only here, and only until another exchange has the better price [see 714(a)].",
    ),
)


def question(random: Random) -> list[str]:
    kind, side, best = random.choice(_KINDS), random.choice(SIDES), random.randint(60, 240)
    here = sorted(random.sample(range(5), 2))
    away = sorted(random.sample(range(1 if kind.asked == "filled" else 0, 6), 2))
    sizes = [random.randrange(5, 35, 5) for _ in range(4)]
    prices = [best + side * depth for depth in (*here, *away)]
    qty = random.randrange(sum(sizes) // 2, sum(sizes) + 1)
    limit = dollars(best + side * random.randint(max(here[0], away[0]), 6))
    names = ("PMM", "MM1", "CBOE", "PHLX")
    quotes = list(zip(names, sizes, prices, strict=True))
    shown = [f"{name} {size} at {dollars(price)}" for name, size, price in quotes]
    return [
        f"step {kind.heading}",
        "look ladder C50",
        *(resting_quote(name, side, size, price) for name, size, price in quotes[:2]),
        *(away_quote(name, side, size, price) for name, size, price in quotes[2:]),
        f"say For a {side_name(side)}er of C50 there are {shown[0]} and {shown[1]} here, and "
        f"{shown[2]} and {shown[3]} away. Nobody answers any flash.",
        f"predict {kind.order} arrives to {side_name(side)} {qty}, with a limit of {limit}. How "
        f"many are {kind.asked}?",
        f"order b1 BRK {side_name(side)} {qty} C50 {limit} {kind.flags}",
        "wait 1s",
        f"answer {kind.asked} b1",
        "hint List the four prices from the best, with this exchange first where two are equal. "
        "May this order be routed?",
        f"explain {kind.method}",
    ]
