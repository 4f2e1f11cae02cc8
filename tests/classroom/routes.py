"""Every route in the URL table, so that a new one is tried without anyone listing it."""

import re
from typing import NamedTuple

from django.urls import URLResolver, get_resolver

_ARGUMENT = re.compile(r"<(?:(\w+):)?(\w+)>")
# Values that exist, so that a refusal is for the seat and not for the address.
_REAL = {"section": "incidents", "table": "events", "suffix": "json", "id": "b1", "order": "b1"}


class Route(NamedTuple):
    name: str
    pattern: str

    @property
    def of_a_room(self):
        return "room>" in self.pattern

    def path(self, **values):
        values = _REAL | {"name": "C50" if "books" in self.pattern else "atr"} | values
        if "trades/" in self.pattern:
            values["number"] = 1

        def fill(match):
            return str(values.get(match[2], 1 if match[1] == "int" else "x"))

        return "/" + _ARGUMENT.sub(fill, self.pattern)


def _walk(patterns, prefix="", space=""):
    for each in patterns:
        pattern = prefix + str(each.pattern)
        if isinstance(each, URLResolver):
            yield from _walk(each.url_patterns, pattern, space or each.namespace or "")
        elif "(?P" not in pattern:
            yield Route(f"{space}:{each.name}", pattern)


def routes():
    """Where several share an address, the first answers for them all."""
    found = {}
    for route in _walk(get_resolver().url_patterns):
        found.setdefault(route.pattern, route)
    return list(found.values())
