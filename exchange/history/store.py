"""The volumes of one history, and the look-ups that run across them."""

from collections.abc import Iterator
from typing import Any

from exchange.history.records import Halt, OrderRecord, Position
from exchange.history.volume import Volume


class Store:
    __slots__ = ("halts", "open", "positions", "volumes")

    def __init__(self, volumes: list[Volume]) -> None:
        """Takes sealed volumes, and last an open one that becomes its own."""
        self.volumes = volumes
        self.open = volumes[-1]
        self.positions: dict[tuple[str, str], Position] = {}
        self.halts: dict[int, Halt] = {}
        for volume in volumes:
            self.positions |= volume.positions
            self.halts |= volume.halts

    def copy(self) -> "Store":
        twin = Store([self.open.copy()])
        twin.volumes[:0] = self.volumes[:-1]
        twin.positions, twin.halts = self.positions.copy(), self.halts.copy()
        return twin

    def next_volume(self) -> None:
        self.open.seal()
        self.open = Volume()
        self.volumes.append(self.open)

    def order(self, order_id: str) -> OrderRecord | None:
        for volume in reversed(self.volumes):
            if order_id in volume.orders:
                return volume.orders[order_id]
        return None

    def shelf(self, key: str, newest_first: bool = False) -> Iterator[Any]:
        for volume in reversed(self.volumes) if newest_first else self.volumes:
            if items := volume.shelves.get(key):
                yield from reversed(items) if newest_first else items

    def put_position(self, key: tuple[str, str], position: Position) -> None:
        self.positions[key] = self.open.positions[key] = position

    def put_halt(self, halt: Halt) -> None:
        self.halts[halt.number] = self.open.halts[halt.number] = halt
