"""Which events a feed leaves out unless it is asked for everything."""

from collections import Counter
from collections.abc import Sequence
from typing import Final

from exchange.model.events import Accepted, Allocated, Cancelled, ComplexFilled, Event, Traded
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


def untold_trades(events: Sequence[Event]) -> set[int]:
    """The numbers of the trades that no allocation, complex fill or opening among these tells of.

    Pass the events as the reader may see them: of a trade between two complex orders, an outsider
    has only the legs' prints.
    """
    filled = {event.order for event in events if isinstance(event, ComplexFilled)}
    allocated, untold = Counter[str](), set()
    for event in events:
        if isinstance(event, Allocated) and event.reason is not Reason.OPENING_TRADE:
            allocated[event.instrument] = event.qty
        elif isinstance(event, Traded) and event.rule != Reason.OPENING_TRADE.rule:
            if allocated[event.instrument] >= event.qty:
                allocated[event.instrument] -= event.qty
            elif not filled & {event.taker.order, event.maker.order}:
                untold.add(event.trade)
    return untold
