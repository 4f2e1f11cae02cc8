"""What every route about a room shares: the caller's seat, and the ways to be refused."""

from typing import Annotated, Final

from django.http import HttpRequest
from ninja import Query

from webui.api import schemas
from webui.errors import Gone
from webui.rooms.access import NO_SEAT, require, seat_of
from webui.rooms.models import Seat, SeatRole

PROBLEMS: Final = {frozenset({400, 401, 403, 404, 405, 413, 429, 500, 503}): schemas.Problem}
At = Annotated[int | None, Query(ge=0, description="As it was after this command")]


def seat_in(request: HttpRequest, room: str, role: SeatRole = "observer") -> Seat:
    seat = seat_of(request.user, room) if room.isalnum() else None
    if seat is None:
        raise Gone(NO_SEAT)
    require(seat, role)
    vars(request)["seat"] = seat
    return seat
