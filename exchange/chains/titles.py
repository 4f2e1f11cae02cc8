"""What the lines around a table say: the underlying, its price, the date, a section's expiry."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Final

from exchange.chains.cell_formats import CellFormats
from exchange.chains.records import Stock
from exchange.chains.symbols import RIGHTS, root_of
from exchange.chains.tables import Row
from exchange.model.terms import Right
from exchange.scenario.text import MOST_CENTS, TextError, price, shown

_MONTH: Final = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_DAY: Final = r"[0-9]{1,2}(?:st|nd|rd|th)?"
_YEAR: Final = r"(?:[0-9]{4}|[0-9]{2})"
_DATE: Final = (
    r"(?<![\w./-])(?P<date>[0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]{1,2}"
    rf"|[0-9]{{1,2}}(?P<mark>[-/.])[0-9]{{1,2}}(?P=mark){_YEAR}"
    rf"|{_MONTH} {_DAY},? {_YEAR}|{_DAY}[ -]{_MONTH}[ -]{_YEAR})(?![0-9:])"
)
_ANY_DATE: Final = re.compile(_DATE, re.I)
# A date is the file's own where it is so labelled, or has a time of day.
_STAMPS: Final = (
    re.compile(rf"(?:^date|quote date|as of|quotes? for \S+ on)[:, ]+{_DATE}", re.I),
    re.compile(rf"{_DATE}[ T,]+(?:@ |at )?[0-9]{{1,2}}:[0-9]{{2}}", re.I),
)
_EXPIRIES: Final = (
    re.compile(rf"\b(?:expir\w+|exp)(?: date| on)?[:, ]+{_DATE}", re.I),
    re.compile(rf"^{_DATE}[ ,]+\([0-9]+", re.I),  # followed by the days left
)
_TICKER: Final = r"([$^]?[A-Za-z][A-Za-z0-9]{0,5}(?:\.[A-Za-z])?)\b"
_NAMINGS: Final = (
    re.compile(rf"\boption quotes? for {_TICKER} on\b", re.I),
    re.compile(rf"(?:^|, )(?:symbol|ticker|underlying)(?::,?|,) ?{_TICKER}(?:,|$)", re.I),
    re.compile(r"^([$^]?[A-Z][A-Z0-9]{0,5}) \(.*\), [0-9]"),
)
_LAST: Final = ("last", "last price", "stock price", "underlying price")
_PRICES: Final = dict.fromkeys(_LAST, "last") | {"bid": "bid", "ask": "offer"}
_LONGEST: Final = 300


def _text(row: Row) -> str:
    return " ".join(row.text[:_LONGEST].split())


def dates_in(row: Row) -> list[str]:
    return [found["date"] for found in _ANY_DATE.finditer(_text(row))]


def expiry_in(row: Row) -> str:
    return next((found["date"] for each in _EXPIRIES if (found := each.search(_text(row)))), "")


def right_in(row: Row) -> Right | None:
    """The right named by a heading that is just `Calls` or `Puts`."""
    return RIGHTS.get(row.text.lower().removesuffix(" options")) if len(row.text) > 1 else None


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
