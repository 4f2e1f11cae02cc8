"""The walkthrough of a room's order or trade, and its file."""

from typing import Final

from django import forms
from django.http import HttpRequest, HttpResponse
from django.urls import resolve, reverse
from django.utils.http import urlencode
from django.views.decorators.http import require_safe

from exchange.walkthrough import Walkthrough
from webui.base.take_home import download
from webui.errors import BadInput, Gone
from webui.rooms.access import seated
from webui.rooms.models import Seat
from webui.runtime import jobs
from webui.runtime.messages import Watch
from webui.runtime.web import client
from webui.walkthrough import pages, rooms

# With more commands than this a what-if runs as a job, whose process is slow to start.
_LONG_ROOM: Final = 200


class ViewForm(forms.Form):
    """How the floor was being looked at. The worker grants `member` only to an instructor."""

    at = forms.IntegerField(min_value=0, max_value=10**9, required=False)
    around = forms.IntegerField(min_value=0, max_value=10**9, required=False)
    view = forms.ChoiceField(choices=[("member", "member")], required=False)
    member = forms.RegexField(r"^[\w-]+\Z", max_length=40, required=False)


def _asked(request: HttpRequest) -> tuple[Watch, int]:
    form = ViewForm(request.GET)
    if not form.is_valid():
        name, errors = next(iter(form.errors.items()))
        raise BadInput(f"The link’s “{name}” is not right. {errors[0]}")
    data = form.cleaned_data
    return Watch(member=data["member"], xray=not data["view"], at=data["at"]), data["around"] or 0


def _walk(
    request: HttpRequest, seat: Seat, order: str, trade: int | None
) -> tuple[Walkthrough, Watch]:
    watch, around = _asked(request)
    if trade == 0:
        raise Gone("There is no trade 0.")
    return rooms.walk_in(seat, order, watch, trade=trade or 0, around=around), watch


def _note(walkthrough: Walkthrough, watch: Watch) -> str:
    notes = ["Member view"] * (not walkthrough.xray) + ["Rewound"] * (watch.at is not None)
    return " · ".join(notes)


@require_safe
@seated()
def show(
    request: HttpRequest, seat: Seat, order: str = "", trade: int | None = None
) -> HttpResponse:
    walkthrough, watch = _walk(request, seat, order, trade)
    kept = {name: request.GET[name] for name in ViewForm.base_fields if request.GET.get(name)}
    moment = "" if watch.at is None else f"?at={watch.at}"
    series = [ladder.instrument for ladder in walkthrough.before.ladders]
    floor = {
        "series": series[0] if series else None,
        "member": watch.member or None,
        "at": watch.at,
    }
    query = urlencode({name: value for name, value in floor.items() if value is not None})
    links = [("The floor", f"{seat.room.get_absolute_url()}?{query}".rstrip("?"))]
    if walkthrough.xray and walkthrough.order and ":" not in walkthrough.order:
        what_if = reverse("whatif:order", args=[seat.room_id, walkthrough.order])
        links.append(("What if…", what_if + moment))
        if client.state_of(seat).seq > _LONG_ROOM:
            jobs.prepare(resolve(what_if).func.__module__)
    elsewhere = {name: value for name, value in kept.items() if name != "around"}
    return pages.page(
        request,
        walkthrough,
        links=links,
        note=_note(walkthrough, watch),
        take_home=f"{request.path}take-home/?{urlencode(kept)}".rstrip("?"),
        around_url=f"?{urlencode(elsewhere | {'around': ''})}",
    )


@require_safe
@seated()
def take_home(
    request: HttpRequest, seat: Seat, order: str = "", trade: int | None = None
) -> HttpResponse:
    walkthrough, watch = _walk(request, seat, order, trade)
    scenario = rooms.scenario_of(seat, walkthrough, watch)
    file = pages.file(walkthrough, scenario, _note(walkthrough, watch))
    return download(file, f"walkthrough {order or f'trade {trade}'}")
