"""A room's journal lines in memory. A day's worth, as strings, would take ten times the space."""

import zlib
from collections.abc import Iterable
from functools import lru_cache
from typing import Final, overload

from msgspec import msgpack

_BLOCK: Final = 500


class Lines:
    """Lines by index from 0. Each full block of them is compressed."""

    def __init__(self) -> None:
        self._blocks: list[bytes] = []
        self._newest: list[str] = []

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        if isinstance(index, slice):
            count = _BLOCK * len(self._blocks) + len(self._newest)
            return [self[each] for each in range(count)[index]]
        block, at = divmod(index, _BLOCK)
        return (self._newest if block == len(self._blocks) else _unpack(self._blocks[block]))[at]

    def extend(self, lines: Iterable[str]) -> None:
        self._newest += lines
        while len(self._newest) >= _BLOCK:
            self._blocks.append(zlib.compress(msgpack.encode(self._newest[:_BLOCK]), 1))
            del self._newest[:_BLOCK]

    def truncate(self, count: int) -> None:
        """Keeps the first `count` lines."""
        block, rest = divmod(count, _BLOCK)
        if block < len(self._blocks):
            self._newest = _unpack(self._blocks[block]).copy()
            del self._blocks[block:]
        if block == len(self._blocks):
            del self._newest[rest:]


@lru_cache(maxsize=64)
def _unpack(block: bytes) -> list[str]:
    lines: list[str] = msgpack.decode(zlib.decompress(block))
    return lines
