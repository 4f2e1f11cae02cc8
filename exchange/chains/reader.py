"""Reads a file's bytes into series, with every skipped row and every open question."""

import datetime
import re
from collections.abc import Callable, Iterator
from typing import Final

from exchange.chains import survey, titles
from exchange.chains.cell_formats import CellFormats, is_blank
from exchange.chains.columns import SeriesColumns
from exchange.chains.records import Answers, Chain, ChainError, Remark, Series, Topic
from exchange.chains.rows import USUAL_SIZE, GivenTerms, MissingTerms, is_displaced, read_series
from exchange.chains.symbols import OSI, terms_of
from exchange.chains.tables import Row, Sheet, Table, read_sheet
from exchange.model.clock import FIRST_DATE
from exchange.model.prices import dollars
from exchange.model.terms import Right
from exchange.scenario import text
from exchange.scenario.text import AmbiguousError, TextError, shown

Progress = Callable[[int, int], None]

_NO_ANSWERS: Final = Answers()
_OTHER: Final[dict[Right | None, Right]] = {"call": "put", "put": "call"}
_LACKING: Final[dict[Topic, str]] = {
    "symbol": "The file does not say which class these options are in.",
    "expiry": "The file does not say when these options expire.",
    "right": "The file does not say whether these options, or their left half, are calls or puts.",
}
_MOST_TITLES: Final = 200


def read_chain(
    data: bytes, answers: Answers = _NO_ANSWERS, progress: Progress = lambda done, total: None
) -> Chain:
    """Reads an option chain. Raises `ChainError` for a file with no series in it."""
    try:
        lines = text.decode(data).split("\n")
    except TextError as error:
        raise ChainError(str(error)) from None
    sheet = read_sheet(lines)
    chain = Chain(date=answers.date)
    if sheet.tables:
        _Tables(sheet, answers, chain).read(lambda line: progress(line, len(lines)))
    else:
        _read_list(lines, chain)
    if chain.questions:
        return Chain(questions=chain.questions)
    chain.series = list(_usable(chain))
    chain.skipped.sort(key=lambda remark: remark.line)
    if not chain.series:
        first = f", the first for this reason: {chain.skipped[0]}" if chain.skipped else ""
        raise ChainError(f"no series could be read: every row was skipped{first}")
    if answers.stock:
        chain.stocks = dict.fromkeys(chain.roots, titles.stock_at(answers.stock))
    chain.notes += _gaps(chain)
    return chain


def _read_list(lines: list[str], chain: Chain) -> None:
    """OSI symbols with no header, one or several to a line."""
    for number, line in enumerate(map(text.tidy, lines), 1):
        for found in OSI.finditer(line):
            try:
                chain.series.append(Series(terms_of(found[0]), None, None, number))
            except TextError as error:
                chain.skipped.append(Remark(number, str(error)))
        rest = OSI.sub("", line).strip("\t ,;|\"'[]")
        if rest and OSI.search(line):
            chain.skipped.append(Remark(number, f"{shown(rest)} is no symbol, and has no header"))
        elif rest:
            chain.skipped.append(Remark(number, f"{shown(line)} holds no OSI symbol"))
    if not any(OSI.search(text.tidy(line)) for line in lines):
        raise ChainError(_not_a_chain(lines))


def _not_a_chain(lines: list[str]) -> str:
    if not any(map(text.tidy, lines)):
        return "the file is empty"
    lack = "it has no column of strikes with rows under it, and no OSI symbols"
    for number, line in enumerate(lines[:_MOST_TITLES], 1):
        if re.search(r"\b(symbol|ticker)s?\b", line, re.I) and "strike" not in line.lower():
            return (
                f"line {number}: this is a list of classes or stocks, not an option chain: {lack}"
            )
    return f"this is not an option chain: {lack}"


