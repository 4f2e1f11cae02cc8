"""`{% load classroom %}`: the instructor's menus."""

from collections import defaultdict

from django import template
from django.http import HttpRequest
from django.urls import reverse

from exchange.bots import SITUATIONS
from webui.classroom.addresses import server_addresses
from webui.rooms.models import Room

register = template.Library()


@register.inclusion_tag("classroom/situations.html")
def situations(room: Room) -> dict[str, object]:
    groups = defaultdict(list)
    for situation in SITUATIONS.values():
        if situation.applies(room.before):
            groups[situation.group].append(situation)
    return {"room": room, "groups": dict(groups)}


@register.inclusion_tag("classroom/join_menu.html")
def join_menu(request: HttpRequest, room: Room) -> dict[str, object]:
    addresses = server_addresses(request)
    link = addresses.link(reverse("classroom:join", args=[room.code]))
    return {"room": room, "addresses": addresses, "link": link}
