"""A history is a list of segments, each of a few hundred commands and what they changed.

A full segment is sealed and never changes again. Copies and rewinds share the sealed ones, so they
cost one segment at most. Sealing packs the commands and events, which are most of the bulk and are
seldom read, into bytes that pickle at once.
"""

import zlib
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Final

from exchange import packing
from exchange.history.records import Entry, Halt, Logged, OrderRecord, Position
from exchange.model.events import Traded

SEGMENT_SIZE: Final = 500


@dataclass(slots=True, eq=False, weakref_slot=True)
class Segment:
    unpacked: list[Entry] = field(default_factory=list)
    packed: bytes = b""
    # The latest state of whatever changed in this segment.
    orders: dict[str, OrderRecord] = field(default_factory=dict)
    revised: dict[str, OrderRecord] = field(default_factory=dict)  # each member's last change
    positions: dict[tuple[str, str], Position] = field(default_factory=dict)
    halts: dict[int, Halt] = field(default_factory=dict)
    # Lists in time order, under keys such as "trades C50".
    indexes: dict[str, list[Any]] = field(default_factory=dict)
    named: set[str] = field(default_factory=set)  # the orders and quotes that its events name
    cited: dict[str, int] = field(default_factory=dict)  # each rule, and the first command to do so

    @property
    def entries(self) -> list[Entry]:
        return _unpack(self.packed) if self.packed else self.unpacked

    @property
    def trades(self) -> list[Logged[Traded]]:
        return self.indexes.get("trades ", [])

    def order_ids(self, member: str = "") -> list[str]:
        """The orders entered in this segment: one member's, or all."""
        return self.indexes.get(f"orders {member}", [])

    def add_to_indexes(self, item: object, *keys: str) -> None:
        for key in keys:
            self.indexes.setdefault(key, []).append(item)

    def seal(self) -> None:
        self.packed = zlib.compress(packing.dumps(self.unpacked), 1)
        self.unpacked = []

    def copy(self) -> "Segment":
        return Segment(
            self.unpacked.copy(),
            self.packed,
            self.orders.copy(),
            self.revised.copy(),
            self.positions.copy(),
            self.halts.copy(),
            {key: indexed.copy() for key, indexed in self.indexes.items()},
            self.named.copy(),
            self.cited.copy(),
        )


@lru_cache(maxsize=64)
def _unpack(packed: bytes) -> list[Entry]:
    entries: list[Entry] = packing.loads(zlib.decompress(packed))
    return entries
