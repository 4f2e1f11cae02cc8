"""CSV downloads, escaped so that a spreadsheet keeps users' text as text."""

import csv
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from types import SimpleNamespace
from typing import Final

Cell = str | int | Decimal | bool | None
Row = Sequence[Cell]

# Members, series and rules fill most cells, and repeat. Sentences are longer, and do not.
_SHORT: Final = 20
_MONTH: Final = (
    "(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    "|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)"
)
_FIGURES: Final = r"[-+\d\s.,:/%$€£¥()]"
# What a spreadsheet would not keep as the text that it is.
_NOT_TEXT: Final = re.compile(
    rf"""[\t\r\n'] | \s*[=+\-@\#]  # a formula, an error, or an apostrophe that it would drop
    | \s*(?:true|false)\s*$
    | (?=\D{{0,12}}\d){_FIGURES}*+  # a number, a date or a time
      (?:(?<=[\d.])[et][-+]?\d{_FIGURES}*+ | (?:(?:st|nd|rd|th)\s*)?{_MONTH}{_FIGURES}*+)?
      (?:[ap]m | (?<=\s)[ap])?\s*$""",
    re.VERBOSE | re.IGNORECASE,
)


class Timestamp(str):
    """A date or a time that the sandbox wrote, which a spreadsheet is meant to convert."""

    __slots__ = ()


def as_csv(columns: Sequence[str], rows: Iterable[Row]) -> str:
    """A table as CSV, with the byte-order mark by which Excel knows UTF-8."""
    return "".join(["\ufeff", *csv_lines([columns, *rows])])


def csv_lines(rows: Iterable[Row]) -> list[str]:
    """One string for each row, with its line ending."""
    lines: list[str] = []
    csv.writer(SimpleNamespace(write=lines.append)).writerows(map(_as_text, row) for row in rows)
    return lines


def _as_text(cell: Cell) -> Cell:
    if type(cell) is str:
        return _guarded(cell) if len(cell) < _SHORT else _guarded.__wrapped__(cell)
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    return cell


@lru_cache(maxsize=4096)
def _guarded(text: str) -> str:
    return f"'{text}" if _NOT_TEXT.match(text) else text
