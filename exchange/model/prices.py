"""Prices in whole cents, and the increments of Rule 710."""

from typing import Final, NamedTuple

from exchange.model.terms import BUY, Category, Side

INCREMENT_BREAK: Final = 300
INCREMENTS: Final[dict[Category, tuple[int, int]]] = {
    "penny": (1, 5),
    "penny-all": (1, 1),
    "non-penny": (5, 10),
}


class Lot(NamedTuple):
    """A size at a price, written `10@1.05`."""

    qty: int
    price: int


def dollars(cents: int) -> str:
    whole, part = divmod(abs(cents), 100)
    return f"{'-' if cents < 0 else ''}{whole}.{part:02d}"


def money(cents: int) -> str:
    whole, part = divmod(abs(cents), 100)
    return f"{'-' if cents < 0 else ''}${whole:,}.{part:02d}"


def signed_money(cents: int) -> str:
    """A gain or a loss, for a column whose heading gives the unit: +1,200.00 or −35.00."""
    sign = "−" if cents < 0 else "+" if cents else ""
    return sign + money(abs(cents)).removeprefix("$")


def percentage(hundredths: int) -> str:
    return dollars(hundredths).rstrip("0").rstrip(".")


def increment(category: Category, price: int) -> int:
    return INCREMENTS[category][price >= INCREMENT_BREAK]


def round_passive(category: Category, side: Side, price: int) -> int:
    """The nearest valid price that is no more aggressive: down for a buy, up for a sell."""
    step = increment(category, price)
    return price - price % step if side == BUY else price + -price % step


def tick_of(category: Category, price: int) -> int:
    """How many increments above zero a valid price lies."""
    low, high = INCREMENTS[category]
    return min(price, INCREMENT_BREAK) // low + max(price - INCREMENT_BREAK, 0) // high


def price_of(category: Category, tick: int) -> int:
    """The inverse of `tick_of`."""
    low, high = INCREMENTS[category]
    below = INCREMENT_BREAK // low
    return min(tick, below) * low + max(tick - below, 0) * high


def reaches(side: Side, limit: int | None, price: int) -> bool:
    """Whether an order with this limit (None at the market) may trade at the price."""
    return limit is None or side * limit >= side * price


def tighter(side: Side, one: int | None, other: int | None) -> int | None:
    """The stricter of two limits, where None is no limit."""
    if one is None:
        return other
    return one if other is None or side * one <= side * other else other
