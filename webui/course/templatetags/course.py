"""`{% load course %}`: the lesson's card, and its text."""

from django import template
from django.utils.html import format_html_join
from django.utils.safestring import SafeString

from webui.base.templatetags.ui import terms
from webui.course.card import card_context
from webui.course.models import Run
from webui.course.player import Player
from webui.course.views import RULE_IN_TEXT
from webui.rooms.models import Seat
from webui.rulebook.chips import chip

register = template.Library()


@register.inclusion_tag("course/card.html", takes_context=True)
def lesson_card(context: template.Context, seat: Seat) -> dict[str, object]:
    run = Run.objects.filter(room=seat.room).first() if seat.room.kind == "scratch" else None
    return (
        {"csrf_token": context.get("csrf_token"), **card_context(Player(seat, run))} if run else {}
    )


@register.filter
def lesson_text(text: str) -> SafeString:
    """Plain text, with a chip for each rule id in square brackets, and terms that explain."""
    pieces = (
        (chip(piece) or f"[{piece}]") if index % 2 else terms(piece)
        for index, piece in enumerate(RULE_IN_TEXT.split(text))
    )
    return format_html_join("", "{}", ((piece,) for piece in pieces))
