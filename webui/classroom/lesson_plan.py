"""The lesson that goes with each staged situation, and a first class made of both."""

from collections.abc import Collection
from typing import Final, NamedTuple

from exchange.bots import SITUATIONS, Situation
from exchange.model.terms import Filing
from webui.course.library import course

LESSON_OF: Final = {
    "allocation": "pmm-entitlement",
    "stop-cascade": "stop-orders",
    "directed-order": "directed-orders",
    "atr-sweep": "trade-range",
    "price-levels": "before-the-atr",
    "stock-into-band": "limit-states",
    "halt-in-auction": "halts",
    "rotation-imbalance": "opening-rotation",
    "stock-halt": "stock-halt",
    "risk-trip": "market-maker-risk",
    "better-price-away": "better-price-away",
    "router-outage": "routing-choices",
    "late-away-fill": "systems-issues",
    "pim": "pim",
    "facilitation": "large-orders",
    "solicitation": "large-orders",
    "block": "large-orders",
    "legging-orders": "legging-orders",
    "legging-removed": "legging-orders",
    "strategy-pim": "strategy-auctions",
    "strategy-protection": "strategy-protections",
    "complex-exposure": "spread-protections",
}
# The situations of a first class, each with a question to ask before it plays.
_FIRST_CLASS: Final = {
    "allocation": "Four sellers ask one price. Who should trade first?",
    "atr-sweep": "Should a market order pay whatever is asked?",
    "price-levels": "Should a market order pay whatever is asked?",
    "better-price-away": "Another exchange is cheaper. May we trade here anyway?",
    "pim": "May a broker sell to its own customer?",
    "halt-in-auction": "Trading stops. Which orders and quotes survive?",
    "legging-orders": "How can a spread trade with someone who wants one leg?",
}


class PlanRow(NamedTuple):
    """A question for the class, the situation that answers it, and its lesson."""

    ask: str
    situation: Situation
    key: str
    lesson: str  # its number and title


def first_class(before: Collection[Filing]) -> list[PlanRow]:
    """The plan of a first class, without the situations that the room's rules exclude."""
    titles = {key: f"{n}. {each.title}" for n, (key, each) in enumerate(course().items(), 1)}
    return [
        PlanRow(ask, SITUATIONS[name], LESSON_OF[name], titles[LESSON_OF[name]])
        for name, ask in _FIRST_CLASS.items()
        if SITUATIONS[name].applies(before)
    ]
