"""From a file's bytes to its tables, whether it is text, JSON or a workbook."""

from typing import NamedTuple

from exchange.chains.delimited import Row, delimiter_of, rows_of
from exchange.chains.json_rows import is_json, json_rows
from exchange.chains.names import is_header
from exchange.chains.records import Answers, ChainError, Limits
from exchange.chains.tables import Sheet, read_sheet
from exchange.chains.workbook import is_workbook, sheets_of
from exchange.scenario import text
from exchange.scenario.text import TextError, shown


class Source(NamedTuple):
    sheet: Sheet
    lines: list[str]  # for a file with no table
    note: str = ""


def read_source(data: bytes, answers: Answers, limits: Limits) -> Source:
    if is_workbook(data):
        return _workbook(sheets_of(data, limits), answers)
    try:
        whole = text.decode(data)
    except TextError as error:
        raise ChainError(str(error)) from None
    if is_json(whole):
        rows = json_rows(whole, limits)
        note = "the file is JSON, so its options are numbered as lines, from 2"
        return Source(read_sheet(rows, ",", answers), [row.text for row in rows], note)
    if whole.lstrip().lower().startswith(("<!doctype", "<html", "<?xml", "<table", "%pdf")):
        raise ChainError("the file is a web page, XML or PDF; copy its table, or save it as CSV")
    if (count := whole.count("\n")) > limits.lines:
        raise ChainError(f"it has {count:,} lines, and the limit is {limits.lines:,}")
    lines = whole.split("\n")
    delimiter = delimiter_of(lines)
    rows = list(rows_of(lines, delimiter))
    _refuse_one_cell_a_line(rows)
    return Source(read_sheet(rows, delimiter, answers), lines)


def _refuse_one_cell_a_line(rows: list[Row]) -> None:
    alone = [row for row in rows if sum(map(bool, row.cells)) == 1]
    names = [row.text for row in alone[:60] if not any(map(str.isdigit, row.text))]
    if 4 * len(alone) > 3 * len(rows) and len(names) > 2 and is_header(names):
        raise ChainError(
            "the file is a table with one cell on each line, as a web page is sometimes copied, so "
            "nothing shows where a row ends; paste it into a spreadsheet, or download it as CSV"
        )


def _workbook(sheets: list[tuple[str, list[Row]]], answers: Answers) -> Source:
    """The sheets that hold options, each under its name, which may give a right or an expiry."""
    sheets = [(name, rows) for name, rows in sheets if rows]
    for index, (name, rows) in enumerate(sheets):
        # A CSV file that was opened with the wrong delimiter has each line in one cell.
        if not any(any(row.cells[1:]) for row in rows):
            lines = _lines(rows)
            sheets[index] = name, list(rows_of(lines, delimiter_of(lines)))
    chosen = [each for each in sheets if read_sheet(each[1], ",", Answers()).tables] or sheets[:1]
    joined: list[Row] = []
    starts = []
    for name, rows in chosen:
        before = joined[-1].line if joined else 0
        starts.append(f"{shown(name)} from line {before + 1}")
        joined += [Row(before, [name or "Sheet"]), *(Row(before + n, cells) for n, cells in rows)]
    note = f"the sheets that were read are {', '.join(starts)}" if len(sheets) > 1 else ""
    return Source(read_sheet(joined, ",", answers), _lines(joined[1:]), note)


def _lines(rows: list[Row]) -> list[str]:
    by_line = {row.line: row.text for row in rows}
    return [by_line.get(line, "") for line in range(1, max(by_line, default=0) + 1)]
