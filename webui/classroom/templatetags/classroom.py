"""`{% load classroom %}`: the instructor's menus."""

from collections import defaultdict

from django import template
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import json_script
from django.utils.safestring import SafeString

from exchange.bots import SITUATIONS
from webui.classroom.addresses import server_addresses
from webui.classroom.lesson_plan import LESSON_OF
from webui.rooms.models import Room

register = template.Library()


@register.inclusion_tag("classroom/situations.html")
def situations(room: Room) -> dict[str, object]:
    groups = defaultdict(list)
    for situation in SITUATIONS.values():
        if situation.applies(room.before):
            groups[situation.group].append(situation)
    return {"room": room, "groups": dict(groups)}


@register.simple_tag
def situation_cues() -> SafeString:
    """Each situation's panel and lesson as JSON, by title, which is all that the floor is sent."""
    cues = {
        each.title: {
            "panel": each.panel,
            "lesson": reverse("course:lesson", args=[LESSON_OF[name]]),
        }
        for name, each in SITUATIONS.items()
    }
    return json_script(cues, "situation-cues")


@register.inclusion_tag("classroom/join_menu.html")
def join_menu(request: HttpRequest, room: Room) -> dict[str, object]:
    addresses = server_addresses(request)
    link = addresses.link(reverse("classroom:join", args=[room.code]))
    return {"room": room, "addresses": addresses, "link": link}
