"""Splits lines of text into rows of cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from typing import Final, NamedTuple

from exchange.chains.names import is_header
from exchange.chains.records import ChainError
from exchange.scenario.text import tidy

_DELIMITERS: Final = "\t;|,"
_SPACES: Final = " "
_LONGEST_LINE: Final = 20_000
# A quoted cell may hold a line break or two. A quote left open for longer is a stray one.
_MOST_LINES_A_ROW: Final = 4
_SAMPLE_LINES: Final = 200
# What is left of a ruled line or a code fence, in a table copied from a document.
_RULE: Final = re.compile(r"[-:=+ ]*|```\w*")


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def text(self) -> str:
        return ", ".join(filter(None, self.cells))

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


def delimiter_of(lines: list[str]) -> str:
    """The delimiter that splits some line into a header, or else splits the most lines alike."""
    for number, line in enumerate(lines, 1):
        if len(line) > _LONGEST_LINE and not re.fullmatch(r"[\w\s.,;:|\"']*", line):
            raise ChainError(f"line {number} is over {_LONGEST_LINE} characters: this is no chain")
    short = [line for line in lines if line.strip() and len(line) <= _LONGEST_LINE]
    named = [line for line in short if re.search("strike|bid", line, re.I)][:_SAMPLE_LINES]
    splits = [(_cells(line, each), each) for line in named for each in _DELIMITERS]
    if headers := [(len(cells), each) for cells, each in splits if cells[1:] and is_header(cells)]:
        return max(headers)[1]
    sample = short[:_SAMPLE_LINES]
    for choices in (_DELIMITERS, _SPACES):
        splits_alike = Counter(
            (each, len(_cells(line, each))) for each in choices for line in sample
        )
        for (each, width), count in splits_alike.most_common():
            if width > 1 and 2 * count > len(sample):
                return each
    return ","


def rows_of(lines: list[str], delimiter: str) -> Iterator[Row]:
    at = 0
    while at < len(lines):
        span = 1
        if _opens_quote(lines[at], delimiter):
            rest = enumerate(lines[at + 1 : at + _MOST_LINES_A_ROW], 2)
            span = next((n for n, line in rest if _closes_quote(line, delimiter)), 1)
        cells = _cells(" ".join(lines[at : at + span]), delimiter)
        if not all(_RULE.fullmatch(cell) for cell in cells):
            yield Row(at + 1, cells)
        at += span


def _opens_quote(line: str, delimiter: str) -> bool:
    before = line.replace('""', "").rpartition('"')[0].rstrip(" ")
    return line.count('"') % 2 == 1 and before[-1:] in ("", delimiter)


def _closes_quote(line: str, delimiter: str) -> bool:
    after = line.replace('""', "").partition('"')[2]
    return line.count('"') % 2 == 1 and after[:1] in ("", delimiter)


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == _SPACES:
        cells = re.split(r" {2,}" if "  " in line.strip() else " ", line.strip())
    elif '"' in line and len(line) <= _LONGEST_LINE:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    return [_plain(cell) for cell in cells]


def _plain(cell: str) -> str:
    # `="007"` is how an export keeps a spreadsheet from retyping a cell.
    cell = tidy(cell)
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell
