"""The view behind a ticket's preview."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from webui.base.tickets.forms import TicketForm
from webui.base.tickets.preview import preview
from webui.errors import Refusal
from webui.rooms.access import View, seated
from webui.rooms.models import Seat
from webui.runtime.messages import Watch
from webui.runtime.web.client import ask


def preview_view(form_class: type[TicketForm]) -> View:
    """The view that says what this ticket would do, once it has a price."""

    @seated("trainee")
    @require_safe
    def show_preview(request: HttpRequest, seat: Seat) -> HttpResponse:
        form, at = form_class(request.GET, seat=seat), request.GET.get("at", "")
        context: dict[str, object] = {}
        if form.is_valid():
            rewound = int(at) if at.isdecimal() and len(at) < 10 else None
            watch = Watch(xray="xray" in request.GET, at=rewound)
            try:
                context["preview"] = ask(seat, preview, form.command(), watch=watch)
            except Refusal as refusal:
                context["note"] = str(refusal)
        elif form.price_field not in form.errors or request.GET.get(form.price_field):
            context["note"] = form.error_sentences()[0].text
        return render(request, "base/preview.html", context)

    return show_preview
