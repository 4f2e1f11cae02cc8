"""Reads a request's JSON, unless checking its many values would stall the server."""

from typing import Any

from django.http import HttpRequest
from ninja.parser import Parser

from webui import limits
from webui.errors import OverLimit


class BoundedParser(Parser):
    def parse_body(self, request: HttpRequest) -> dict[str, Any]:
        if _values_in(request.body, limits.JSON_VALUES) > limits.JSON_VALUES:
            raise OverLimit(f"A body holds at most {limits.JSON_VALUES:,} JSON values.")
        return super().parse_body(request)


def _values_in(body: bytes, most: int) -> int:
    """About how many values a JSON text holds. It stops counting some way past `most`."""
    unescaped = body.replace(b"\\\\", b"").replace(b'\\"', b"")
    # Every other part is inside a string. A field has two strings, and so four quotes.
    outside = unescaped.split(b'"', 4 * most + 4)[::2]
    return sum(part.count(b",") + part.count(b"[") + part.count(b"{") for part in outside)
