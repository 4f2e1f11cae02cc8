"""Drills: one sum or decision, over and over, until the target is met."""

from typing import Final

from webui.course.drills import (
    allocation,
    auction_shares,
    halts,
    legging_prices,
    pim_entry,
    routing,
    trade_range,
)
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
    "drill-halts": Generator(
        "Halts drill",
        "Work out what a halt cancels, what it keeps and what it still accepts.",
        halts.question,
        paths=("operations", "surveillance", "support", "testing"),
        after="halts",
    ),
    "drill-routing": Generator(
        "Routing drill",
        "Split an order between this exchange and the others.",
        routing.question,
        paths=("operations", "support", "testing"),
        after="routing-choices",
    ),
    "drill-auction": Generator(
        "Auction allocation drill",
        "Share a PIM between the counter-side and the responses.",
        auction_shares.question,
        paths=("surveillance", "testing"),
        after="pim",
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
        "Price a complex order’s legging order, or see that it gets none.",
        legging_prices.question,
        paths=("testing",),
        after="legging-orders",
    ),
}
