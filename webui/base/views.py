"""The routes that belong to no one screen: the clock, jobs and health."""

import asyncio
import itertools
from typing import Any

from django import forms
from django.contrib.auth.decorators import login_required
from django.db import Error as DatabaseError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_POST, require_safe

from webui.database import release
from webui.errors import BadInput
from webui.rooms.access import current_user, seated, visitor
from webui.rooms.models import FASTEST, MOODS, SLOWEST, Room, Seat
from webui.runtime import jobs, wire
from webui.runtime.messages import Ping
from webui.runtime.web import client, lifecycle
from webui.runtime.web.link import link

_HEALTH_SECONDS = 2.0


def _on_off_field() -> forms.Field:
    choices = [("on", "on"), ("off", "off")]
    return forms.TypedChoiceField(choices=choices, coerce=lambda word: word == "on", required=False)


class ControlsForm(forms.Form):
    """The room's clock and settings. A field left out stays unchanged."""

    paused = _on_off_field()
    slow = _on_off_field()
    xray = _on_off_field()
    speed = forms.FloatField(min_value=SLOWEST, max_value=FASTEST, required=False)
    mood = forms.ChoiceField(choices=[(mood, mood) for mood in MOODS], required=False)
    follow = forms.CharField(max_length=100, required=False)


def cleaned(form: forms.Form) -> dict[str, Any]:
    """The form's values, or `BadInput` for its first fault."""
    for name, errors in form.errors.items():
        raise BadInput(f"{name.capitalize()}: {errors[0]}")
    return form.cleaned_data


@seated("instructor")
@require_POST
def clock(request: HttpRequest, seat: Seat) -> HttpResponse:
    """Changes the room's settings, or steps its clock."""
    values = cleaned(ControlsForm(request.POST))
    changes = {name: value for name, value in values.items() if value not in ("", None)}
    if "follow" in request.POST:
        changes["follow"] = values["follow"].upper()
    if changes:
        client.configure(seat.room, **changes)
    if request.POST.get("step"):
        client.step(seat.room)
    return HttpResponse(status=204)


@require_POST
@visitor
def practice(request: HttpRequest) -> HttpResponse:
    """Sends the visitor to a practice room of their own."""
    return redirect(lifecycle.practice_room(current_user(request)).room)


@login_required
@require_GET
@never_cache
def job(request: HttpRequest, job: str) -> HttpResponse:
    """Shows a job's progress, or redirects to its result once it is done."""
    user = current_user(request)
    found = jobs.find_job(user, job)
    if found.state != "done":
        page = "job_progress" if "HX-Request" in request.headers else "job"
        return render(request, f"rooms/{page}.html", {"job": found})
    url = found.then.replace("{job}", found.id) or jobs.job_result(user, found.id)
    if "HX-Request" in request.headers:
        return HttpResponse(headers={"HX-Redirect": url})
    return redirect(url)


@require_safe
@never_cache
def health(request: HttpRequest) -> HttpResponse:
    """200 if the database answers and every shard of rooms has a worker that does, or else 503."""
    try:
        Room.objects.exists()
        database = True
    except DatabaseError:
        database = False
    release()
    answering = asyncio.run_coroutine_threadsafe(_ping_shards(), link.attach()).result()
    healthy = database and answering == wire.SHARDS
    report = {"ok": healthy, "database": database, "shards": wire.SHARDS, "answering": answering}
    return JsonResponse(report, status=200 if healthy else 503)


async def _ping_shards() -> int:
    pings = []
    for shard in range(wire.SHARDS):
        room = next(str(n) for n in itertools.count() if wire.shard_of(str(n)) == shard)
        pings.append(asyncio.wait_for(link.call(room, Ping()), _HEALTH_SECONDS))
    return (await asyncio.gather(*pings, return_exceptions=True)).count(None)
