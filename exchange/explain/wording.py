"""Wordings: format strings over an event's figures.

A reason has one wording or several, and the first whose figures are all there is used.

    {price:$}         cents as dollars          {period:ms}      a duration
    {at:time}         a time of day             {qty:#contract}  1 contract, 2 contracts
    {state:name}      a keyword spelled out     {offer-bid:$}    the distance between two figures
    {side:bid|offer}  the first word for a buy or any figure above zero, else the second
    {by=trade}        prints nothing, and fits only if the figure has that value
"""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from string import Formatter
from typing import Final

from exchange.model.clock import duration, time_of_day
from exchange.model.prices import dollars, money
from exchange.model.reasons import Reason

Wordings = str | tuple[str, ...]
Clauses = dict[Reason, Wordings]

_NAMES: Final = {
    "pim": "PIM",
    "block": "Block auction",
    "facilitate": "Facilitation",
    "solicit": "Solicitation",
    "flash": "flash",
    "directed": "Directed Order broadcast",
    "complex": "complex exposure",
    "limit": "Limit State",
    "straddle": "Straddle State",
    "customer": "Priority Customer",
    "eam": "an EAM",
    "pmm": "the PMM",
    "cmm": "a CMM",
}
_WRITERS: Final = {"$": dollars, "money": money, "ms": duration, "time": time_of_day}


class Xray(str):
    """A wording whose figures no member may see, so it needs a plainer one after it."""

    __slots__ = ()


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def name_of(keyword: str) -> str:
    return _NAMES.get(keyword, keyword)


def each(wordings: Wordings) -> tuple[str, ...]:
    return (wordings,) if isinstance(wordings, str) else wordings


@cache
def open_figures(wordings: Wordings) -> frozenset[str]:
    """What a member may see of its own event: only what a wording was written to show it."""
    plain = (wording for wording in each(wordings) if not isinstance(wording, Xray))
    fields = (field for wording in plain for _, field, _ in _parsed(wording) if field)
    return frozenset(name for field in fields for name in re.sub("=.*", "", field).split("-"))


def fill(wordings: Wordings, facts: Mapping[str, object]) -> str:
    for wording in each(wordings):
        parts = list(_parts(wording, facts))
        if None not in parts:
            return "".join(map(str, parts))
    raise LookupError(f"no wording among {wordings!r} fits {dict(facts)!r}")


@cache
def _parsed(wording: str) -> list[tuple[str, str, str]]:
    return [(text, field or "", spec or "") for text, field, spec, _ in Formatter().parse(wording)]


def _parts(wording: str, facts: Mapping[str, object]) -> Iterator[str | None]:
    for text, field, spec in _parsed(wording):
        yield text
        if field:
            value = _value(field, facts)
            yield None if value is None else _written(value, spec)


def _value(field: str, facts: Mapping[str, object]) -> object:
    if "=" in field:
        name, _, wanted = field.partition("=")
        value = _value(name, facts)
        return "" if ("" if value is None else str(value)) == wanted else None
    if "-" in field:
        one, other = (facts.get(name) for name in field.split("-"))
        return abs(one - other) if isinstance(one, int) and isinstance(other, int) else None
    value = facts.get(field)
    return None if value == "" else value


def _written(value: object, spec: str) -> str:
    if not isinstance(value, int):
        return name_of(str(value)) if spec == "name" else format(value, spec)
    if "|" in spec:
        return spec.split("|")[value <= 0]
    if spec.startswith("#"):
        return count(value, spec[1:])
    return _WRITERS[spec](value) if spec in _WRITERS else format(value, spec or ",")
