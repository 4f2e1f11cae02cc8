"""Which changes to legging orders are news, and which only follow the bots' requotes."""

from collections import Counter
from collections.abc import Sequence
from typing import Final

from exchange.history.history import concerned
from exchange.model import events as e
from webui.runtime.messages import BOTS
from webui.runtime.scene import Scene

LEGGING_EVENTS: Final = (e.LeggingPlaced, e.LeggingRemoved, e.LeggingRefused)
# Enough for a person's spread to be seen generated, removed and generated again, twice over.
_TOLD_OF_A_PERSON: Final = 6
_TOLD_OF_A_BOT: Final = 1
_SPREADS_KEPT: Final = 5000


def legs_of(scene: Scene, order: str) -> tuple[str, ...]:
    """The series of a complex order's legs. Any other order has none."""
    record = scene.history.order(order) if order and ":" not in order else None
    strategy = record and scene.market.strategies.get(record.instrument)
    return strategy.book.series if strategy else ()


class LeggingNews:
    """Reads a room's events in order, and picks out the routine changes to legging orders.

    A change is news if a person or a situation caused it, if the spread itself traded or changed,
    or if it is among the spread's first.
    """

    def __init__(self) -> None:
        self._told: Counter[str] = Counter()
        self._moved_at: dict[str, int] = {}  # when anyone but a bot last acted in each series

    def routine(self, scene: Scene, seq: int, events: Sequence[e.Event]) -> dict[str, bool]:
        """For each spread whose legging orders changed at this instant, whether that is routine."""
        sender = scene.sender(seq)
        deliberate = sender not in ("", BOTS)
        if deliberate:
            self._moved_at |= {event.instrument: event.at for event in events}
        spreads = {event.order: True for event in events if isinstance(event, LEGGING_EVENTS)}
        if not spreads:
            return spreads
        if len(self._told) > _SPREADS_KEPT:
            self._told.clear()
        others = (event for event in events if not isinstance(event, LEGGING_EVENTS))
        involved = {order for event in others for order in concerned(event)}
        for order in spreads:
            prompted = deliberate or (not sender and self._just_moved(scene, order, events[0].at))
            if prompted or order in involved or self._told[order] < _allowance(scene, order):
                spreads[order] = False
                self._told[order] += 1
        return spreads

    def _just_moved(self, scene: Scene, order: str, now: int) -> bool:
        """Whether an evaluation now is the one that follows a deliberate move in a leg."""
        return any(
            now - self._moved_at[leg] <= scene.market.books[leg].values.legging_interval
            for leg in legs_of(scene, order)
            if leg in self._moved_at
        )


def _allowance(scene: Scene, order: str) -> int:
    record = scene.history.order(order)
    return _TOLD_OF_A_BOT if record and scene.sender(record.seq) == BOTS else _TOLD_OF_A_PERSON
