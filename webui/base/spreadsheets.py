"""CSV downloads, escaped so that a spreadsheet keeps users' text as text."""

import csv
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from types import SimpleNamespace
from typing import Final

Cell = str | int | Decimal | bool | None
Row = Sequence[Cell]

# A spreadsheet would run the first kind as a formula, and turn the second into a number or a date.
_NOT_TEXT: Final = re.compile(r"[=+\-@\t\r\n].*|\s+[=+\-@].*|0\d+|\d+[-eE][-\d]+", re.DOTALL)


def as_csv(columns: Sequence[str], rows: Iterable[Row]) -> str:
    """A table as CSV, with the byte-order mark by which Excel knows UTF-8."""
    return "".join(["\ufeff", *csv_lines([columns, *rows])])


def csv_lines(rows: Iterable[Row]) -> list[str]:
    """One string for each row, with its line ending."""
    lines: list[str] = []
    csv.writer(SimpleNamespace(write=lines.append)).writerows(map(_as_text, row) for row in rows)
    return lines


def _as_text(cell: Cell) -> Cell:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    return f"'{cell}" if isinstance(cell, str) and _NOT_TEXT.fullmatch(cell) else cell
