"""What a column's values could be, whatever it is called."""

import datetime
import re
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Final

from exchange.chains import cell_formats
from exchange.chains.cell_formats import MARKS, ORDERS, is_blank, proven, readings
from exchange.chains.names import is_figure, name_of
from exchange.chains.symbols import RIGHTS, is_symbol, right_in
from exchange.model.terms import Right
from exchange.scenario.text import DecimalMark, TextError

# The kind of a column is judged by this many of its values.
_SAMPLE: Final = 60
TRUTHS: Final = {
    **dict.fromkeys(("1", "true", "t", "y", "yes"), True),
    **dict.fromkeys(("0", "false", "f", "n", "no"), False),
}


class Values:
    """One column of a table."""

    def __init__(self, at: int, title: str, cells: list[str]) -> None:
        self.at, self.title, self.name, self.cells = at, title, name_of(title), cells
        self.distinct = [cell for cell in dict.fromkeys(cells) if not is_blank(cell)]
        self._sample = self.distinct[:: len(self.distinct) // _SAMPLE + 1]

    def share(self, test: Callable[[str], object]) -> float:
        return sum(bool(test(cell)) for cell in self._sample) / (len(self._sample) or 1)

    @cached_property
    def holds_symbols(self) -> bool:
        return self.share(is_symbol) >= 0.5

    @cached_property
    def only_right(self) -> Right | None:
        """The right of the column's symbols, if all have the same."""
        rights = {right_in(cell) for cell in self._sample} - {None}
        return rights.pop() if len(rights) == 1 else None

    @cached_property
    def share_of_rights(self) -> float:
        filled = [cell.lower().rstrip(".") for cell in self.cells if not is_blank(cell)]
        return sum(cell in RIGHTS for cell in filled) / (len(filled) or 1)

    @cached_property
    def holds_numbers(self) -> bool:
        return self.share(lambda cell: _figure(cell, self._mark) is not None) >= 0.5

    @cached_property
    def holds_prices(self) -> bool:
        """Whether nearly all are whole cents, which volatilities and greeks seldom are."""
        figures = [_figure(cell, self._mark) for cell in self._sample]
        cents = [x for x in figures if x is not None and x >= 0 and abs(x - round(x, 2)) < 1e-5]
        return bool(cents) and len(cents) >= 0.9 * len(figures)

    @cached_property
    def has_fractions(self) -> bool:
        return self.share(lambda cell: (_figure(cell, self._mark) or 0) % 1) > 0

    @cached_property
    def figures(self) -> list[float]:
        """Each row's number, or 0. These are for comparing columns, and never become prices."""
        known = {cell: _figure(cell, self._mark) or 0.0 for cell in self.distinct}
        return [known.get(cell, 0.0) for cell in self.cells]

    @cached_property
    def _mark(self) -> DecimalMark:
        commas = (cell for cell in self._sample if "," in cell)
        return "," if proven(cell_formats.number, commas, MARKS) == {","} else "."

    @cached_property
    def holds_dates(self) -> bool:
        """A serial number or a Unix time counts only under a name that speaks of dates."""
        named = self.name.words & {"date", "time", "expiry"}

        def is_date(cell: str) -> object:
            bare = is_figure(cell) and not re.fullmatch(r"[0-9]{8}|.+\..+\..+", cell)
            return (named or not bare) and readings(cell_formats.date, cell, ORDERS)

        return self.share(is_date) >= 0.5

    @cached_property
    def days(self) -> list[set[datetime.date]]:
        """The column's days under each date order that reads as many of them as the other."""
        cells = {re.sub(r"[T ][0-9]{1,2}:[0-9]{2}.*", "", cell) for cell in self.distinct}
        found = [readings(cell_formats.date, cell, ORDERS) for cell in cells]
        read = Counter(order for each in found for order in each)
        best = [order for order in read if read[order] == max(read.values())]
        return [{each[order] for each in found if order in each} for order in best] or [set()]


@lru_cache(maxsize=65536)
def _figure(cell: str, mark: DecimalMark) -> float | None:
    try:
        return float(cell_formats.number(cell, mark))
    except TextError:
        return None


def trend(
    prices: Sequence[float], strikes: Sequence[float], groups: Sequence[Hashable], least: int = 1
) -> Right | None:
    """`call` if each group's prices fall as its strikes rise, and `put` if they rise."""
    ladders: dict[Hashable, list[tuple[float, float]]] = {}
    for price, strike, group in zip(prices, strikes, groups, strict=True):
        if price and strike:
            ladders.setdefault(group, []).append((strike, price))
    steps = [pair for ladder in ladders.values() for pair in pairwise(sorted(ladder))]
    falls = [high[1] < low[1] for low, high in steps if low[0] != high[0] and low[1] != high[1]]
    if len(falls) < least or 4 * min(falls.count(True), falls.count(False)) >= len(falls):
        return None
    return "call" if 2 * sum(falls) > len(falls) else "put"
