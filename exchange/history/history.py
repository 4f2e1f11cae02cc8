"""A session's past, by sequence number, order, member and instrument."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence

from exchange.history.indexing import index_entry
from exchange.history.records import Entry, Fill, Halt, Logged, OrderRecord, Position
from exchange.history.segment import SEGMENT_SIZE, Segment
from exchange.history.store import Store
from exchange.model import events as e
from exchange.model.commands import Command
from exchange.model.reasons import STRATEGY_AUCTION_TRADES, Reason


class History:
    """Every command and event of a session, with indexes.

    Its iterators are lazy, and run oldest first unless asked otherwise.
    """

    __slots__ = ("_store", "last")

    def __init__(self) -> None:
        self._store = Store([Segment()])
        self.last: Entry | None = None

    @property
    def seq(self) -> int:
        """The number of commands so far."""
        return self.last.seq if self.last else 0

    @property
    def segments(self) -> Sequence[Segment]:
        """For reading only. All but the last are sealed."""
        return self._store.segments

    @classmethod
    def of(cls, segments: list[Segment]) -> "History":
        """The history that another's `segments` make up. It takes the last for its own."""
        history = cls()
        history._store = Store(segments)
        history.last = segments[-1].entries[-1] if segments[-1].entries else None
        return history

    def record(self, command: Command, events: Iterable[e.Event], at: int) -> None:
        if len(self._store.open.unpacked) == SEGMENT_SIZE:
            self._store.next_segment()
        self.last = Entry(self.seq + 1, at, command, tuple(events))
        index_entry(self._store, self.last)

    def copy(self) -> "History":
        twin = History()
        twin._store, twin.last = self._store.copy(), self.last
        return twin

    def until(self, seq: int) -> "History":
        """An independent history of the first `seq` commands."""
        if seq >= self.seq:
            return self.copy()
        past = History()
        if seq > 0:
            sealed, index = divmod(seq - 1, SEGMENT_SIZE)
            past._store = Store([*self._store.segments[:sealed], Segment()], self._store.groups)
            for past.last in self._store.segments[sealed].entries[: index + 1]:
                index_entry(past._store, past.last)
        return past

    # The log

    def entry(self, seq: int) -> Entry:
        if not 1 <= seq <= self.seq:
            raise IndexError(f"no command {seq}")
        segment, index = divmod(seq - 1, SEGMENT_SIZE)
        return self._store.segments[segment].entries[index]

    def entries(self, after: int = 0, *, newest_first: bool = False) -> Iterator[Entry]:
        numbers = range(max(after, 0) + 1, self.seq + 1)
        return map(self.entry, reversed(numbers) if newest_first else numbers)

    # Orders

    def order(self, order_id: str) -> OrderRecord | None:
        return self._store.order(order_id)

    def orders(self, member: str = "", *, newest_first: bool = False) -> Iterator[OrderRecord]:
        return filter(None, map(self.order, self._store.indexed(f"orders {member}", newest_first)))

    def last_revised(self, member: str) -> OrderRecord | None:
        """Whichever of a member's orders was the last to be entered, filled or changed."""
        return self._store.revised.get(member)

    def life(self, order_id: str, *, newest_first: bool = False) -> Iterator[Logged[e.Event]]:
        """Every event that concerns an order, or a member's quotes in a series (`MM1:C50`)."""
        record = self.order(order_id)
        if record and record.rejected:
            yield from (Logged(record.seq, event) for event in self.entry(record.seq).events)
            return
        ids = {order_id, record.twin if record else ""} - {""}
        step = -1 if newest_first else 1
        for segment in self._store.segments[::step]:
            if not ids.isdisjoint(segment.named):
                for entry in segment.entries[::step]:
                    for event in entry.events[::step]:
                        if not ids.isdisjoint(concerned(event)):
                            yield Logged(entry.seq, event)

    def spans(self, order_ids: Iterable[str]) -> list[range]:
        """The runs of commands that name any of these, found without reading a command."""
        ids = set(order_ids)
        return [
            range(number * SEGMENT_SIZE + 1, min((number + 1) * SEGMENT_SIZE, self.seq) + 1)
            for number, segment in enumerate(self._store.segments)
            if not ids.isdisjoint(segment.named)
        ]

    def fills(self, key: str, *, newest_first: bool = False) -> Iterator[Fill]:
        """The fills of an order `b1`, a member's quotes `MM1:C50`, or a complex leg `c1:C50`."""
        return self._store.indexed(f"fills {key}", newest_first)

    def fills_of(self, member: str, *, newest_first: bool = False) -> Iterator[Fill]:
        """A member's fills. A complex order's appear twice: leg by leg, and at the net price."""
        return self._store.indexed(f"fills-of {member}", newest_first)

    def routes(
        self, order_id: str = "", *, newest_first: bool = False
    ) -> Iterator[Logged[e.Routed]]:
        return self._store.indexed(f"routes {order_id}", newest_first)

    # Trades

    def trades(
        self, instrument: str = "", *, newest_first: bool = False
    ) -> Iterator[Logged[e.Traded]]:
        return self._store.indexed(f"trades {instrument}", newest_first)

    def trade(self, number: int) -> Logged[e.Traded] | None:
        for segment in reversed(self._store.segments):
            trades = segment.trades
            if trades and trades[0].event.trade <= number <= trades[-1].event.trade:
                return trades[bisect_left(trades, number, key=lambda each: each.event.trade)]
        return None

    def nullifications(self) -> Iterator[tuple[int, e.Traded]]:
        """Each nullified trade, after the sequence number of the command that undid it."""
        for segment in self._store.segments:
            if Reason.NULLIFIED.partition(" ")[0] in segment.cited:
                for entry in segment.entries:
                    for x in entry.events:
                        if isinstance(x, e.Noted) and x.reason is Reason.NULLIFIED:
                            trade = self.trade(int(x.figures["trade"] or 0))
                            yield from [(entry.seq, trade.event)] if trade else ()

    def allocation(self, trade: Logged[e.Traded]) -> e.Allocated | None:
        """The table that this trade is a line of, or a leg of a line of, if it has one."""
        events, x = self.entry(trade.seq).events, trade.event
        parties = {(party.order, party.kind) for party in (x.maker, x.taker)}
        for event in reversed(events[: events.index(x)]):
            if not isinstance(event, e.Allocated):
                continue
            if x.reason in STRATEGY_AUCTION_TRADES.values():
                return event
            if event.instrument == x.instrument and any(
                s.qty and s.price == x.price and (s.party.order, s.party.kind) in parties
                for s in event.shares
            ):
                return event
        return None

    def positions(self, member: str = "") -> dict[tuple[str, str], Position]:
        """Positions by member and instrument: one member's, or all."""
        return {key: held for key, held in self._store.positions.items() if member in ("", key[0])}

    # The market

    def halts(self) -> list[Halt]:
        return list(self._store.halts.values())

    def opening_steps(
        self, series: str = "", *, newest_first: bool = False
    ) -> Iterator[Logged[e.Explained]]:
        """Each wait, imbalance message and outcome of a rotation, and each opening price."""
        return self._store.indexed(f"openings {series}", newest_first)

    def last_imbalance(self, series: str) -> e.Imbalance | None:
        events = (step.event for step in self.opening_steps(series, newest_first=True))
        return next((event for event in events if isinstance(event, e.Imbalance)), None)

    def luld_changes(self, *, newest_first: bool = False) -> Iterator[Logged[e.LuldChanged]]:
        return self._store.indexed("luld", newest_first)

    def broadcasts(
        self, *, newest_first: bool = False
    ) -> Iterator[Logged[e.BroadcastStarted | e.BroadcastEnded]]:
        return self._store.indexed("broadcasts", newest_first)

    def violations(
        self, member: str = "", *, newest_first: bool = False
    ) -> Iterator[Logged[e.Violation]]:
        return self._store.indexed(f"violations {member}", newest_first)

    def parameter_changes(self, *, newest_first: bool = False) -> Iterator[Entry]:
        return self._store.indexed("parameters", newest_first)

    def cited(self) -> dict[str, int]:
        """Each rule that an event has cited, with the sequence number at which one first did."""
        first: dict[str, int] = {}
        for segment in reversed(self._store.segments):
            first |= segment.cited
        return first

    def refused(self, name: str) -> Iterator[Command]:
        """The refused attempts to list, define or admit this name."""
        return self._store.indexed(f"refused {name}")


def concerned(event: e.Event) -> tuple[str, ...]:
    """The orders and quotes that an event names."""
    if isinstance(event, e.Traded):
        return event.taker.order, event.maker.order
    if isinstance(event, e.Allocated):
        return event.order, *(share.party.order for share in event.shares)
    return (event.order,)
