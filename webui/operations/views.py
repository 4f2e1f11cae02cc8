"""The Operations screen, a section to a page."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from exchange.model.prices import money
from exchange.model.terms import CATEGORIES
from exchange.rules.office.claims import DAILY_CAP
from webui.operations.sections import SECTIONS
from webui.rooms.access import seated
from webui.rooms.models import Seat


@seated()
@require_safe
def section(request: HttpRequest, seat: Seat, section: str = "") -> HttpResponse:
    section = section or ("halts" if seat.instructs else "incidents")
    if section not in SECTIONS:
        raise Http404
    context = {
        "section": section,
        "sections": SECTIONS,
        "title": SECTIONS[section],
        "handlers": "routing" in seat.room.before,
        "old_luld": "protections" in seat.room.before,
        "may_ask": seat.instructs or (seat.role == "trainee" and seat.member),
        "categories": CATEGORIES,
        "cap": money(DAILY_CAP),
    }
    return render(request, f"operations/{section}.html", context)
