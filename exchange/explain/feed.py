"""Which events a feed leaves out unless it is asked for everything."""

from typing import Final

from exchange.model.events import Accepted, Cancelled, Event, Traded
from exchange.model.reasons import Reason

_QUIET: Final = frozenset(
    {
        Reason.QUOTED,
        Reason.AWAY_QUOTED,
        Reason.STOCK_QUOTED,
        Reason.LEGGING_IMPROVED,
        Reason.LEGGING_SHRUNK,
        Reason.RULES_CHOSEN,
        Reason.CLASS_LISTED,
        Reason.SERIES_LISTED,
        Reason.MEMBER_ADDED,
        Reason.STRATEGY_DEFINED,
    }
)
# One event has already told of them all.
_EVERY_QUOTE: Final = (
    Reason.HALT_CANCELS_QUOTE,
    Reason.CLOSE_CANCELS,
    Reason.RISK_REMOVED,
    Reason.MARKET_WIDE_REMOVED,
)
# No allocation or complex fill tells of these trades.
LONE_TRADES: Final = (Reason.PMM_FILL, Reason.DIRECTED_GUARANTEE_FILL)


def is_quiet(event: Event) -> bool:
    if isinstance(event, Traded):
        return event.reason not in LONE_TRADES
    if isinstance(event, Accepted):
        return event.kind in ("agency", "contra")  # the broadcast follows at once
    if isinstance(event, Cancelled):
        return event.kind == "quote" and event.reason in _EVERY_QUOTE
    return event.reason in _QUIET
