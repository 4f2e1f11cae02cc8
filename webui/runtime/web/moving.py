"""Moving a class between a room and its branches."""

from typing import Final

from django.db import transaction

from webui import limits
from webui.errors import Forbidden, OverLimit
from webui.rooms.access import require
from webui.rooms.models import Room, Seat, new_code
from webui.runtime.web.client import configure

_MOST_MOVES: Final = 20


def class_elsewhere(room: Room) -> Room | None:
    """The room that has this one's class: where it went, or where a branch has left it."""
    if room.kind != "shared" or room.archived:
        return None
    found = room.moved_to or room.branched_from
    for _ in range(_MOST_MOVES):
        if found is None or found.moved_to is None:
            break
        found = found.moved_to
    return found if found != room else None


def bring_class(seat: Seat, target: Room) -> int:
    """Seats everyone of `seat`'s room in `target` as they are, and returns how many others.

    The join code goes with them, so that a latecomer finds the class. They keep their old seats.
    """
    require(seat, "instructor")
    source = seat.room
    if source.kind != "shared":
        raise Forbidden("Only a shared room has a class to bring.")
    others = list(source.seats.exclude(user=seat.user))
    with transaction.atomic():
        for each in others:
            if each.user_id != target.owner_id:
                place = {"role": each.role, "member": each.member, "name": each.name}
                Seat.objects.update_or_create(place, room=target, user_id=each.user_id)
        if target.seats.count() > limits.SEATS_PER_ROOM:
            raise OverLimit(f"A room has at most {limits.SEATS_PER_ROOM:,} seats.")
        Room.objects.filter(pk=source.pk).update(code=new_code(), moved_to=target)
        # What the class may see is in force before anyone can open the room.
        Room.objects.filter(pk=target.pk).update(
            code=source.code,
            moved_to=None,
            xray=source.xray,
            preview=source.preview,
            follow=source.follow,
        )
    for room in (target, source):
        configure(room)
    return len(others)
