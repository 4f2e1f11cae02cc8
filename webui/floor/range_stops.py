"""Where the Acceptable Trade Range last stopped an order in each series, for the ladder to mark."""

from collections import Counter
from collections.abc import Sequence
from typing import Final, NamedTuple

from exchange.model import events as e
from exchange.model.reasons import Reason
from exchange.model.terms import Side
from webui.runtime.messages import BOTS, SET_UP

MARK_LASTS_MS: Final = 120_000
_STOPS: Final = (Reason.RANGE_REACHED, Reason.POSTED)


class RangeStop(NamedTuple):
    """An order that reached the limit of its range."""

    order: str
    member: str
    side: Side
    limit: int
    at: int
    swept: Counter[int]  # what it traded here, by price
    cancelled: int


class RangeStops:
    """Reads a room's events in order.

    A mark lasts two minutes, or until a person's next order, or until a situation is set up.
    """

    def __init__(self) -> None:
        self._latest: dict[str, RangeStop] = {}

    def read(self, events: Sequence[e.Event], sender: str) -> None:
        if sender == SET_UP:
            self._latest.clear()
        for event in events:
            last = self._latest.get(event.instrument)
            if isinstance(event, e.Accepted) and last and sender != BOTS:
                del self._latest[event.instrument]
            elif isinstance(event, e.Traded) and last and event.taker.order == last.order:
                last.swept[event.price] += event.qty  # it goes on after a Posting Period
            elif isinstance(event, e.Explained) and event.reason in _STOPS:
                self._stopped(event, events)

    def _stopped(self, event: e.Explained, events: Sequence[e.Event]) -> None:
        side = event.side if isinstance(event, e.Cancelled) else event.figures["side"]
        limit, last = event.figures["limit"], self._latest.get(event.instrument)
        if not (isinstance(side, int) and isinstance(limit, int) and limit > 0):
            return
        if last and last.order == event.order:
            swept = last.swept
        else:
            swept = Counter()
            for trade in events:
                if isinstance(trade, e.Traded) and trade.taker.order == event.order:
                    swept[trade.price] += trade.qty
        cancelled = event.qty if isinstance(event, e.Cancelled) else 0
        stop = RangeStop(event.order, event.member, side, limit, event.at, swept, cancelled)
        self._latest[event.instrument] = stop

    def latest(self, series: str, now: int) -> RangeStop | None:
        stop = self._latest.get(series)
        return stop if stop and 0 <= now - stop.at <= MARK_LASTS_MS else None
