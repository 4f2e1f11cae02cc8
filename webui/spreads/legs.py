"""Legs as people read them, and as the builder sends them: `+1 C50 -1 C55`."""

from collections.abc import Iterable, Sequence
from typing import Final

from exchange.model.commands import Leg
from exchange.scenario import text
from exchange.scenario.words.market import MOST_LEGS
from exchange.state.market import Market

_LARGEST_RATIO: Final = 999


def read_legs(market: Market, written: str) -> tuple[Leg, ...]:
    """Parses `+1 C50 -1 C55`, or raises `TextError`. The exchange checks the strategy itself."""
    words = written.upper().split()
    if len(words) % 2 or len(words) > 2 * MOST_LEGS:
        raise text.TextError("each leg needs a ratio and a series, such as +1 C50")
    legs = tuple(map(Leg, map(text.whole, words[::2]), words[1::2]))
    for ratio, name in legs:
        if name not in market.books and name not in market.classes:
            raise text.TextError(f"{name} is not listed in this room")
        if not 1 <= abs(ratio) <= _LARGEST_RATIO:
            raise text.TextError(f"a ratio is from 1 to {_LARGEST_RATIO}, not {abs(ratio)}")
    return legs


def write_legs(legs: Iterable[Leg]) -> str:
    """The legs in the form that `read_legs` parses."""
    return " ".join(f"{leg.ratio:+d} {leg.name}" for leg in legs)


def shorthand(market: Market, legs: Sequence[Leg]) -> str:
    """The legs in brief, such as `+P45 −2×P50 +P55`."""
    return " ".join(
        ("+" if ratio > 0 else "−")
        + (f"{abs(ratio)}×" if abs(ratio) > 1 else "")
        + ("stock" if name in market.classes else name)
        for ratio, name in legs
    )
