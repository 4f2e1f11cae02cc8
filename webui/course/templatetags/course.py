"""`{% load course %}`: the lesson's card, and its text."""

from django import template
from django.utils.html import escape
from django.utils.safestring import SafeString

from webui.base.templatetags.ui import term
from webui.course.card import card_context
from webui.course.models import Run
from webui.course.player import Player
from webui.course.prose import pieces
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
    """Plain text, with a chip and its basis for each rule, and terms that explain themselves."""
    marked, seen = [], set()
    for piece in pieces(text):
        if piece.kind in ("rule", "see"):
            marked.append(chip(piece.key, basis=True))
        elif piece.kind == "term" and piece.key not in seen:
            marked.append(term(piece.key, piece.text))
            seen.add(piece.key)
        else:
            marked.append(escape(piece.text))
    return SafeString("".join(marked))
