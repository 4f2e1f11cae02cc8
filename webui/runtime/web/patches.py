"""Sends a panel as the rows that are new, and references to those that the browser has."""

from typing import Final

from msgspec import json

_WORTH_PATCHING: Final = 1_000  # characters

Part = str | list[int]


def encode(old: str | None, new: str) -> str:
    """JSON: the whole text, or a list of new text and `[start, end]` slices of the old."""
    # A browser counts a character outside the basic plane as two.
    if old and len(new) > _WORTH_PATCHING and len(old.encode("utf-16-le")) == 2 * len(old):
        return json.encode(_parts(old, new)).decode()
    return json.encode(new).decode()


def _parts(old: str, new: str) -> list[Part]:
    row_end = "</li>" if "</li>" in new else "</tr>"
    starts, at = {}, 0
    for row in old.split(row_end)[:-1]:
        starts[row] = at
        at += len(row) + len(row_end)
    parts: list[Part] = []
    *rows, tail = new.split(row_end)
    for row in rows:
        if (start := starts.get(row)) is None:
            parts.append(row + row_end)
        elif parts and isinstance(last := parts[-1], list) and last[1] == start:
            last[1] += len(row) + len(row_end)
        else:
            parts.append([start, start + len(row) + len(row_end)])
    return [*parts, tail]
