"""The first page and the floor."""

from typing import Final

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from exchange.model.catalogue import FILING_FACTS, describe_rules
from webui import limits
from webui.base.navigation import LAST_ROOM_COOKIE, last_seat
from webui.floor.panels.feed import FILTERS
from webui.rooms.access import seat_of, seated
from webui.rooms.models import MOODS, Room, Seat
from webui.runtime.web.lifecycle import preamble_of
from webui.runtime.web.moving import class_elsewhere

_YEAR_SECONDS: Final = 365 * 86_400
_SPEEDS: Final = {
    "0.01": "1/100×",
    "0.1": "1/10×",
    "0.5": "1/2×",
    "1": "1×",
    "2": "2×",
    "5": "5×",
    "10": "10×",
}


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    context = {"last": last_seat(request), "filings": FILING_FACTS.values()}
    return render(request, "floor/home.html", context)


def _class_to_bring(seat: Seat) -> Room | None:
    """The room whose class this instructor could bring here."""
    source = class_elsewhere(seat.room) if seat.instructs else None
    there = source and seat_of(seat.user, source.pk)
    return source if there and there.instructs and there.room.seats.count() > 1 else None


@seated()
@require_safe
def floor(request: HttpRequest, seat: Seat) -> HttpResponse:
    context = {
        "rules": describe_rules(seat.room.before),
        "speeds": _SPEEDS.items(),
        "moods": MOODS,
        "first_command": preamble_of(seat.room),
        "filling_from": limits.commands_before_warning(),
        "class_elsewhere": _class_to_bring(seat),
        "feed_filters": FILTERS.items(),
        # A scratch room plays one short scenario, all of which matters.
        "feed_shows": "all" if seat.room.kind == "scratch" else "focus",
    }
    response = render(request, "floor/floor.html", context)
    if seat.room.kind != "scratch":
        response.set_cookie(
            LAST_ROOM_COOKIE,
            seat.room_id,
            _YEAR_SECONDS,
            secure=request.is_secure(),
            httponly=True,
            samesite="Lax",
        )
    return response
