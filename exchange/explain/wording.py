"""Wordings: format strings over an event's figures.

A reason has one wording or several, and the first whose figures are all there is used. Besides
Python's own, the format specifications are:

    {price:$}         cents as dollars          {period:ms}      a duration
    {at:time}         a time of day             {qty:#contract}  1 contract, 2 contracts
    {side:bid|offer}  the first word for a buy or any figure above zero, else the second
"""

from collections.abc import Mapping
from functools import cache
from string import Formatter
from typing import Final

from exchange.model.clock import duration, time_of_day
from exchange.model.prices import dollars
from exchange.model.reasons import Reason

Wordings = str | tuple[str, ...]
Clauses = dict[Reason, Wordings]


class Xray(str):
    """A wording whose figures no member may see, so it needs a plainer one after it."""

    __slots__ = ()


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


class _Figures(Formatter):
    def format_field(self, value: object, spec: str) -> str:
        if not isinstance(value, int):
            return format(value, spec)
        if "|" in spec:
            return spec.split("|")[value <= 0]
        if spec.startswith("#"):
            return count(value, spec[1:])
        write = {"$": dollars, "ms": duration, "time": time_of_day}.get(spec)
        return write(value) if write else format(value, spec or ",")


_FORMATTER: Final = _Figures()


def each(wordings: Wordings) -> tuple[str, ...]:
    return (wordings,) if isinstance(wordings, str) else wordings


@cache
def names_in(wording: str) -> frozenset[str]:
    return frozenset(name for _, name, _, _ in _FORMATTER.parse(wording) if name)


def fill(wordings: Wordings, facts: Mapping[str, object]) -> str:
    for wording in each(wordings):
        if all(facts.get(name) not in (None, "") for name in names_in(wording)):
            return _FORMATTER.vformat(wording, (), facts)
    raise LookupError(f"no wording among {wordings!r} fits {dict(facts)!r}")
