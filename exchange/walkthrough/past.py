"""What a walkthrough reads of a history. Each read is short, so a live room can answer it."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Final, NamedTuple, Protocol

from exchange.engine import Engine, pack
from exchange.history import History, OrderRecord
from exchange.history.history import concerned
from exchange.history.segment import SEGMENT_SIZE
from exchange.model import events as e
from exchange.model.commands import Command
from exchange.model.prices import reaches
from exchange.model.terms import Side
from exchange.walkthrough.steps import Sight

# The latest packed engine that has run no more than so many commands, and how many it has run.
Checkpoint = Callable[[int], tuple[int, bytes]]

_TRADES_READ: Final = 500


class PastFill(NamedTuple):
    seq: int
    side: Side
    qty: int
    price: int
    exchange: str


class Outline(NamedTuple):
    """Where in a history an order's life lies."""

    key: str  # an order's id, or a member's quotes in a series; empty for strangers' trade
    record: OrderRecord | None  # None for quotes, and for a trade
    seq: int  # the last command of the history
    spans: list[range]
    fills: list[PastFill]
    trade: e.Traded | None = None  # the one asked about
    allocation: e.Allocated | None = None  # that trade's
    trade_seq: int = 0
    nullified: tuple[int, ...] = ()  # the commands that undid any of its trades


class Stretch(NamedTuple):
    """An engine, and the commands that take it to the end of a span."""

    start: int
    engine: bytes
    commands: list[Command]
    named: list[int]  # the commands that name the order
    cancelling: list[int]


class Source(Protocol):
    """A `Past`, or a way to one in another process."""

    def outline(self, key: str, trade: int, sight: Sight) -> Outline | None: ...

    def stretch(self, span: range, keys: frozenset[str]) -> Stretch: ...


class Past:
    """A history, with a way back to the engine as it was."""

    def __init__(self, history: History, checkpoint: Checkpoint) -> None:
        self.history, self._checkpoint = history, checkpoint

    @classmethod
    def of(cls, history: History, start: Engine | None = None) -> "Past":
        """For a history with no checkpoints, whose first command ran on `start` or a new engine."""
        engine = start.copy() if start else Engine()
        kept = [(0, pack(engine))]
        for entry in islice(history.entries(), history.seq - history.seq % SEGMENT_SIZE):
            engine.apply(entry.command)
            if entry.seq % SEGMENT_SIZE == 0:
                kept.append((entry.seq, pack(engine)))
        return cls(history, lambda seq: kept[bisect_right(kept, seq, key=lambda x: x[0]) - 1])

    def outline(self, key: str, trade: int, sight: Sight) -> Outline | None:
        """Of an order or, given a trade, of the party to it that the viewer may follow."""
        found = self._of_trade(trade, sight) if trade else self._of_order(key)
        if found is None or not (undone := nullified(self.history, found.record, trade)):
            return found
        return found._replace(spans=self._joined(found.spans, undone), nullified=undone)

    def _of_trade(self, trade: int, sight: Sight) -> Outline | None:
        if (logged := self.history.trade(trade)) is None:
            return None
        parties = (logged.event.taker, logged.event.maker)
        own = (self._of_order(party.order) for party in parties if sight.knows(party.member))
        # A named party's part of a counter-side is no order of its own.
        known = (x for x in own if x and (x.record is None or sight.knows(x.record.member)))
        alone = Outline("", None, self.history.seq, self._joined([], [logged.seq]), [])
        table = self.history.allocation(logged)
        # The tape shows neither an opening's tables nor a strategy's.
        if table and not (table.order and table.instrument == logged.event.instrument):
            table = None
        found = next(known, alone)
        return found._replace(trade=logged.event, allocation=table, trade_seq=logged.seq)

    def stretch(self, span: range, keys: frozenset[str]) -> Stretch:
        start, engine = self._checkpoint(span.start - 1)
        entries = [self.history.entry(seq) for seq in range(start + 1, span.stop)]
        own = [
            (entry.seq, event)
            for entry in entries[span.start - 1 - start :]
            for event in entry.events
            if not keys.isdisjoint(concerned(event))
        ]
        cancelling = [seq for seq, event in own if isinstance(event, e.Cancelled)]
        commands = [entry.command for entry in entries]
        return Stretch(start, engine, commands, [seq for seq, _ in own], cancelling)

    def _of_order(self, key: str) -> Outline | None:
        history = self.history
        record = None if ":" in key else history.order(key)
        if record and record.rejected:
            return Outline(key, record, history.seq, [span_of(record.seq, record.seq)], [])
        if record is None and ":" not in key:
            return None
        spans = history.spans({key, record.twin if record else ""} - {""})
        if not spans:
            return None
        if record is None:
            # A quote is mostly requoted, so its story is its latest, and that of its last fill.
            latest = [fill.seq for fill in islice(history.fills(key, newest_first=True), 1)]
            return Outline(key, None, history.seq, self._joined(spans[-2:], latest), [])
        fills = [PastFill(x.seq, x.side, x.qty, x.price, x.exchange) for x in history.fills(key)]
        return Outline(key, record, history.seq, self._joined(spans, self._around(record)), fills)

    def _around(self, record: OrderRecord) -> list[int]:
        """Commands that bear on an order without naming it: a trade, a halt, an opening."""
        found = []
        trades = self.history.trades(record.instrument, newest_first=True)
        for trade in islice(trades, _TRADES_READ):
            if trade.seq > record.seq and reaches(record.side, record.price, trade.event.price):
                found.append(trade.seq)
                break
        halts = (x.seq for x in self.history.halts() if record.instrument in x.series)
        found += [seq for seq in halts if seq > record.seq][-1:]
        openings = self.history.opening_steps(record.instrument, newest_first=True)
        found += [step.seq for step in islice(openings, 1) if step.seq > record.seq]
        return found if record.filled + record.cancelled < record.qty else []

    def _joined(self, spans: list[range], more: Iterable[int]) -> list[range]:
        every = {*spans, *(span_of(seq, self.history.seq) for seq in more)}
        return sorted(every, key=lambda span: span.start)


def nullified(history: History, record: OrderRecord | None, trade: int = 0) -> tuple[int, ...]:
    """The commands that nullified a trade of this order's, or the trade with this number."""
    keys = {record.id, record.twin} - {""} if record else set()
    return tuple(
        seq
        for seq, undone in history.nullifications()
        if undone.trade == trade or not keys.isdisjoint(concerned(undone))
    )


def span_of(seq: int, last: int) -> range:
    """The span that holds a command, cut off after `last`."""
    first = seq - (seq - 1) % SEGMENT_SIZE
    return range(first, min(first + SEGMENT_SIZE - 1, last) + 1)
