"""Reads one series from a row."""

import datetime
from collections.abc import Callable
from typing import Final, NamedTuple, TypeVar

from exchange.chains.cell_formats import CellFormats, is_blank
from exchange.chains.columns import Layout, SeriesColumns
from exchange.chains.records import Series, Terms, Topic
from exchange.chains.symbols import RIGHTS, is_symbol, root_of, terms_of
from exchange.chains.tables import Row
from exchange.model.prices import Lot
from exchange.model.terms import Right
from exchange.scenario.slots import strike_text
from exchange.scenario.text import TextError, shown

T = TypeVar("T")

USUAL_SIZE: Final = 10
# A symbol may carry the Saturday after the last day of trading, or the Friday after a Thursday.
_EXPIRY_SLACK: Final = datetime.timedelta(days=1)


class GivenTerms(NamedTuple):
    """Terms from a title or from the user, for a table that has no column for them."""

    root: str
    expiry: datetime.date | None
    right: Right | None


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
    bid, offer = (
        Lot(formats.size(cells.get(f"{side}_size", "")) or USUAL_SIZE, price) if price else None
        for side in ("bid", "offer")
        for price in [formats.price(cells.get(side, ""))]
    )
    terms = _from_symbol(cells, half, formats) if "symbol" in cells else None
    return Series(terms or _from_columns(cells, half, formats, given), bid, offer, row.line)


def is_displaced(row: Row, layout: Layout, half: SeriesColumns) -> bool:
    """Whether a cell is missing, even if a spreadsheet has padded the row since."""
    if "right" in half.columns and row.cell(half.columns["right"]).lower() not in RIGHTS:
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
    for at in (each.columns.get("symbol", -1) for each in layout.halves):
        if at > sure and is_symbol(row.cell(at)):
            sure = at
    if {"bid", "offer", "middle"} <= columns.keys():
        bid, offer = (formats.price(row.cell(columns[side])) for side in ("bid", "offer"))
        middle = formats.rounded(row.cell(columns["middle"]))
        if middle and bid < offer and abs(bid + offer - 2 * middle) <= 2:
            sure = max(sure, columns["bid"], columns["offer"], columns["middle"])
    needed = ("strike", "expiry", "bid", "offer")
    if any(columns[field] > sure for field in needed if field in columns):
        raise unclear
    cells = {field: "" for field, at in columns.items() if at > sure and field != "symbol"}
    if "right" in cells:
        named = [cell for cell in row.cells[sure + 1 :] if len(cell) > 1 and cell.lower() in RIGHTS]
        if len(named) != 1:
            raise unclear
        cells["right"] = named[0]
    return cells


def _from_symbol(cells: dict[str, str], half: SeriesColumns, formats: CellFormats) -> Terms:
    terms = terms_of(cells["symbol"])
    strike = _read(cells, "strike", formats.strike)
    if strike not in (None, terms.strike):
        raise TextError(
            f"its symbol has the strike {strike_text(terms.strike)}, "
            f"but its column has {shown(cells['strike'])}"
        )
    expiry = _read(cells, "expiry", formats.date)
    if expiry and abs(expiry - terms.expiry) > _EXPIRY_SLACK:
        raise TextError(f"its symbol expires on {terms.expiry}, but its column says {expiry}")
    right = half.label or RIGHTS.get(cells.get("right", "").lower())
    if right not in (None, terms.right):
        raise TextError(f"its symbol is a {terms.right}'s, but its column says {right}")
    return terms


def _from_columns(
    cells: dict[str, str], half: SeriesColumns, formats: CellFormats, given: GivenTerms
) -> Terms:
    for field in ("strike", "root", "expiry", "right"):
        if field in cells and is_blank(cells[field]):
            raise TextError(f"it has no {'symbol' if field == 'root' else field}")
    strike = _read(cells, "strike", formats.strike)
    if strike is None:
        raise TextError("it has no strike")
    root = _read(cells, "root", root_of) or given.root
    expiry = _read(cells, "expiry", formats.date) or given.expiry
    right = _read(cells, "right", _right) or half.label or given.right
    if root and expiry and right:
        return Terms(root, expiry, right, strike)
    known: dict[Topic, object] = {"symbol": root, "expiry": expiry, "right": right}
    raise MissingTerms([topic for topic, value in known.items() if not value])


def _read(cells: dict[str, str], field: str, read: Callable[[str], T]) -> T | None:
    return None if is_blank(cells.get(field, "")) else read(cells[field])


def _right(cell: str) -> Right:
    if cell.lower() not in RIGHTS:
        raise TextError(f"{shown(cell)} is neither call nor put")
    return RIGHTS[cell.lower()]
