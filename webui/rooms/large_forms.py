"""Decodes a large form a piece at a time. Django's one call would hold the interpreter for long."""

from typing import Final
from urllib.parse import unquote_to_bytes

from django.http import HttpRequest, QueryDict
from django.utils.datastructures import MultiValueDict

from webui import limits

_PIECE_BYTES: Final = 64 * 1024


def read_if_large(request: HttpRequest) -> None:
    is_form = request.content_type == "application/x-www-form-urlencoded"
    if request.method != "POST" or not is_form or len(request.body) <= _PIECE_BYTES:
        return
    if request.body.count(b"&") >= limits.FIELDS_PER_REQUEST:
        return  # Django refuses it unread.
    form = QueryDict(mutable=True)
    for field in filter(None, request.body.split(b"&")):
        name, _, value = field.partition(b"=")
        form.appendlist(_decoded(name), _decoded(value))
    vars(request).update(_post=form, _files=MultiValueDict())


def _decoded(text: bytes) -> str:
    text, pieces, start = text.replace(b"+", b" "), [], 0
    while start < len(text):
        # A piece ends just before an escape, and so never inside one.
        end = text.find(b"%", start + _PIECE_BYTES)
        end = len(text) if end < 0 else end
        pieces.append(unquote_to_bytes(text[start:end]))
        start = end
    return b"".join(pieces).decode(errors="replace")
