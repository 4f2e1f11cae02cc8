"""Drills: one sum or decision, over and over, until the target is met."""

from typing import Final

from webui.course.drills import allocation, legging_prices, pim_entry, trade_range
from webui.course.rounds import Generator

DRILLS: Final = {
    "drill-allocation": Generator(
        "Allocation drill",
        "Share an order among customers, the PMM and the rest.",
        allocation.question,
        paths=("surveillance", "support", "testing"),
        after="pmm-entitlement",
    ),
    "drill-atr": Generator(
        "ATR drill",
        "Work out where the Acceptable Trade Range stops an order.",
        trade_range.question,
        paths=("operations", "support", "testing"),
        after="trade-range",
    ),
    "drill-pim": Generator(
        "PIM entry drill",
        "Decide whether a cross may start, and if not, why.",
        pim_entry.question,
        paths=("surveillance", "testing"),
        after="pim-entry",
    ),
    "drill-legging": Generator(
        "Legging price drill",
        "Price a spread’s legging order, or see that it gets none.",
        legging_prices.question,
        paths=("testing",),
        after="legging-orders",
    ),
}
