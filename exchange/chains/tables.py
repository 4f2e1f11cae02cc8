"""A file's rows, and the tables among them that hold options."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Final, NamedTuple

from exchange.chains.columns import Layout, is_header, layout_of
from exchange.chains.records import ChainError
from exchange.scenario.text import tidy

_DELIMITERS: Final = ",;\t|"
_LONGEST_LINE: Final = 20_000
# A quoted cell may hold a line break or two. A quote left open for longer is a stray one.
_MOST_LINES_A_ROW: Final = 4
_SAMPLE_ROWS: Final = 50


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def text(self) -> str:
        return ", ".join(filter(None, self.cells))

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(slots=True)
class Table:
    header: Row
    layout: Layout
    rows: list[Row]
    title: Row | None  # the row above the header


@dataclass(slots=True)
class Sheet:
    delimiter: str
    tables: list[Table] = field(default_factory=list)
    others: list[Row] = field(default_factory=list)  # the rows in no table of options


def read_sheet(lines: list[str]) -> Sheet:
    for number, line in enumerate(lines, 1):
        if len(line) > _LONGEST_LINE and not re.fullmatch(r"[\w\s.,;:|\"']*", line):
            raise ChainError(f"line {number} is over {_LONGEST_LINE} characters: this is no chain")
    sheet = Sheet(_delimiter(lines))
    blocks: list[list[Row]] = [[]]
    for row in _rows(lines, sheet.delimiter):
        if is_header(row.cells):
            blocks.append([])
        blocks[-1].append(row)
    sheet.others += blocks[0]
    title = blocks[0][-1] if blocks[0] else None
    for header, *rows in blocks[1:]:
        sample = [row.cells for row in rows[:_SAMPLE_ROWS]]
        if rows and (layout := layout_of(header.cells, sample, header.line)):
            sheet.tables.append(Table(header, layout, rows, title))
        else:
            sheet.others += [header, *rows]
        title = rows[-1] if rows else None
    return sheet


def _delimiter(lines: list[str]) -> str:
    """The delimiter that splits some line into a header, or else a comma."""
    for line in lines:
        if len(line) <= _LONGEST_LINE and re.search("strike|bid", line, re.I):
            splits = {each: _cells(line, each) for each in _DELIMITERS}
            if fitting := [each for each, cells in splits.items() if is_header(cells)]:
                return max(fitting, key=lambda each: len(splits[each]))
    return ","


def _rows(lines: list[str], delimiter: str) -> Iterator[Row]:
    at = 0
    while at < len(lines):
        span = 1
        if _opens_quote(lines[at], delimiter):
            rest = enumerate(lines[at + 1 : at + _MOST_LINES_A_ROW], 2)
            span = next((n for n, line in rest if _closes_quote(line, delimiter)), 1)
        cells = _cells(" ".join(lines[at : at + span]), delimiter)
        if any(cells):
            yield Row(at + 1, cells)
        at += span


def _opens_quote(line: str, delimiter: str) -> bool:
    before = line.replace('""', "").rpartition('"')[0].rstrip(" ")
    return line.count('"') % 2 == 1 and before[-1:] in ("", delimiter)


def _closes_quote(line: str, delimiter: str) -> bool:
    after = line.replace('""', "").partition('"')[2]
    return line.count('"') % 2 == 1 and after[:1] in ("", delimiter)


def _cells(line: str, delimiter: str) -> list[str]:
    if '"' in line and len(line) <= _LONGEST_LINE:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    return [tidy(cell) for cell in cells]
