"""The tables of options among a file's rows."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import groupby
from typing import Final, NamedTuple

from exchange.chains import titles
from exchange.chains.columns import Layout, layout_of
from exchange.chains.delimited import Row
from exchange.chains.names import is_figure, is_header, name_of
from exchange.chains.records import Answers, ChainError
from exchange.chains.symbols import is_symbol
from exchange.scenario.text import shown

_MOST_COLUMNS: Final = 500
_MOST_LAYOUTS: Final = 50
_SAMPLE_ROWS: Final = 200


class Block(NamedTuple):
    header: Row
    rows: list[Row]
    title: Row | None  # the row above the header


@dataclass(slots=True)
class Table:
    header: Row
    layout: Layout
    rows: list[Row]
    title: Row | None


@dataclass(slots=True)
class Sheet:
    delimiter: str
    tables: list[Table] = field(default_factory=list)
    others: list[Row] = field(default_factory=list)  # the rows in no table of options

    @property
    def layouts(self) -> list[Layout]:
        return list({id(table.layout): table.layout for table in self.tables}.values())


def read_sheet(rows: list[Row], delimiter: str, answers: Answers) -> Sheet:
    """Tables under the same header share a layout, which is judged from all their rows."""
    named = _grouped(rows, [is_header(row.cells) for row in rows])
    found = [(blocks, _layout(blocks, answers, {})) for blocks in named]
    chosen = [(blocks, layout) for blocks, layout in found if layout.has_terms]
    if not chosen:
        found += [(blocks, _layout(blocks, answers, {})) for blocks in _unnamed(rows)]
        likely = [each for each in found if answers.columns or _could_hold_options(each[1])]
        likely.sort(key=lambda each: (each[1].has_terms, sum(len(b.rows) for b in each[0])))
        chosen = likely[-1:]
    sheet = Sheet(delimiter)
    if chosen and answers.columns:
        corrections = _corrections([layout for _, layout in chosen], answers)
        chosen = [
            (b, _layout(b, answers, c)) for (b, _), c in zip(chosen, corrections, strict=True)
        ]
    for blocks, layout in chosen:
        sheet.tables += [Table(each.header, layout, each.rows, each.title) for each in blocks]
    sheet.tables.sort(key=lambda table: table.header.line)
    used = {id(row) for table in sheet.tables for row in (table.header, *table.rows)}
    sheet.others = [row for row in rows if id(row) not in used]
    return sheet


def is_note(row: Row, width: int) -> bool:
    """A heading, a footer or a row of units, where a series would have figures or a symbol."""
    filled = [cell for cell in row.cells if cell]
    if filled[0].lower().rstrip(":") in ("total", "totals", "sum") and width > 2:
        return True
    if any(is_figure(cell) or is_symbol(cell) for cell in filled) or width <= 2:
        return False
    return len(filled) <= 2 or sum(bool(re.search("[0-9]", cell)) for cell in filled) <= 1


def _grouped(rows: list[Row], headers: list[bool]) -> list[list[Block]]:
    blocks: list[Block] = []
    for index, row in enumerate(rows):
        if headers[index]:
            blocks.append(Block(row, [], rows[index - 1] if index else None))
        elif blocks:
            blocks[-1].rows.append(row)
    groups: dict[str, list[Block]] = {}
    for block in blocks:
        if block.rows:
            groups.setdefault("\n".join(block.header.cells).rstrip().lower(), []).append(block)
    if len(groups) > _MOST_LAYOUTS:
        raise ChainError(f"the file is made of over {_MOST_LAYOUTS} different tables")
    return list(groups.values())


def _unnamed(rows: list[Row]) -> list[list[Block]]:
    """The table of a file whose header has no familiar name, or that has no header."""
    data = [row for row in rows[:_SAMPLE_ROWS] if any(map(is_figure, row.cells))]
    widths = Counter(len(row.cells) for row in data if len(row.cells) > 1)
    if not widths:
        return []
    width = widths.most_common(1)[0][0]
    most = max(sum(map(bool, row.cells)) for row in data if len(row.cells) == width)
    first = next(r for r in data if len(r.cells) == width and 2 * sum(map(bool, r.cells)) > most)
    start = rows.index(first)
    for header in reversed(rows[max(start - 3, 0) : start]):
        names = [cell for cell in header.cells if cell]
        if 2 * len(names) > most and not any(is_figure(n) or is_symbol(n) for n in names):
            return _grouped(rows, [row.cells == header.cells for row in rows])
    return [
        [Block(Row(first.line, [""] * width), rows[start:], rows[start - 1] if start else None)]
    ]


def _could_hold_options(layout: Layout) -> bool:
    known = {name for half in layout.halves for name in half.columns}
    priced = sum(values.holds_prices for values in layout.columns.values()) > 1
    return "contract" in known or (priced and bool(known & {"strike", "right", "expiry"}))


def _layout(blocks: list[Block], answers: Answers, corrections: dict[int, str]) -> Layout:
    header, _, title = blocks[0]
    if any(header.cells[_MOST_COLUMNS:]):
        raise ChainError(f"line {header.line} has over {_MOST_COLUMNS} columns: this is no chain")
    width = sum(map(bool, header.cells)) or len(header.cells)
    sections = [
        list(rows)
        for block in blocks
        for note, rows in groupby(block.rows, lambda row: is_note(row, width))
        if not note
    ]
    rights = titles.rights_in(title)
    left = rights[0] if len(rights) == 2 else answers.right
    names = Row(header.line, _with_second_row(header, blocks[0].rows[0])[:_MOST_COLUMNS])
    return layout_of(names, sections, answers, corrections, left)


def _with_second_row(header: Row, below: Row) -> list[str]:
    """The names of a header that has `Price` and `Size` under its `Bid` and its `Ask`."""
    if any(map(is_figure, below.cells)) or all(name_of(c).role != "sizes" for c in below.cells):
        return header.cells
    names, above = [], ""
    for at in range(max(len(header.cells), len(below.cells))):
        above = header.cell(at) or above
        names.append(f"{above} {below.cell(at)}" if below.cell(at) else header.cell(at))
    return names


def _corrections(layouts: list[Layout], answers: Answers) -> list[dict[int, str]]:
    """For each layout, the meanings that the user gave, by column."""
    result: list[dict[int, str]] = [{} for _ in layouts]
    for given, meaning in answers.columns:
        matches = [
            [
                values.at
                for column, values in layout.columns.items()
                if given.lower() in (column.key, column.number, column.name.lower())
            ]
            for layout in layouts
        ]
        if not any(matches):
            raise ChainError(f"the file has no column {shown(given)}")
        for places, corrections in zip(matches, result, strict=True):
            if len(places) > 1:
                numbers = " and ".join(str(at + 1) for at in places)
                raise ChainError(f"columns {numbers} are each {shown(given)}; give the number")
            corrections.update(dict.fromkeys(places, meaning))
    return result
