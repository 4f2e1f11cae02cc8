"""The top bar's links, and the room that they lead back to."""

from typing import Final, NamedTuple

from django.contrib.auth.models import User
from django.http import HttpRequest
from django.urls import reverse

from webui.rooms.models import Seat, SeatRole, at_least

LAST_ROOM_COOKIE: Final = "ise_sandbox_room"


class Section(NamedTuple):
    """A link of the top bar, and the packages whose pages mark it as current."""

    label: str
    route: str
    packages: tuple[str, ...]
    role: SeatRole | None = None  # for a page of a room, the least seat that may open it


SECTIONS: Final = (
    Section("Floor", "floor:floor", ("floor",), "observer"),
    Section("Lessons", "course:index", ("course",)),
    Section("Rules", "rulebook:index", ("rulebook",)),
    Section("Compare", "compare:index", ("compare",)),
    Section("Scenarios", "workbench:index", ("workbench", "chains", "api")),
    Section("Operations", "operations:index", ("operations",), "observer"),
    Section("Admin", "parameters:index", ("parameters",), "observer"),
    Section("Desk", "classroom:desk", ("classroom",), "instructor"),
    Section("Rooms", "classroom:rooms", ("classroom",)),
)
# Pages that are not under their own package's link.
_SHOWN_UNDER: Final = {"floor:home": "", "course:progress": "classroom"}


class Link(NamedTuple):
    label: str
    url: str
    current: bool


def last_seat(request: HttpRequest) -> Seat | None:
    """The seat whose floor this browser last showed, or else the newest that is not scratch."""
    if not isinstance(request.user, User):
        return None
    seats = Seat.objects.select_related("room").filter(user=request.user, room__archived=False)
    return (
        seats.filter(room_id=request.COOKIES.get(LAST_ROOM_COOKIE, "")).first()
        or seats.exclude(room__kind="scratch").order_by("-pk").first()
    )


def links(request: HttpRequest, seat: Seat | None) -> list[Link]:
    """The top bar's links that this visitor may open."""
    match = request.resolver_match
    package = _SHOWN_UNDER.get(match.view_name, match.namespace) if match else ""
    in_room = seat is not None
    seat = seat or last_seat(request)
    found = []
    for label, route, packages, role in SECTIONS:
        if role and not (seat and at_least(seat.role, role)):
            continue
        url = reverse(route, args=[seat.room_id] if role and seat else [])
        # One package serves both a room's desk and the list of rooms.
        current = package in packages and (package != "classroom" or in_room == bool(role))
        found.append(Link(label, url, current))
    return found
