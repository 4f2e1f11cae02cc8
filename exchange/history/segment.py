"""A history is a list of segments, each of a few hundred commands and what they changed.

A full segment is sealed and never changes again. Copies and rewinds share the sealed ones, so they
cost one segment at most. Sealing packs the commands, events and fills, which are most of the bulk
and are seldom read, into bytes that pickle at once.
"""

import zlib
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Final

from exchange import packing
from exchange.history.records import Entry, Fill, Halt, Logged, OrderRecord, Position
from exchange.model.events import Traded

SEGMENT_SIZE: Final = 500
_PACKED: Final[list[Any]] = []


@dataclass(slots=True, eq=False, weakref_slot=True)
class Segment:
    unpacked: list[Entry] = field(default_factory=list)
    packed: bytes = b""
    packed_fills: bytes = b""
    # The latest state of whatever changed in this segment.
    orders: dict[str, OrderRecord] = field(default_factory=dict)
    revised: dict[str, OrderRecord] = field(default_factory=dict)  # each member's last change
    positions: dict[tuple[str, str], Position] = field(default_factory=dict)
    halts: dict[int, Halt] = field(default_factory=dict)
    # Lists in time order, under keys such as "trades C50". Those that are packed are left empty.
    indexes: dict[str, list[Any]] = field(default_factory=dict)
    named: set[str] = field(default_factory=set)  # the orders and quotes that its events name
    cited: dict[str, int] = field(default_factory=dict)  # each rule, and the first command to do so

    @property
    def entries(self) -> list[Entry]:
        return _unpack_entries(self.packed) if self.packed else self.unpacked

    def indexed(self, key: str) -> list[Any]:
        """The items under a key that `indexes` has."""
        return self.indexes[key] or _unpack_fills(self.packed_fills)[key]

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
        fills = {key: items for key, items in self.indexes.items() if key.startswith("fills")}
        self.packed, self.packed_fills = _pack(self.unpacked), _pack(fills)
        self.indexes |= dict.fromkeys(fills, _PACKED)
        self.unpacked = []

    def copy(self) -> "Segment":
        return Segment(
            self.unpacked.copy(),
            self.packed,
            self.packed_fills,
            self.orders.copy(),
            self.revised.copy(),
            self.positions.copy(),
            self.halts.copy(),
            {key: indexed.copy() for key, indexed in self.indexes.items()},
            self.named.copy(),
            self.cited.copy(),
        )


def _pack(value: object) -> bytes:
    return zlib.compress(packing.dumps(value), 1)


@lru_cache(maxsize=256)
def _unpack_fills(packed: bytes) -> dict[str, list[Fill]]:
    fills: dict[str, list[Fill]] = packing.loads(zlib.decompress(packed))
    return fills


@lru_cache(maxsize=64)
def _unpack_entries(packed: bytes) -> list[Entry]:
    entries: list[Entry] = packing.loads(zlib.decompress(packed))
    return entries
