"""Django's admin, for users and rooms."""

from typing import Any

from django.contrib import admin
from django.contrib.auth.models import Group
from django.http import HttpRequest

from webui.rooms.models import Room, Seat

admin.site.site_header = admin.site.site_title = "ISE Rules Sandbox"
admin.site.index_title = "Users and rooms"
admin.site.unregister(Group)


class SeatInline(admin.TabularInline[Seat, Room]):
    model = Seat
    extra = 0
    autocomplete_fields = ["user"]


@admin.register(Room)
class RoomAdmin(admin.ModelAdmin[Room]):
    list_display = ["name", "kind", "owner", "code", "archived", "created"]
    list_filter = ["kind", "archived"]
    search_fields = ["name", "code", "owner__username"]
    readonly_fields = ["id", "before", "start", "resets", "seed", "created"]
    autocomplete_fields = ["owner"]
    inlines = [SeatInline]

    def has_add_permission(self, request: HttpRequest) -> bool:
        # A room needs a journal, which the room list's own form gives it.
        return False

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        # Django would load and list every entry of the journal.
        rooms = [f"{room}, with its seats and its whole history" for room in objs]
        return rooms, {"rooms": len(rooms)}, set(), []