class _Tables:
    def __init__(self, sheet: Sheet, answers: Answers, chain: Chain) -> None:
        self._sheet, self._answers, self._chain = sheet, answers, chain
        start = sheet.tables[0].header.line
        self._above = [row for row in sheet.others if row.line < start][:_MOST_TITLES]
        notes = [row for table in sheet.tables for row in table.rows if _is_note(row, table)]
        around = self._above + notes[:_MOST_TITLES]
        self._formats = CellFormats(
            answers.decimal_mark or survey.decimal_mark(sheet, chain),
            answers.date_order or survey.date_order(sheet, around),
        )
        chain.date = survey.trading_date(sheet, around, self._formats, answers, chain)
        self._root = answers.symbol or titles.underlying(self._above)
        self._left = survey.left_right(sheet.tables, self._formats)
        # What the last section heading said.
        self._expiry: datetime.date | None = None
        self._right: Right | None = None
        for row in self._above:
            self._heading(row)
        for row in sheet.others:
            if row.line > start and not self._heading(row, take=False):
                chain.skipped.append(Remark(row.line, "it is in no table of options"))
        if self._above:
            place = f"the lines before the header on line {start}"
            chain.notes.append(
                Remark(0, f"{place} were searched only for a symbol, date and price")
            )

    def read(self, reached: Callable[[int], None]) -> None:
        chain = self._chain
        for table in self._sheet.tables:
            if table.title:
                self._heading(table.title)
            for row in table.rows:
                reached(row.line)
                if not _is_note(row, table):
                    for index, half in enumerate(table.layout.halves):
                        self._half(table, row, half, index)
                elif not self._heading(row):
                    chain.skipped.append(Remark(row.line, f"{shown(row.text)} is not a series"))
        if stock := titles.stock(self._above, self._formats):
            for root in (roots := chain.roots):
                if len(roots) == 1 or (self._root and root.startswith(self._root)):
                    chain.stocks.setdefault(root, stock)
        chain.notes += self._inferences()

    def _heading(self, row: Row, take: bool = True) -> bool:
        right, cell = titles.right_in(row), titles.expiry_in(row)
        if take and right:
            self._right = right
        if take and cell:
            self._expiry = None
            try:
                self._expiry = self._formats.date(cell)
            except AmbiguousError:
                survey.ask_order(self._chain, row.line, cell)
            except TextError:
                return False
        return bool(right or cell)

    def _half(self, table: Table, row: Row, half: SeriesColumns, index: int) -> None:
        chain, formats, paired = self._chain, self._formats, len(table.layout.halves) == 2
        own = [half.columns[field] for field in ("symbol", "bid", "offer") if field in half.columns]
        if paired and all(is_blank(row.cell(column)) for column in own):
            chain.skipped.append(Remark(row.line, f"its {('left', 'right')[index]} half is empty"))
            return
        right = (self._left if paired else self._right) or self._answers.right
        expiry = self._expiry or self._answers.expiry
        given = GivenTerms(self._root, expiry, _OTHER.get(right) if index else right)
        try:
            series = read_series(row, table.layout, half, formats, given)
            day = row.cell(half.columns.get("date"))
            if chain.date and not is_blank(day) and formats.date(day) != chain.date:
                raise TextError(f"it was quoted on {formats.date(day)}, not {chain.date}")
        except MissingTerms as lacking:
            for topic in lacking.topics:
                chain.ask(topic, _LACKING[topic])
        except AmbiguousError as error:
            self._doubt(row, half, error)
        except TextError as error:
            side = f"in its {('left', 'right')[index]} half, " if paired else ""
            chain.skipped.append(Remark(row.line, f"{side}{error}"))
        else:
            chain.series.append(series)
            if last := formats.rounded(row.cell(half.columns.get("stock"))):
                chain.stocks.setdefault(series.terms.root, titles.stock_at(last))

    def _doubt(self, row: Row, half: SeriesColumns, error: AmbiguousError) -> None:
        for cell in (row.cell(half.columns.get(field)) for field in ("expiry", "date")):
            if cell and str(error).startswith(shown(cell)):
                return survey.ask_order(self._chain, row.line, cell)
        return self._chain.ask(
            "decimal_mark", f"On line {row.line}, {error}".partition(";")[0] + "."
        )

    def _inferences(self) -> Iterator[Remark]:
        tables = self._sheet.tables
        halves = [half for table in tables for half in table.layout.halves]
        if self._left and any(
            not (h.label or {"symbol", "right"} & h.columns.keys()) for h in halves
        ):
            yield Remark(0, f"the left half holds the {self._left}s, to judge by its prices")
        read = {series.line for series in self._chain.series}
        for table in tables:
            half = table.layout.halves[0]
            if any(
                row.line in read and is_displaced(row, table.layout, half) for row in table.rows
            ):
                yield Remark(
                    table.header.line,
                    "some rows have fewer cells than this header has names; they were read only "
                    "where the midpoint or the type proves that the prices are in their columns",
                )
        if any("bid" in half.columns and "bid_size" not in half.columns for half in halves):
            yield Remark(0, f"the file has no sizes, so each quote is for {USUAL_SIZE}")


def _is_note(row: Row, table: Table) -> bool:
    """A heading or a footer, which fills one cell or so where a series fills several."""
    filled = [cell for cell in row.cells if cell]
    if len(filled) > 2 or table.layout.width <= 2:
        return False
    return not any(OSI.search(cell) or re.fullmatch(r"[$0-9., ]+", cell) for cell in filled)


def _usable(chain: Chain) -> Iterator[Series]:
    first: dict[str, int] = {}
    for series in chain.series:
        symbol, bid, offer = series.terms.symbol, series.bid, series.offer
        if symbol in first:
            chain.skipped.append(
                Remark(series.line, f"{symbol} is already on line {first[symbol]}")
            )
            continue
        first[symbol] = series.line
        if bid and offer and bid.price >= offer.price:
            prices = f"its bid {dollars(bid.price)} is not under its ask {dollars(offer.price)}"
            chain.notes.append(Remark(series.line, f"{symbol} gets no quote: {prices}"))
            series = series._replace(bid=None, offer=None)
        yield series


def _gaps(chain: Chain) -> Iterator[Remark]:
    if chain.date is None:
        yield Remark(0, f"the file has no date, so trading starts on the usual one, {FIRST_DATE}")
    if unpriced := [root for root in chain.roots if root not in chain.stocks]:
        yield Remark(0, f"the file has no stock price for {', '.join(unpriced[:10])}")
    day = chain.date or FIRST_DATE
    if expired := sum(series.terms.expiry < day for series in chain.series):
        yield Remark(0, f"{expired} of the series expired before {day}; they trade all the same")
