"""Reads one series from a row."""

import datetime
from collections.abc import Callable
from typing import Final, NamedTuple, TypeVar

from exchange.chains.cell_formats import (
    ORDERS,
    TWO_FIGURES,
    CellFormats,
    could_name,
    date,
    is_blank,
    is_part_of_a_date,
    readings,
)
from exchange.chains.columns import Layout, SeriesColumns
from exchange.chains.delimited import Row
from exchange.chains.records import STRIKE_SCALES, Series, Terms, Topic
from exchange.chains.symbols import OSI, RIGHTS, is_symbol, root_of, terms_of
from exchange.chains.values import TRUTHS
from exchange.model.prices import Lot
from exchange.model.terms import Right
from exchange.scenario.slots import strike_text
from exchange.scenario.text import AmbiguousError, TextError, shown

T = TypeVar("T")

USUAL_SIZE: Final = 10
# A symbol may carry the Saturday after the last day of trading, or the Friday after a Thursday.
_EXPIRY_SLACK: Final = datetime.timedelta(days=1)


class GivenTerms(NamedTuple):
    """Terms from a title or from the user, for a table that has no column for them."""

    root: str
    expiry: datetime.date | None
    right: Right | None
    heading: str  # the date, or part of one, over the row's section


class OtherExpiry(TextError):
    """The row gives part of a date, which is not that of the expiry given."""


class MissingTerms(Exception):
    """A row lacks these terms, so the user must be asked for them."""

    def __init__(self, topics: list[Topic]) -> None:
        super().__init__(topics)
        self.topics = topics


def read_series(
    row: Row, layout: Layout, half: SeriesColumns, formats: CellFormats, given: GivenTerms
) -> Series:
    """Raises `TextError` for a row to skip, and `MissingTerms` where a person must be asked."""
    cells = {field: row.cell(column) for field, column in half.columns.items()}
    if any(row.cells[layout.width :]):
        raise TextError(f"it has more cells than the {layout.width} column names")
    if is_displaced(row, layout, half):
        cells |= _realigned(row, layout, half, formats)
    for field, names in (("quote", ("bid", "ask")), ("sizes", ("bid-size", "ask-size"))):
        if not is_blank(cells.get(field, "")):
            if not (both := TWO_FIGURES.fullmatch(cells[field])):
                raise TextError(f"{shown(cells[field])} is not two figures, as 59 x 61 is")
            cells = dict(zip(names, both.groups(), strict=True)) | cells
    bid, offer = (
        Lot(formats.size(cells.get(f"{side}-size", "")) or USUAL_SIZE, price) if price else None
        for side in ("bid", "ask")
        for price in [formats.price(cells.get(side, ""))]
    )
    terms = _from_symbol(cells, half, formats) if "contract" in cells else None
    return Series(terms or _from_columns(cells, half, formats, given), bid, offer, row.line)


def is_displaced(row: Row, layout: Layout, half: SeriesColumns) -> bool:
    """Whether a cell is missing, even if a spreadsheet has padded the row since."""
    if "right" in half.columns and not _right_of(row.cell(half.columns["right"])):
        return not any(row.cells[layout.width - 1 :])
    return len(row.cells) < layout.width


def _realigned(
    row: Row, layout: Layout, half: SeriesColumns, formats: CellFormats
) -> dict[str, str]:
    """Corrections for a row with a missing cell. Only cells that can be checked are kept."""
    columns = half.columns
    unclear = TextError(
        f"it has fewer cells than the {layout.width} column names, and nothing shows "
        "which are missing"
    )
    # Up to the last column that holds what only it could, every cell is in its place.
    sure = columns["right"] if row.cell(columns.get("right")).lower() in RIGHTS else -1
    for at in (each.columns.get("contract", -1) for each in layout.halves):
        if at > sure and is_symbol(row.cell(at)):
            sure = at
    if {"bid", "ask", "mid"} <= columns.keys():
        bid, offer = (formats.price(row.cell(columns[side])) for side in ("bid", "ask"))
        middle = formats.rounded(row.cell(columns["mid"]))
        if middle and bid < offer and abs(bid + offer - 2 * middle) <= 2:
            sure = max(sure, columns["bid"], columns["ask"], columns["mid"])
    needed = ("strike", "expiry", "bid", "ask", "quote", "symbol", "is-call", "is-put")
    if any(columns[field] > sure for field in needed if field in columns):
        raise unclear
    cells = {field: "" for field, at in columns.items() if at > sure and field != "contract"}
    if "right" in cells:
        named = [cell for cell in row.cells[sure + 1 :] if len(cell) > 1 and cell.lower() in RIGHTS]
        if len(named) != 1:
            raise unclear
        cells["right"] = named[0]
    return cells


