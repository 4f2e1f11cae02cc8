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
    """Splits where rows start, so that what stands before the first is not part of any."""
    row_start = "<li" if "<li" in new else "<tr"
    head, *rows = old.split(row_start)
    starts, at = {}, len(head)
    for row in rows:
        starts[row] = at
        at += len(row_start) + len(row)
    head, *rows = new.split(row_start)
    parts: list[Part] = [head]
    for row in rows:
        if (start := starts.get(row)) is None:
            parts.append(row_start + row)
        elif isinstance(last := parts[-1], list) and last[1] == start:
            last[1] += len(row_start) + len(row)
        else:
            parts.append([start, start + len(row_start) + len(row)])
    return parts
