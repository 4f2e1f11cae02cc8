"""Sends a table to a browser: whole from a short room, and as it is written from a long one."""

import asyncio
import zlib
from collections import defaultdict
from collections.abc import AsyncIterator, Iterator
from typing import Final

from django.http import HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.utils.http import content_disposition_header

from webui.rooms.models import Seat
from webui.runtime.messages import Watch
from webui.runtime.web.client import ask, ask_async
from webui.workbench.exports import FORMS, Position, next_piece
from webui.workbench.work import file_stem

SHORT_ROOM = 3_000  # commands
_GZIP: Final = 16 + zlib.MAX_WBITS
# People who ask for a table at once take turns, so all but the first find its lines written.
_turns: Final[dict[str, asyncio.Lock]] = defaultdict(asyncio.Lock)


def table_file(request: HttpRequest, seat: Seat, start: Position, seq: int) -> HttpResponseBase:
    """The table as it stood after command `seq`, as far as this seat may see it."""
    filename = f"{file_stem(seat.room.name)}-{start.table}.{start.form}"
    headers = {
        "Content-Type": f"{FORMS[start.form].content_type}; charset=utf-8",
        "Content-Disposition": content_disposition_header(True, filename) or "",
    }
    if seq <= SHORT_ROOM:
        return HttpResponse(_pieces(seat, start, seq), headers=headers)
    pieces = _pieces_in_turn(seat, start, seq)
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        # The server holds whatever a slow network has not yet taken.
        pieces, headers["Content-Encoding"] = _compressed(pieces), "gzip"
    return StreamingHttpResponse(pieces, headers={**headers, "Vary": "Accept-Encoding"})


def _pieces(seat: Seat, position: Position | None, seq: int) -> Iterator[bytes]:
    while position:
        piece, position = ask(seat, next_piece, position, watch=Watch(at=seq))
        yield piece


async def _pieces_in_turn(seat: Seat, start: Position, seq: int) -> AsyncIterator[bytes]:
    position: Position | None = start
    async with _turns[start.table]:
        while position:
            piece, position = await ask_async(seat, next_piece, position, watch=Watch(at=seq))
            yield piece


async def _compressed(pieces: AsyncIterator[bytes]) -> AsyncIterator[bytes]:
    compressor = zlib.compressobj(1, wbits=_GZIP)
    async for piece in pieces:
        yield await asyncio.to_thread(compressor.compress, piece)
    yield compressor.flush()
