"""How a file writes numbers and dates, as far as its own cells prove it."""

import datetime
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from typing import Final, TypeVar

from exchange.scenario import text
from exchange.scenario.text import DateOrder, DecimalMark, TextError, shown

F = TypeVar("F", DecimalMark, DateOrder)

MARKS: Final[tuple[DecimalMark, ...]] = (".", ",")
ORDERS: Final[tuple[DateOrder, ...]] = ("mdy", "dmy")
_BLANKS: Final = frozenset(("", "-", "--", "---", "<empty>", "n/a", "#n/a", "na", "nan", "null"))
# A program that held 1.05 as a float may have written 1.0499999523.
_FLOAT_ERROR: Final = Fraction(1, 10**7)


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANKS


def readings(read: Callable[[str, F], object], cell: str, formats: Iterable[F]) -> dict[F, object]:
    """The cell's value under each format that can read it."""
    found: dict[F, object] = {}
    for cell_format in formats:
        try:
            found[cell_format] = read(cell, cell_format)
        except TextError:
            continue
    return found


def proven(read: Callable[[str, F], object], cells: Iterable[str], formats: Iterable[F]) -> set[F]:
    """The formats that are the only way to read some cell."""
    meanings = (readings(read, cell, formats) for cell in set(cells))
    return {cell_format for found in meanings if len(found) == 1 for cell_format in found}


class CellFormats:
    """Reads cells with one decimal mark and date order. It caches, as a chain repeats cells."""

    def __init__(self, mark: DecimalMark, order: DateOrder) -> None:
        self.mark, self.order = mark, order
        self.price = cache(self._price)
        self.strike = cache(self._strike)
        self.date = cache(self._date)

    def size(self, cell: str) -> int:
        return 0 if is_blank(cell) else text.quantity(cell, 0, self.mark)

    def rounded(self, cell: str) -> int | None:
        """Cents, for a figure such as a stock's last sale, which may hold a fraction of one."""
        found = readings(text.number, cell, MARKS)
        value = found.get(self.mark or ".", next(iter(found.values()), None))
        cents = round(value * 100) if isinstance(value, Fraction) else 0
        return cents if 0 < cents < text.MOST_CENTS else None

    def _price(self, cell: str) -> int:
        """A price in cents, or 0 for a blank cell."""
        if is_blank(cell):
            return 0
        exact = text.number(cell, self.mark, "a price") * 100
        cents = round(exact)
        if abs(exact - cents) > abs(exact) * _FLOAT_ERROR:
            raise TextError(f"the price {shown(cell)} is not a whole number of cents")
        if not 0 <= cents <= text.MOST_CENTS:
            raise TextError(f"the price {shown(cell)} is {'negative' if cents < 0 else 'too high'}")
        return cents

    def _strike(self, cell: str) -> int:
        return text.strike(cell, self.mark)

    def _date(self, cell: str) -> datetime.date:
        return text.date(cell, self.order)
