"""`{% load course %}`: the lesson's card, and its text."""

from contextlib import suppress

from django import template
from django.utils.html import escape
from django.utils.safestring import SafeString

from webui.base.templatetags.ui import term
from webui.course.card import card_context
from webui.course.models import Run
from webui.course.player import Player
from webui.course.prose import pieces, plain
from webui.errors import BadInput
from webui.rooms.models import Seat
from webui.rulebook.chips import chip

register = template.Library()


@register.inclusion_tag("course/card.html", takes_context=True)
def lesson_card(context: template.Context, seat: Seat) -> dict[str, object]:
    run = Run.objects.filter(room=seat.room).first() if seat.room.kind == "scratch" else None
    return (
        {"csrf_token": context.get("csrf_token"), **card_context(Player(seat, run))} if run else {}
    )


@register.inclusion_tag("course/task_strip.html")
def staff_task(seat: Seat) -> dict[str, object]:
    """The open task, for Operations and Admin, where the staff's work is done."""
    run = Run.objects.filter(room=seat.room).first()
    with suppress(BadInput):
        if run and not (player := Player(seat, run)).settled and player.step:
            return {"question": player.step.question, "room": seat.room}
    return {}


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


@register.filter
def plain_text(text: str) -> str:
    """The text without its marks, for an option, where a link would single it out."""
    return plain(text)
