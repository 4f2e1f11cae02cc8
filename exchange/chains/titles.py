"""What the lines around a table say: the underlying, its price, the date, a section's expiry."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Final

from exchange.chains.cell_formats import CellFormats
from exchange.chains.delimited import Row
from exchange.chains.records import Stock
from exchange.chains.symbols import RIGHTS, root_of
from exchange.model.terms import Right
from exchange.scenario.text import MOST_CENTS, TextError, price, shown

_MONTH: Final = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_DAY: Final = r"[0-9]{1,2}(?:st|nd|rd|th)?"
_YEAR: Final = r"(?:[0-9]{4}|[0-9]{2})"
_DATE: Final = (
    r"(?<![\w./-])(?P<date>[0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]{1,2}"
    rf"|[0-9]{{1,2}}(?P<mark>[-/.])[0-9]{{1,2}}(?P=mark){_YEAR}"
    rf"|{_MONTH}[ -]?{_DAY}(?:,? '?|[-']){_YEAR}|{_DAY}[ -]?{_MONTH}[ -]?'?{_YEAR})(?![0-9:])"
)
_PART_OF_A_DATE: Final = re.compile(rf"\b{_MONTH}[ '-]{{0,2}}[0-9]{{2,4}}\b", re.I)
_ANY_DATE: Final = re.compile(_DATE, re.I)
# A date is the file's own where it is so labelled, or has a time of day.
_STAMPS: Final = (
    re.compile(
        rf"(?:^date|(?:quote|trade|trading) date|as o[fn]|quotes? for \S+ on)[:, ]+{_DATE}", re.I
    ),
    re.compile(rf"{_DATE}[ T,]+(?:@ |at )?[0-9]{{1,2}}:[0-9]{{2}}", re.I),
)
_EXPIRIES: Final = (
    re.compile(rf"\b(?:expir\w+|exp)(?: date| on)?[:, ]+{_DATE}", re.I),
    re.compile(rf"^{_DATE}[ ,]+\([0-9]+", re.I),  # followed by the days left
    re.compile(rf"\b(?:calls|puts)(?: for|:|,| -)? {_DATE}(?![ T,]+[0-9]+:)", re.I),
)
_TICKER: Final = r"([$^]?[A-Za-z][A-Za-z0-9]{0,5}(?:\.[A-Za-z])?)\b"
_NAMINGS: Final = (
    re.compile(rf"\boption quotes? for {_TICKER} on\b", re.I),
    re.compile(rf"(?:^|, )(?:symbol|ticker|underlying)(?::,?|,) ?{_TICKER}(?:,|$)", re.I),
    re.compile(r"^([$^]?[A-Z][A-Z0-9]{0,5}) \(.*\), [0-9]"),
)
_LAST: Final = ("last", "last price", "stock price", "underlying price", "spot", "spot price")
_PRICES: Final = dict.fromkeys(_LAST, "last") | {"bid": "bid", "ask": "offer"}
_LONGEST: Final = 300
_LONGEST_HEADING: Final = 60


def _text(row: Row) -> str:
    return " ".join(row.text[:_LONGEST].split())


def dates_in(row: Row) -> list[str]:
    return [found["date"] for found in _ANY_DATE.finditer(_text(row))]


def expiry_in(row: Row) -> str:
    return next((found["date"] for each in _EXPIRIES if (found := each.search(_text(row)))), "")


def section_date(row: Row) -> str:
    """The one date, or part of one, of a row that could head the series of an expiry."""
    if stamp([row]) or len(_text(row)) > _LONGEST_HEADING:
        return ""
    found = dates_in(row) or _PART_OF_A_DATE.findall(_text(row))
    return found[0] if len(set(found)) == 1 else ""


def rights_in(row: Row | None) -> list[Right]:
    """The rights that a heading names, from left to right."""
    short = row and all(len(cell) <= _LONGEST_HEADING for cell in row.cells)
    words = re.findall(r"\b(?:call|put)s?\b", _text(row).lower()) if row and short else []
    return list(dict.fromkeys(RIGHTS[word] for word in words))


def stamp(rows: list[Row]) -> tuple[int, str] | None:
    """The line and the text of the file's own date."""
    for row in rows:
        for pattern in _STAMPS:
            if (found := pattern.search(_text(row))) and found["date"] != expiry_in(row):
                return row.line, found["date"]
    return None


def underlying(rows: list[Row]) -> str:
    names = (found[1] for row in rows for each in _NAMINGS if (found := each.search(_text(row))))
    return next(map(root_of, names), "")


def stock(rows: list[Row], formats: CellFormats) -> Stock | None:
    prices: dict[str, int] = {}
    for label, cell in _labelled(rows):
        if label.lower() in _PRICES and (cents := formats.rounded(cell)):
            prices.setdefault(_PRICES[label.lower()], cents)
    if 0 < prices.get("bid", 0) < prices.get("offer", 0):
        return Stock(prices["bid"], prices["offer"])
    return stock_at(prices["last"]) if "last" in prices else None


def stock_price(typed: str) -> int:
    if not 0 < (cents := price(typed)) < MOST_CENTS:
        raise TextError(f"{shown(typed)} is not a price that a stock could have")
    return cents


def stock_at(last: int) -> Stock:
    return Stock(last, last + 1)


def _labelled(rows: list[Row]) -> Iterator[tuple[str, str]]:
    """Each label with its figure, which may share its cell, follow it or stand under it."""
    for row, below in zip(rows, [*rows[1:], Row(0, [])], strict=False):
        for cell in row.cells:
            label, _, figure = cell.partition(":")
            yield label.strip(), figure
        yield from ((label.rstrip(":"), figure) for label, figure in pairwise(row.cells))
        if not re.search("[0-9]", row.text):
            yield from zip(row.cells, below.cells, strict=False)
        if _NAMINGS[-1].search(_text(row)):
            yield "last", row.cell(1)
