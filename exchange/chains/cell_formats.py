"""How a file writes numbers and dates, as far as its own cells prove it."""

import datetime
import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Final, TypeVar

from exchange.scenario import text
from exchange.scenario.text import DateOrder, DecimalMark, TextError, shown

F = TypeVar("F", DecimalMark, DateOrder)
T = TypeVar("T")

MARKS: Final[tuple[DecimalMark, ...]] = (".", ",")
ORDERS: Final[tuple[DateOrder, ...]] = ("mdy", "dmy")
_BLANKS: Final = frozenset(
    ("", "-", "--", "---", ".", "<empty>", "n/a", "#n/a", "#n/a n/a", "n.a.", "na", "<na>", "nan")
) | {"nat", "none", "null"}
# What some feeds send for a side with no price.
_NO_PRICE: Final = ("-1", "-1.0")
_CURRENCY: Final = re.compile(r"^(?:[€£₹]|US(?=\$)|USD|EUR) ?| ?(?:[€£]|USD|EUR)$", re.I)
_EXPONENT: Final = re.compile(r"[+-]?[0-9]{1,9}(?:[.,][0-9]{1,20})?e[+-]?0?[0-9]{1,2}", re.I)
_AFTER_A_DATE: Final = re.compile(r" ?\(.*\)$| (?:[AP]M|W|weeklys?)$|(?<=-[0-9]{2}):[0-9]+$", re.I)
_MONTHS: Final = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
_PART_OF_A_DATE: Final = re.compile(
    rf"(?:{_MONTHS})[a-z]*\W*[0-9]{{1,4}}|[0-9]{{1,4}}\W*(?:{_MONTHS})[a-z]*"
    r"|[0-9]{6}|[01][0-9]{7}|[0-9]{1,4}[-/][0-9]{1,4}",
    re.I,
)
# 20270115, after a spreadsheet has taken it for a number.
_GROUPED_DATE: Final = re.compile(r"20([,. ])[0-9]{3}\1[0-9]{3}")
_SERIAL: Final = re.compile(r"([3-6][0-9]{4})(?:[.,][0-9]+)?")
_UNIX_TIME: Final = re.compile(r"([12][0-9]{9})(?:[0-9]{3}){0,3}(?:\.[0-9]+)?")
_SERIAL_START: Final = datetime.date(1899, 12, 30)
_NEW_YORK: Final = datetime.timezone(datetime.timedelta(hours=-5))
TWO_FIGURES: Final = re.compile(r"([$0-9.,]+|-+) ?(?:[x×*/]| - ) ?([$0-9.,]+|-+)", re.I)
# A program that held 1.05 as a float may have written 1.0499999523.
_FLOAT_ERROR: Final = Fraction(1, 10**7)


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANKS


def number(cell: str, mark: DecimalMark = "", what: str = "a number") -> Fraction:
    """A number, which in a file may also have a currency or an exponent."""
    if _EXPONENT.fullmatch(cell):
        return Fraction(Decimal(cell.replace(",", ".")))
    return text.number(_CURRENCY.sub("", cell) or cell, mark, what)


def date(cell: str, order: DateOrder = "") -> datetime.date:
    """A date, which in a file may also be a spreadsheet's serial number or a Unix time."""
    if _GROUPED_DATE.fullmatch(cell):
        cell = re.sub("[,. ]", "", cell)
    if found := _SERIAL.fullmatch(cell):
        return _SERIAL_START + datetime.timedelta(int(found[1]))
    if found := _UNIX_TIME.fullmatch(cell):
        # Midnight in Greenwich stands for a whole day. Any other time is a moment of trading.
        zone = _NEW_YORK if int(found[1]) % 86400 else datetime.UTC
        return datetime.datetime.fromtimestamp(int(found[1]), zone).date()
    return text.date(_AFTER_A_DATE.sub("", cell[:80]).removesuffix(".0"), order)


def is_part_of_a_date(cell: str) -> bool:
    """Whether the cell lacks a day or a year, or has them in no sure order, as `270115` has."""
    return bool(_PART_OF_A_DATE.fullmatch(_AFTER_A_DATE.sub("", cell[:80])))


def could_name(cell: str, day: datetime.date) -> bool:
    """Whether part of a date, such as `Jan 15`, `JAN27` or `202701`, agrees with this day."""
    month = _MONTHS.split("|")[day.month - 1]
    packed = {f"{day:{form}}" for form in ("%Y%m", "%y%m%d", "%m%d%y", "%d%m%y", "%m%d%Y")}
    parts = re.findall(r"[0-9]+|[a-z]{3,}", _AFTER_A_DATE.sub("", cell).lower())
    if len(parts) != 2:
        return cell in packed
    numbers = [day.month if p[:3] == month else int(p[:8]) if p.isdigit() else 0 for p in parts]
    others = (day.day, day.year, day.year % 100)
    named = [part[:3] == month for part in parts]
    orders = [numbers[:: -1 if named[1] else 1]] if any(named) else [numbers, numbers[::-1]]
    return any(first == day.month and second in others for first, second in orders)


def readings(read: Callable[[str, F], T], cell: str, formats: Iterable[F]) -> dict[F, T]:
    """The cell's value under each format that can read it."""
    found: dict[F, T] = {}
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
        if is_blank(cell) or cell in _NO_PRICE:
            return 0
        return text.quantity(str(number(cell)) if _EXPONENT.fullmatch(cell) else cell, 0, self.mark)

    def rounded(self, cell: str) -> int | None:
        """Cents, for a figure such as a stock's last sale, which may hold a fraction of one."""
        found = readings(number, cell, MARKS)
        value = found.get(self.mark or ".", next(iter(found.values()), None))
        cents = round(value * 100) if isinstance(value, Fraction) else 0
        return cents if 0 < cents < text.MOST_CENTS else None

    def _price(self, cell: str) -> int:
        """A price in cents, or 0 for a blank cell."""
        if is_blank(cell) or cell in _NO_PRICE:
            return 0
        exact = number(cell, self.mark, "a price") * 100
        cents = round(exact)
        if abs(exact - cents) > abs(exact) * _FLOAT_ERROR:
            raise TextError(f"the price {shown(cell)} is not a whole number of cents")
        if not 0 <= cents <= text.MOST_CENTS:
            raise TextError(f"the price {shown(cell)} is {'negative' if cents < 0 else 'too high'}")
        return cents

    def _strike(self, cell: str) -> int:
        """Thousandths of the file's unit. It has no upper bound, as that may not be a dollar."""
        exact = number(cell, self.mark, "a strike, such as 50 or 52.5") * 1000
        if exact <= 0 or abs(exact - round(exact)) > exact * _FLOAT_ERROR:
            raise TextError(f"{shown(cell)} is not a strike above zero, of up to three decimals")
        return round(exact)

    def _date(self, cell: str) -> datetime.date:
        return date(cell, self.order)
