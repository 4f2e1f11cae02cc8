"""Pickling that lets other threads run. `pickle.dumps` holds the interpreter until it has done."""

import io
import pickle
from typing import Any


class _Buffer(io.BytesIO):
    """Pickle calls these every 64 KB, and Python code is where threads change over."""

    def write(self, data: Any, /) -> int:
        return super().write(data)

    def read(self, size: int | None = -1, /) -> bytes:
        return super().read(size)


def dumps(value: object) -> bytes:
    buffer = _Buffer()
    pickle.dump(value, buffer, pickle.HIGHEST_PROTOCOL)
    return buffer.getvalue()


def loads(data: bytes | memoryview) -> Any:
    return pickle.load(_Buffer(data))
