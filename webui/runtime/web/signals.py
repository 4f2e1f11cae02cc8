"""Tells the worker when a room or a seat changes, whichever screen changed it."""

from django.db import transaction
from django.db.models.signals import post_delete, post_save

from webui.rooms.models import Room, Seat
from webui.runtime.messages import Refresh
from webui.runtime.web.link import link


def connect() -> None:
    for model in (Room, Seat):
        post_save.connect(_changed, model)
        post_delete.connect(_changed, model)


def _changed(instance: Room | Seat, **_: object) -> None:
    room = instance.id if isinstance(instance, Room) else instance.room_id
    transaction.on_commit(lambda: link.tell(room, Refresh()))
