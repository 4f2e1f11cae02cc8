"""`{% chip rule_id %}`, `{% chip rule_id basis=True %}` and `{% basis_badge "F" %}`."""

from django import template
from django.utils.safestring import SafeString

from webui.rooms.models import Room
from webui.rulebook import chips
from webui.rulebook.example_player import panel_context

register = template.Library()
register.simple_tag(chips.basis_badge)


@register.simple_tag
def chip(rule_id: str, basis: bool = False) -> SafeString:
    return chips.chip(rule_id, basis)


@register.inclusion_tag("rulebook/showing.html")
def showing_in(room: Room) -> dict[str, object]:
    return panel_context(room)
