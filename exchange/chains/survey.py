"""Questions about a whole file, which must be settled before any row is read."""

import datetime
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from exchange.chains import titles
from exchange.chains.cell_formats import MARKS, ORDERS, CellFormats, proven, readings
from exchange.chains.records import Answers, Chain, Remark
from exchange.chains.rows import is_displaced
from exchange.chains.symbols import terms_of
from exchange.chains.tables import Row, Sheet, Table
from exchange.model.terms import Right
from exchange.scenario import text
from exchange.scenario.text import AmbiguousError, DateOrder, DecimalMark, TextError, shown


def cells_of(sheet: Sheet, *fields: str) -> Iterator[tuple[Row, str]]:
    for table in sheet.tables:
        for half in table.layout.halves:
            for column in (half.columns[field] for field in fields if field in half.columns):
                yield from ((row, row.cell(column)) for row in table.rows)


def decimal_mark(sheet: Sheet, chain: Chain) -> DecimalMark:
    lines = {cell: row.line for row, cell in cells_of(sheet, "strike", "bid", "offer")}
    marks = proven(text.number, lines, MARKS)
    if len(marks) == 1:
        return marks.pop()
    for cell, line in lines.items():
        # Where commas part the cells, a lone point is no thousands separator.
        plain = sheet.delimiter == "," and "," not in cell and not marks
        if not plain and len(set(readings(text.number, cell, MARKS).values())) > 1:
            chain.ask(
                "decimal_mark",
                f"On line {line}, {shown(cell)} could have a decimal point or a decimal comma, "
                "and the rest of the file does not settle which.",
            )
    return ""


def date_order(sheet: Sheet, around: list[Row]) -> DateOrder:
    cells = {cell for _, cell in cells_of(sheet, "expiry", "date", "traded")}
    cells.update(date for row in around for date in titles.dates_in(row))
    orders = proven(text.date, cells, ORDERS) | set(_orders_by_symbol(sheet))
    return orders.pop() if len(orders) == 1 else ""


def _orders_by_symbol(sheet: Sheet) -> Iterator[DateOrder]:
    """The date orders proved by comparing expiry cells with the dates in symbols."""
    symbols: dict[str, str] = {}
    for table in sheet.tables:
        columns = table.layout.halves[0].columns
        if "symbol" in columns:
            symbols |= {
                r.cell(columns.get("expiry")): r.cell(columns["symbol"]) for r in table.rows
            }
    for cell, symbol in symbols.items():
        with suppress(TextError):
            expiry = terms_of(symbol).expiry
            fits = [o for o, day in readings(text.date, cell, ORDERS).items() if day == expiry]
            yield from fits if len(fits) == 1 else ()


def ask_order(chain: Chain, line: int, cell: str) -> None:
    either = " or ".join(str(day) for day in readings(text.date, cell, ORDERS).values())
    chain.ask(
        "date_order",
        f"On line {line}, {shown(cell)} could be {either}, and no other date settles which.",
    )


def trading_date(
    sheet: Sheet, around: list[Row], formats: CellFormats, answers: Answers, chain: Chain
) -> datetime.date | None:
    if answers.date:
        return answers.date
    if days := _days(cells_of(sheet, "date"), formats, chain):
        if len(days) > 1:
            chain.ask("date", f"The file has quotes of {len(days)} days, {days[0]} to {days[-1]}.")
        return days[-1]
    if stamp := titles.stamp(around):
        line, cell = stamp
        if days := _days(iter([(Row(line, []), cell)]), formats, chain):
            return days[0]
    if not chain.questions and (days := _days(cells_of(sheet, "traded"), formats, chain)):
        chain.notes.append(
            Remark(0, f"the file has no date, so its last trade's, {days[-1]}, is used")
        )
        return days[-1]
    return None


def _days(
    cells: Iterator[tuple[Row, str]], formats: CellFormats, chain: Chain
) -> list[datetime.date]:
    days = set()
    for cell, line in {cell: row.line for row, cell in cells}.items():
        try:
            days.add(formats.date(cell))
        except AmbiguousError:
            ask_order(chain, line, cell)
        except TextError:
            continue
    return sorted(days)


def left_right(tables: list[Table], formats: CellFormats) -> Right | None:
    """Whether unlabelled left columns are calls or puts: calls get cheaper as strikes rise."""
    votes = []
    for table in tables:
        if len(table.layout.halves) == 2:
            for one, other in pairwise(_gaps(table, formats)):
                if one[0] == other[0] and (slope := (other[1] - one[1]) * (other[2] - one[2])):
                    votes.append(slope < 0)
    if votes and 4 * min(votes.count(True), votes.count(False)) < len(votes):
        return "call" if 2 * sum(votes) > len(votes) else "put"
    return None


def _gaps(table: Table, formats: CellFormats) -> Iterator[tuple[str, int, int]]:
    """Each row's expiry and strike, and how much dearer its left half is than its right."""
    halves = table.layout.halves
    for row in table.rows:
        if not is_displaced(row, table.layout, halves[0]):
            with suppress(TextError):
                left, right = (formats.price(row.cell(h.columns.get("offer"))) for h in halves)
                strike = formats.strike(row.cell(halves[0].columns.get("strike")))
                if left and right:
                    yield row.cell(halves[0].columns.get("expiry")), strike, left - right
