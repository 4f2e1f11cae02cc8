"""Drills. Each round is a lesson of one question, written on the spot with fresh numbers."""

from collections.abc import Callable
from random import Random
from typing import Final, NamedTuple

from webui.course.drills import allocation, legging_prices, pim_entry, trade_range


class Drill(NamedTuple):
    title: str
    about: str
    question: Callable[[Random], list[str]]  # a step's lines, in the standard market

    def round(self, random: Random) -> str:
        return "\n".join([f"lesson {self.title}", "setup standard", *self.question(random)]) + "\n"


DRILLS: Final = {
    "drill-allocation": Drill(
        "Allocation drill",
        "Share an order among customers, the PMM and the rest.",
        allocation.question,
    ),
    "drill-atr": Drill(
        "ATR drill",
        "Work out where the Acceptable Trade Range stops a sweep.",
        trade_range.question,
    ),
    "drill-pim": Drill(
        "PIM entry drill", "Decide whether a cross may start, and if not, why.", pim_entry.question
    ),
    "drill-legging": Drill(
        "Legging price drill",
        "Price a spread’s legging order, or see that it gets none.",
        legging_prices.question,
    ),
}
