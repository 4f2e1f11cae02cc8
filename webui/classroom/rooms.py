"""The list of a person's rooms, and what an instructor can do to a whole room."""

from typing import NamedTuple

from django.contrib import messages
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from exchange.model.catalogue import describe_rules, never_existed
from webui.errors import Forbidden, Refusal
from webui.rooms.access import seated
from webui.rooms.models import Seat
from webui.runtime.web import lifecycle
from webui.runtime.web.client import configure


class RoomRow(NamedTuple):
    seat: Seat
    people: int
    rules: str
    never_existed: str


def may_delete(seat: Seat) -> bool:
    return seat.instructs and (seat.room.owner_id == seat.user_id or seat.user.is_staff)


@require_safe
def room_list(request: HttpRequest) -> HttpResponse:
    seats = (
        Seat.objects.filter(user_id=request.user.pk or 0)
        .exclude(room__kind="scratch")
        .select_related("room")
        .annotate(people=Count("room__seats"))
        .order_by("-room__created")
    )
    listed = [
        RoomRow(
            seat, seat.people, describe_rules(seat.room.before), never_existed(seat.room.before)
        )
        for seat in seats
    ]
    in_use = [each for each in listed if not each.seat.room.archived]
    context = {
        "shared": [each for each in in_use if each.seat.room.kind == "shared"],
        "private": [each for each in in_use if each.seat.room.kind != "shared"],
        "archived": [each for each in listed if each.seat.room.archived],
    }
    return render(request, "classroom/rooms.html", context)


@seated("instructor")
@require_POST
def rename(request: HttpRequest, seat: Seat) -> HttpResponse:
    try:
        configure(seat.room, name=" ".join(request.POST.get("name", "").replace("\0", "").split()))
    except Refusal as refusal:
        messages.error(request, str(refusal))
    return redirect("classroom:desk", seat.room_id)


@seated("instructor")
@require_POST
def replace_code(request: HttpRequest, seat: Seat) -> HttpResponse:
    seat.room.replace_code()
    messages.success(request, "The old code and link no longer work. Everyone keeps their seat.")
    return redirect("classroom:desk", seat.room_id)


@seated("instructor")
@require_POST
def reset(request: HttpRequest, seat: Seat) -> HttpResponse:
    if seat.room.archived:
        raise Forbidden("This room is archived. Restore it before you reset it.")
    past = lifecycle.reset_room(seat.room, reseed="reseed" in request.POST)
    messages.success(request, f"The room is as it began. Its history is archived as “{past}”.")
    return redirect("classroom:desk", seat.room_id)


@seated("instructor")
@require_POST
def carry_on(request: HttpRequest, seat: Seat) -> HttpResponse:
    if seat.room.archived:
        raise Forbidden("This room is archived. Restore it before you carry on.")
    past = lifecycle.reset_room(seat.room, carry_on=True)
    messages.success(request, f"The market carries on. Its history so far is archived as “{past}”.")
    return redirect(seat.room)


@seated("instructor")
@require_POST
def archive(request: HttpRequest, seat: Seat) -> HttpResponse:
    configure(seat.room, archived=request.POST.get("archived") != "off")
    return redirect("classroom:desk", seat.room_id)


@seated("instructor")
@require_POST
def delete(request: HttpRequest, seat: Seat) -> HttpResponse:
    if not may_delete(seat):
        raise Forbidden("Only the room’s owner, or an instructor’s account, can delete it.")
    lifecycle.delete_room(seat.room)
    messages.success(request, f"“{seat.room}” has been deleted.")
    return redirect("classroom:rooms")
