"""Finds the series that somebody means by its terms, or by a name that is nearly right."""

import datetime
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Final

from msgspec.structs import replace

from exchange.model.commands import DefineStrategy
from exchange.model.terms import Right
from exchange.scenario.expectations import ExpectFills
from exchange.scenario.grammar import Line, either, suggestion
from exchange.scenario.language import fields_by_type, write
from exchange.scenario.spellings.series import Description, Terms, describe
from exchange.scenario.text import TextError
from exchange.state.market import Market

_SERIES_FIELDS: Final = fields_by_type(
    lambda word: (field for field, kinds in word.names.items() if "series" in kinds)
) | {ExpectFills: ("leg",)}
_MOST_OFFERED: Final = 4
# In order of trust: `ABC50P` is a put, though a C stands before its strike.
_RIGHT_IN_A_NAME: Final = tuple(
    map(re.compile, ("(C)ALL|(P)UT", "[0-9][-_]?([CP])", "([CP])[-_]?[0-9]", "^([CP])|([CP])$"))
)


def listed(market: Market) -> Iterator[tuple[str, Terms]]:
    for name, book in market.books.items():
        yield name, Terms(book.option_class.name, book.expiry, book.right, book.strike)


def description_of(name: str) -> Description | None:
    with suppress(TextError):
        return describe(name)
    return None


def series_named(line: Line) -> list[str]:
    """The names in a line that stand where a series may."""
    if isinstance(line, DefineStrategy):
        return [leg.name for leg in line.legs]
    names: list[str] = []
    for field in _SERIES_FIELDS.get(type(line), ()):
        value = getattr(line, field)
        names += (value,) if value and isinstance(value, str) else value or ()
    return names


def renamed(line: Line, names: Mapping[str, str]) -> Line:
    """The line with other names for some of its series."""
    if isinstance(line, DefineStrategy):
        legs = (leg._replace(name=names.get(leg.name, leg.name)) for leg in line.legs)
        return replace(line, legs=tuple(legs))
    for field in _SERIES_FIELDS.get(type(line), ()):
        value = getattr(line, field)
        if isinstance(value, tuple):
            line = replace(line, **{field: tuple(names.get(name, name) for name in value)})
        else:
            line = replace(line, **{field: names.get(value, value)})
    return line


def hint(name: str, known: Iterable[str], market: Market, line: Line) -> str:
    """A clause that offers what an undeclared name may mean. It never swaps a call and a put."""
    known = list(known)
    wanted = description_of(name)
    if wanted and name in series_named(line):
        fitting = [(each, terms) for each, terms in listed(market) if wanted.fits(terms)]
        if fitting:
            meant = [each for each, _ in sorted(fitting, key=_expiry)][:_MOST_OFFERED]
            lines = (write(renamed(line, {name: each})) for each in meant)
            return f"; did you mean {either(meant)}? Type {either(f'`{x}`' for x in lines)}"
    if right := wanted.right if wanted else _right_in(name):
        books = market.books
        known = [
            x for x in known if (books[x].right if x in books else _right_in(x)) in (right, "")
        ]
    return suggestion(name, known)


def _expiry(series: tuple[str, Terms]) -> datetime.date:
    return series[1].expiry


def _right_in(name: str) -> Right | str:
    for pattern in _RIGHT_IN_A_NAME:
        if found := pattern.search(name.upper()):
            return "call" if found[found.lastindex or 0] == "C" else "put"
    return ""
