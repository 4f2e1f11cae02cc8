"""Reads the rows of a file's tables in order, under the headings that govern them."""

from collections.abc import Callable, Iterator
from typing import Final

from exchange.chains import survey, titles
from exchange.chains.cell_formats import CellFormats, is_blank
from exchange.chains.columns import SeriesColumns
from exchange.chains.delimited import Row
from exchange.chains.records import IGNORE, Answers, Chain, Remark, Stock, Topic, listed
from exchange.chains.rows import (
    USUAL_SIZE,
    GivenTerms,
    MissingTerms,
    OtherExpiry,
    is_displaced,
    read_series,
)
from exchange.chains.symbols import date_in
from exchange.chains.tables import Sheet, Table, is_note
from exchange.model.terms import Right
from exchange.scenario.text import AmbiguousError, TextError, shown

_LACKING: Final[dict[Topic, str]] = {
    "symbol": "The file does not say which class these options are in.",
    "expiry": "The file does not say when these options expire.",
    "right": "The file does not say whether these options, or their left half, are calls or puts.",
}
_MOST_TITLES: Final = 200


class TableReader:
    def __init__(self, sheet: Sheet, answers: Answers, chain: Chain) -> None:
        self._sheet, self._answers, self._chain = sheet, answers, chain
        self.faults: list[Remark] = []  # the skipped rows that were meant as series
        self.assumed: set[Topic] = set()  # the terms that rows took from outside the table
        start = sheet.tables[0].header.line
        self._above = [row for row in sheet.others if row.line < start][:_MOST_TITLES]
        notes = [r for table in sheet.tables for r in table.rows if is_note(r, table.layout.width)]
        self._notes = set(map(id, notes))
        around = self._above + notes[:_MOST_TITLES]
        self._formats = CellFormats(
            answers.decimal_mark or survey.decimal_mark(sheet, chain),
            answers.date_order or survey.date_order(sheet, around),
        )
        chain.date = survey.trading_date(sheet, around, self._formats, answers, chain)
        self._several_days = len(survey.quote_days(sheet, self._formats, Chain())) > 1
        self._root = answers.symbol or titles.underlying(self._above)
        # What the last section heading said.
        self._expiry = ""
        self._right: Right | None = None
        # A bare date above the first table is an expiry only if other sections have such dates.
        last = sheet.tables[-1].rows[-1]
        sectioned = any(titles.section_date(row) for row in notes if row is not last)
        for row in self._above:
            self._heading(row, bare_date=sectioned and row is sheet.tables[0].title)
        for row in sheet.others:
            if row.line > start and not (titles.rights_in(row) or titles.expiry_in(row)):
                chain.skipped.append(Remark(row.line, "it is in no table of options"))
        if any(row.line for row in self._above):
            place = f"the lines before the header on line {start}"
            chain.notes.append(
                Remark(0, f"{place} were searched only for a symbol, date and price")
            )

    def read(self, reached: Callable[[int], None]) -> None:
        chain = self._chain
        for index, table in enumerate(self._sheet.tables):
            if index and table.title and is_note(table.title, table.layout.width):
                self._heading(table.title)
            for row in table.rows:
                reached(row.line)
                if id(row) not in self._notes:
                    for side, half in zip(("left", "right"), table.layout.halves, strict=False):
                        self._half(table, row, half, side if table.layout.halves[1:] else "")
                elif not self._heading(row):
                    chain.skipped.append(Remark(row.line, f"{shown(row.text)} is not a series"))
        if stock := titles.stock(self._above, self._formats):
            for root in (roots := chain.roots):
                if len(roots) == 1 or (self._root and root.startswith(self._root)):
                    chain.stocks.setdefault(root, stock)
        chain.notes += dict.fromkeys(self._inferences())

    def _heading(self, row: Row, bare_date: bool = True) -> bool:
        rights = titles.rights_in(row)
        cell = titles.expiry_in(row) or (titles.section_date(row) if bare_date else "")
        if rights:
            self._right = rights[0] if len(rights) == 1 else None
        self._expiry = cell or self._expiry
        return bool(rights or cell)

    def _half(self, table: Table, row: Row, half: SeriesColumns, side: str) -> None:
        chain, formats, columns = self._chain, self._formats, half.columns
        own = [columns[field] for field in ("contract", "bid", "ask", "quote") if field in columns]
        if side and all(is_blank(row.cell(column)) for column in own):
            chain.skipped.append(Remark(row.line, f"its {side} half is empty"))
            return
        right = None if side else self._right or self._answers.right or table.layout.trend
        given = GivenTerms(self._root, self._answers.expiry, right, self._expiry)
        try:
            series = read_series(row, table.layout, half, formats, given)
            cell = row.cell(columns.get("date"))
            day = formats.date(cell) if self._several_days and not is_blank(cell) else chain.date
        except MissingTerms as lacking:
            for topic in lacking.topics:
                chain.ask(topic, _LACKING[topic] + _lead(table, topic))
        except AmbiguousError as error:
            self._doubt(row, half, error)
        except TextError as error:
            remark = Remark(row.line, f"in its {side} half, {error}" if side else str(error))
            chain.skipped.append(remark)
            if not isinstance(error, OtherExpiry):
                self.faults.append(remark)
        else:
            if day != chain.date:
                chain.skipped.append(Remark(row.line, f"it was quoted on {day}, not {chain.date}"))
                return
            chain.series.append(series)
            self._note_assumed(half)
            if series.terms.root not in chain.stocks and (stock := self._stock(row, half)):
                chain.stocks[series.terms.root] = stock

    def _note_assumed(self, half: SeriesColumns) -> None:
        known = half.columns.keys()
        if "contract" in known:
            return
        if "symbol" not in known:
            self.assumed.add("symbol")
        if "expiry" not in known and not self._expiry:
            self.assumed.add("expiry")
        if not (known & {"right", "is-call", "is-put"} or half.label or self._right):
            self.assumed.add("right")

    def _stock(self, row: Row, half: SeriesColumns) -> Stock | None:
        last, bid, ask = (
            self._formats.rounded(row.cell(half.columns.get(field)))
            for field in ("stock", "stock-bid", "stock-ask")
        )
        if bid and ask and bid < ask:
            return Stock(bid, ask)
        return titles.stock_at(price) if (price := last or bid or ask) else None

    def _doubt(self, row: Row, half: SeriesColumns, error: AmbiguousError) -> None:
        expiry, day, symbol = (
            row.cell(half.columns.get(f)) for f in ("expiry", "date", "contract")
        )
        for cell in (expiry, day, date_in(symbol), self._expiry):
            if cell and str(error).startswith(shown(cell)[:-1]):
                return survey.ask_order(self._chain, row.line, cell)
        return self._chain.ask(
            "decimal_mark", f"On line {row.line}, {error}".partition(";")[0] + "."
        )

    def _inferences(self) -> Iterator[Remark]:
        read = {series.line for series in self._chain.series}
        for table in self._sheet.tables:
            layout, half = table.layout, table.layout.halves[0]
            yield from (Remark(0, note) for note in layout.notes)
            if "right" in self.assumed and layout.trend and not self._answers.right:
                yield Remark(0, f"the options are {layout.trend}s, to judge by their prices")
            if any(row.line in read and is_displaced(row, layout, half) for row in table.rows):
                yield Remark(
                    table.header.line,
                    "some rows have fewer cells than this header has names; they were read only "
                    "where the midpoint or the type proves that the prices are in their columns",
                )
            known = half.columns.keys()
            if known & {"bid", "quote"} and not known & {"bid-size", "sizes"}:
                yield Remark(0, f"no sizes were found, so each quote is for {USUAL_SIZE}")


def _lead(table: Table, topic: Topic) -> str:
    """A sentence on the columns that come nearest to holding what is asked for."""
    near = [
        f"{column} ({column.examples[0]})"
        for column, values in table.layout.columns.items()
        if column.examples and column.meaning in (IGNORE, topic)
        if values.name.role == topic
        or (topic == "expiry" and not values.name.role and values.holds_dates)
    ]
    return f" Nothing sure could be made of {listed(near, 3)}." if near else ""
