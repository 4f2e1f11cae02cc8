"""The segments of one history, and the look-ups that run across them."""

from collections.abc import Iterator
from typing import Any

from exchange.history.records import Halt, OrderRecord, Position
from exchange.history.segment import Segment


class Store:
    __slots__ = ("halts", "open", "positions", "segments")

    def __init__(self, segments: list[Segment]) -> None:
        """Takes sealed segments followed by one open segment, which the store then owns."""
        self.segments = segments
        self.open = segments[-1]
        self.positions: dict[tuple[str, str], Position] = {}
        self.halts: dict[int, Halt] = {}
        for segment in segments:
            self.positions |= segment.positions
            self.halts |= segment.halts

    def copy(self) -> "Store":
        twin = Store([self.open.copy()])
        twin.segments[:0] = self.segments[:-1]
        twin.positions, twin.halts = self.positions.copy(), self.halts.copy()
        return twin

    def next_segment(self) -> None:
        self.open.seal()
        self.open = Segment()
        self.segments.append(self.open)

    def order(self, order_id: str) -> OrderRecord | None:
        for segment in reversed(self.segments):
            if order_id in segment.orders:
                return segment.orders[order_id]
        return None

    def indexed(self, key: str, newest_first: bool = False) -> Iterator[Any]:
        """The items indexed under `key`, across all segments."""
        for segment in reversed(self.segments) if newest_first else self.segments:
            if items := segment.indexes.get(key):
                yield from reversed(items) if newest_first else items

    def put_position(self, key: tuple[str, str], position: Position) -> None:
        self.positions[key] = self.open.positions[key] = position

    def put_halt(self, halt: Halt) -> None:
        self.halts[halt.number] = self.open.halts[halt.number] = halt
