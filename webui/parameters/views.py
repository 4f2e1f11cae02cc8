"""Every parameter or one group at one scope, and one parameter at every scope."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from exchange.model.catalogue import RULES
from exchange.model.parameters import PARAMETERS
from webui.compare import ready
from webui.parameters.settings import UNITS, facts, missing_filing
from webui.rooms.access import seated
from webui.rooms.models import Seat


@seated()
@require_safe
def index(request: HttpRequest, seat: Seat, group: str = "") -> HttpResponse:
    return render(request, "parameters/index.html", {"group": group})


@seated()
@require_safe
def detail(request: HttpRequest, seat: Seat, name: str) -> HttpResponse:
    if name not in PARAMETERS:
        raise Http404
    parameter = facts(name, seat.room.before)
    context = {
        "parameter": parameter,
        "words": PARAMETERS[name].words,
        "unit": UNITS.get(PARAMETERS[name].unit, ""),
        "comparisons": [
            each
            for each in ready.comparisons().values()
            if any(name in variant.settings for variant in each.variants)
        ],
        "gist": RULES[parameter.rule].gist if parameter.rule == PARAMETERS[name].rule else "",
        "absent": missing_filing(name, seat.room.before),
    }
    return render(request, "parameters/detail.html", context)