def _from_symbol(cells: dict[str, str], half: SeriesColumns, formats: CellFormats) -> Terms:
    terms = terms_of(cells["contract"], formats.order)
    if strike := _read(cells, "strike", formats.strike):
        low, high = sorted((strike, terms.strike))
        if all(low * scale != high for scale in STRIKE_SCALES):
            raise TextError(
                f"its symbol has the strike {strike_text(terms.strike)}, "
                f"but its column has {shown(cells['strike'])}"
            )
        if not OSI.fullmatch(cells["contract"]):
            terms = terms._replace(strike=low)
    if not is_blank(cell := cells.get("expiry", "")) and not could_name(cell, terms.expiry):
        days = readings(date, cell, [formats.order] if formats.order else ORDERS).values()
        if all(abs(day - terms.expiry) > _EXPIRY_SLACK for day in days):
            said = next(iter(days), shown(cell))
            raise TextError(f"its symbol expires on {terms.expiry}, but its column says {said}")
    right = half.label or _right_of(cells.get("right", ""))
    if right not in (None, terms.right):
        raise TextError(f"its symbol is a {terms.right}'s, but its column says {right}")
    return terms


def _from_columns(
    cells: dict[str, str], half: SeriesColumns, formats: CellFormats, given: GivenTerms
) -> Terms:
    for field in ("strike", "symbol", "expiry", "right"):
        if field in cells and is_blank(cells[field]):
            raise TextError(f"it has no {field}")
    strike = formats.strike(cells["strike"])
    root = _read(cells, "symbol", root_of) or given.root
    expiry = _expiry(cells.get("expiry") or given.heading, formats, given)
    right = _right(cells) or half.label or given.right
    if root and expiry and right:
        return Terms(root, expiry, right, strike)
    known: dict[Topic, object] = {"symbol": root, "expiry": expiry, "right": right}
    raise MissingTerms([topic for topic, value in known.items() if not value])


def _expiry(cell: str, formats: CellFormats, given: GivenTerms) -> datetime.date | None:
    """The cell's date. Part of one, such as `Jan 15`, needs a heading or an answer that fits."""
    if not cell:
        return given.expiry
    try:
        return formats.date(cell)
    except AmbiguousError:
        raise
    except TextError:
        if not is_part_of_a_date(cell):
            raise
    headed = given.heading and not is_part_of_a_date(given.heading)
    day = formats.date(given.heading) if headed else given.expiry
    if day and not could_name(cell, day):
        raise OtherExpiry(f"it expires in {shown(cell)}, not on {day}")
    return day


def _read(cells: dict[str, str], field: str, read: Callable[[str], T]) -> T | None:
    return None if is_blank(cells.get(field, "")) else read(cells[field])


def _right_of(cell: str) -> Right | None:
    return RIGHTS.get(cell.lower().rstrip("."))


def _right(cells: dict[str, str]) -> Right | None:
    for field in ("right", "is-call", "is-put"):
        if field in cells:
            cell = cells[field].lower()
            if field != "right" and cell in TRUTHS:
                return "call" if TRUTHS[cell] == (field == "is-call") else "put"
            if not _right_of(cell):
                raise TextError(f"{shown(cells[field])} is neither call nor put")
            return _right_of(cell)
    return None
