"""A history is a row of volumes, each of a few hundred commands and what they changed.

A full volume is sealed and never changes again. Copies and rewinds share the sealed ones, so they
cost one volume at most. Sealing packs the commands and events, which are most of the bulk and are
seldom read, into bytes that pickle at once.
"""

import pickle
import zlib
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Final

from exchange.history.records import Entry, Halt, OrderRecord, Position

VOLUME_SIZE: Final = 500


@dataclass(slots=True, eq=False)
class Volume:
    loose: list[Entry] = field(default_factory=list)
    packed: bytes = b""
    # The latest state of whatever changed in this volume.
    orders: dict[str, OrderRecord] = field(default_factory=dict)
    positions: dict[tuple[str, str], Position] = field(default_factory=dict)
    halts: dict[int, Halt] = field(default_factory=dict)
    # Lists in time order, under keys such as "trades C50".
    shelves: dict[str, list[Any]] = field(default_factory=dict)
    named: set[str] = field(default_factory=set)  # the orders and quotes that its events name
    cited: dict[str, int] = field(default_factory=dict)  # each rule, and the first command to do so

    @property
    def entries(self) -> list[Entry]:
        return _unpack(self.packed) if self.packed else self.loose

    def shelve(self, item: object, *keys: str) -> None:
        for key in keys:
            self.shelves.setdefault(key, []).append(item)

    def seal(self) -> None:
        self.packed = zlib.compress(pickle.dumps(self.loose, pickle.HIGHEST_PROTOCOL), 1)
        self.loose = []

    def copy(self) -> "Volume":
        return Volume(
            self.loose.copy(),
            self.packed,
            self.orders.copy(),
            self.positions.copy(),
            self.halts.copy(),
            {key: shelf.copy() for key, shelf in self.shelves.items()},
            self.named.copy(),
            self.cited.copy(),
        )


@lru_cache(maxsize=64)
def _unpack(packed: bytes) -> list[Entry]:
    entries: list[Entry] = pickle.loads(zlib.decompress(packed))
    return entries
