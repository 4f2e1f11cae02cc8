"""Writes a table from a room in the worker's memory, a short piece at a time.

The lines of a sealed segment are written once for X-ray and once for the public, and kept while the
room is. A member's file is the public one, with the rows that concern that member written afresh.
"""

import json
import time
import zlib
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, Final, NamedTuple
from weakref import WeakKeyDictionary

from msgspec import msgpack

from exchange.history.segment import Segment
from exchange.scenario.session import Session
from webui.base.spreadsheets import Row, as_csv, csv_lines
from webui.errors import Gone
from webui.runtime.scene import Scene, Viewer
from webui.workbench.tables import TABLES, Table, ViewedBy

# The worker's rooms wait while a piece is written.
_PIECE_SECONDS: Final = 0.008


class Form(NamedTuple):
    """A file format. `lines` gives a line for each row, which `separator` goes between."""

    content_type: str
    start: Callable[[Sequence[str]], str]
    lines: Callable[[Sequence[str], Iterable[Row]], list[str]]
    separator: str = ""
    end: str = ""


def _json_lines(columns: Sequence[str], rows: Iterable[Row]) -> list[str]:
    """Prices are strings, such as "1.05", so that no reader rounds them."""
    encode = json.JSONEncoder(default=str, ensure_ascii=False).encode
    return [encode(dict(zip(columns, row, strict=True))) for row in rows]


FORMS: Final = {
    "csv": Form("text/csv", lambda columns: as_csv(columns, ()), lambda _, rows: csv_lines(rows)),
    "json": Form("application/json", lambda _: "[\n", _json_lines, ",\n", "\n]\n"),
}


class Position(NamedTuple):
    """How far a file has been written."""

    table: str
    form: str
    resets: int
    segment: int = 0
    has_rows: bool = False


class _Written(NamedTuple):
    """One segment's lines, with an empty one for each item that the view leaves out."""

    basis: Hashable
    lines: bytes
    by_member: dict[str, list[int]]  # the lines that each member may see differently


_written: Final[WeakKeyDictionary[Segment, dict[Hashable, _Written]]] = WeakKeyDictionary()


def next_piece(scene: Scene, viewer: Viewer, at: Position) -> tuple[bytes, Position | None]:
    """The file's next bytes, and the position after them unless they are its last."""
    if at.resets != scene.state.resets:
        raise Gone("The room was reset during the download. Its history is in the archived room.")
    table, form, segments = TABLES[at.table], FORMS[at.form], scene.history.segments
    member = None if viewer.xray else viewer.member
    ends, number = time.thread_time() + _PIECE_SECONDS, at.segment
    lines: list[str] = []
    while number < len(segments) and (number == at.segment or time.thread_time() < ends):
        lines += filter(None, _lines(scene.session, segments[number], table, form, member))
        number += 1
    start = "" if at.segment else form.start(table.columns.split())
    text = start + form.separator * (at.has_rows and bool(lines)) + form.separator.join(lines)
    if number == len(segments):
        return (text + form.end).encode(), None
    return text.encode(), at._replace(segment=number, has_rows=at.has_rows or bool(lines))


def _lines(
    session: Session, segment: Segment, table: Table, form: Form, member: ViewedBy
) -> list[str]:
    def write(items: Iterable[Any], viewed_by: ViewedBy) -> list[str]:
        rows = [table.row(session, item, viewed_by) for item in items]
        lines = iter(form.lines(table.columns.split(), filter(None, rows)))
        return [next(lines) if row else "" for row in rows]

    if table.sharing is None or not segment.packed:
        return write(table.items(session, segment), member)
    view, basis = None if member is None else "", table.sharing.basis(session, segment)
    kept = _written.setdefault(segment, {})
    written = kept.get(key := (table.title, form.content_type, view))
    if written is None or written.basis != basis:
        items, by_member = table.items(session, segment), defaultdict(list)
        for index, item in enumerate(items if view == "" else ()):
            for name in set(table.sharing.members(item)):
                by_member[name].append(index)
        packed = zlib.compress(msgpack.encode(write(items, view)), 1)
        written = kept[key] = _Written(basis, packed, dict(by_member))
    lines: list[str] = msgpack.decode(zlib.decompress(written.lines))
    if member and (own := written.by_member.get(member)):
        items = table.items(session, segment)
        for index, line in zip(own, write((items[i] for i in own), member), strict=True):
            lines[index] = line
    return lines
