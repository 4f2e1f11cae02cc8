"""The segments of one history, and the look-ups that run across them."""

from collections.abc import Iterator, Sequence
from typing import Any, Final

from exchange.history.records import Halt, OrderRecord, Position
from exchange.history.segment import Segment

# Each new order's id is looked for in vain, which must not mean a visit to every segment.
_GROUP: Final = 32


class Store:
    __slots__ = ("groups", "halts", "open", "positions", "recent", "revised", "segments")

    def __init__(
        self, segments: list[Segment], groups: Sequence[dict[str, OrderRecord]] = ()
    ) -> None:
        """Takes sealed segments followed by one open segment, which the store then owns.

        `groups` may be those of another store whose segments begin with the same sealed ones.
        """
        self.segments = segments
        self.open = segments[-1]
        # The orders of each full group of sealed segments, in one dictionary.
        self.groups = list(groups[: (len(segments) - 1) // _GROUP])
        # The orders of the sealed segments since the last full group.
        self.recent: dict[str, OrderRecord] = {}
        self._add_groups()
        self.revised: dict[str, OrderRecord] = {}
        self.positions: dict[tuple[str, str], Position] = {}
        self.halts: dict[int, Halt] = {}
        for segment in segments:
            self.revised |= segment.revised
            self.positions |= segment.positions
            self.halts |= segment.halts

    def copy(self) -> "Store":
        twin = Store([self.open.copy()])
        twin.segments[:0] = self.segments[:-1]
        twin.positions, twin.halts = self.positions.copy(), self.halts.copy()
        twin.groups, twin.revised = self.groups.copy(), self.revised.copy()
        twin.recent = self.recent
        return twin

    def next_segment(self) -> None:
        self.open.seal()
        self.open = Segment()
        self.segments.append(self.open)
        self._add_groups()

    def _add_groups(self) -> None:
        while (first := len(self.groups) * _GROUP) + _GROUP < len(self.segments):
            group = self.segments[first : first + _GROUP]
            self.groups.append({key: x for each in group for key, x in each.orders.items()})
        self.recent = {}  # a new one, since copies share it
        for segment in self.segments[first:-1]:
            self.recent |= segment.orders

    def order(self, order_id: str) -> OrderRecord | None:
        if record := self.open.orders.get(order_id) or self.recent.get(order_id):
            return record
        for orders in reversed(self.groups):
            if order_id in orders:
                return orders[order_id]
        return None

    def indexed(self, key: str, newest_first: bool = False) -> Iterator[Any]:
        """The items indexed under `key`, across all segments."""
        for segment in reversed(self.segments) if newest_first else self.segments:
            if key in segment.indexes:
                items = segment.indexed(key)
                yield from reversed(items) if newest_first else items

    def put_order(self, record: OrderRecord) -> None:
        self.open.orders[record.id] = record
        self.revised[record.member] = self.open.revised[record.member] = record

    def put_position(self, key: tuple[str, str], position: Position) -> None:
        self.positions[key] = self.open.positions[key] = position

    def put_halt(self, halt: Halt) -> None:
        self.halts[halt.number] = self.open.halts[halt.number] = halt
