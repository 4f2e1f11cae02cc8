"""Questions about a whole file, which must be settled before any row is read."""

import datetime
from collections.abc import Iterator
from contextlib import suppress

from exchange.chains import titles
from exchange.chains.cell_formats import MARKS, ORDERS, CellFormats, date, number, proven, readings
from exchange.chains.delimited import Row
from exchange.chains.records import Answers, Chain, Remark
from exchange.chains.symbols import date_in, is_symbol, terms_of
from exchange.chains.tables import Sheet
from exchange.scenario.text import AmbiguousError, DateOrder, DecimalMark, TextError, shown


def cells_of(sheet: Sheet, *fields: str) -> Iterator[tuple[Row, str]]:
    for table in sheet.tables:
        for half in table.layout.halves:
            for column in (half.columns[field] for field in fields if field in half.columns):
                yield from ((row, row.cell(column)) for row in table.rows)


def decimal_mark(sheet: Sheet, chain: Chain) -> DecimalMark:
    lines = {cell: row.line for row, cell in cells_of(sheet, "strike", "bid", "ask")}
    marks = proven(number, lines, MARKS)
    if len(marks) == 1:
        return marks.pop()
    for cell, line in lines.items():
        # Where commas part the cells, a lone point is no thousands separator.
        plain = sheet.delimiter == "," and "," not in cell and not marks
        if not plain and len(set(readings(number, cell, MARKS).values())) > 1:
            chain.ask(
                "decimal_mark",
                f"On line {line}, {shown(cell)} could have a decimal point or a decimal comma, "
                "and the rest of the file does not settle which.",
            )
    return ""


def date_order(sheet: Sheet, around: list[Row]) -> DateOrder:
    cells = {cell for _, cell in cells_of(sheet, "expiry", "date", "last-trade")}
    cells.update(date_in(cell) for _, cell in cells_of(sheet, "contract"))
    cells.update(cell for row in around for cell in titles.dates_in(row))
    for layout in sheet.layouts:
        cells.update(*(each.distinct for each in layout.columns.values() if each.holds_dates))
    orders = proven(date, cells, ORDERS) | set(_orders_by_symbol(sheet))
    orders = orders or set(_orders_before_expiry(sheet))
    return orders.pop() if len(orders) == 1 else ""


def _orders_before_expiry(sheet: Sheet) -> Iterator[DateOrder]:
    """The date orders under which the quotes are no later than the last expiry that is sure."""
    expiries = []
    for cell in {cell for _, cell in cells_of(sheet, "expiry", "contract")}:
        with suppress(TextError):
            expiries.append(terms_of(cell).expiry if is_symbol(cell) else date(cell))
    days = [readings(date, cell, ORDERS) for cell in {cell for _, cell in cells_of(sheet, "date")}]
    for order in ORDERS if expiries else ():
        if all(each[order] <= max(expiries) for each in days if order in each):
            yield order


def _orders_by_symbol(sheet: Sheet) -> Iterator[DateOrder]:
    """The date orders proved by comparing expiry cells with the dates in symbols."""
    symbols: dict[str, str] = {}
    for table in sheet.tables:
        columns = table.layout.halves[0].columns
        if "contract" in columns:
            symbols |= {
                r.cell(columns.get("expiry")): r.cell(columns["contract"]) for r in table.rows
            }
    for cell, symbol in symbols.items():
        with suppress(TextError):
            expiry = terms_of(symbol).expiry
            fits = [o for o, day in readings(date, cell, ORDERS).items() if day == expiry]
            yield from fits if len(fits) == 1 else ()


def ask_order(chain: Chain, line: int, cell: str) -> None:
    either = " or ".join(str(day) for day in readings(date, cell, ORDERS).values())
    chain.ask(
        "date_order",
        f"On line {line}, {shown(cell)} could be {either}, and no other date settles which.",
    )


def trading_date(
    sheet: Sheet, around: list[Row], formats: CellFormats, answers: Answers, chain: Chain
) -> datetime.date | None:
    if answers.date:
        return answers.date
    if days := quote_days(sheet, formats, chain):
        if len(days) > 1:
            chain.ask("date", f"The file has quotes of {len(days)} days, {days[0]} to {days[-1]}.")
        return days[-1]
    if stamp := titles.stamp(around):
        line, cell = stamp
        if days := _days(iter([(Row(line, []), cell)]), formats, chain):
            return days[0]
    if not chain.questions and (days := _days(cells_of(sheet, "last-trade"), formats, chain)):
        chain.notes.append(
            Remark(0, f"the file has no date, so its last trade's, {days[-1]}, is used")
        )
        return days[-1]
    return None


def quote_days(sheet: Sheet, formats: CellFormats, chain: Chain) -> list[datetime.date]:
    return _days(cells_of(sheet, "date"), formats, chain)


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
