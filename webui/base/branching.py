"""Branching a room from a moment in its history, and bringing its class along."""

from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from exchange.explain.wording import count
from webui.base.views import cleaned
from webui.errors import Gone
from webui.rooms.access import NO_SEAT, seat_of, seated
from webui.rooms.models import RoomKind, Seat
from webui.runtime import jobs
from webui.runtime.storage import snapshots
from webui.runtime.web import lifecycle, moving


class SelectionForm(forms.Form):
    """What the floor was showing, so that the next one opens on the same."""

    series = forms.CharField(max_length=100, required=False)
    member = forms.CharField(max_length=100, required=False)


class BranchForm(forms.Form):
    at = forms.IntegerField(min_value=0, required=False)
    name = forms.CharField(max_length=100, required=False)


def _selection(request: HttpRequest) -> str:
    chosen = {name: value for name, value in cleaned(SelectionForm(request.POST)).items() if value}
    return f"?{urlencode(chosen)}" if chosen else ""


@seated(xray=True)
@require_POST
def branch(request: HttpRequest, seat: Seat) -> HttpResponse:
    """Makes a new room from this one's history. A long history is copied by a job."""
    values = cleaned(BranchForm(request.POST))
    name, at = values["name"] or f"Branch of {seat.room.name}", values["at"]
    kind: RoomKind = "shared" if seat.user.is_staff and seat.room.kind == "shared" else "practice"
    terms = (seat, name, at, kind, _selection(request))
    if (seat.room.entries.count() if at is None else at) < snapshots.WORTH_SAVING:
        return redirect(_branch(*terms))
    return redirect(jobs.start_job(seat.user, f"Making {name}", _branch_as_job, *terms))


def _branch(seat: Seat, name: str, at: int | None, kind: RoomKind, selection: str) -> str:
    return lifecycle.branch_room(seat, name, at, kind=kind).room.get_absolute_url() + selection


def _branch_as_job(
    progress: jobs.Progress, seat: Seat, name: str, at: int | None, kind: RoomKind, selection: str
) -> str:
    progress(0, 0, "Copying the history")
    return _branch(seat, name, at, kind, selection)


@seated("instructor")
@require_POST
def bring_class(request: HttpRequest, seat: Seat) -> HttpResponse:
    """Brings the class to this room from where it now is."""
    source = moving.class_elsewhere(seat.room)
    if source is None:
        messages.info(request, "The class is already here.")
    elif (there := seat_of(seat.user, source.pk)) is None:
        raise Gone(NO_SEAT)
    else:
        others = moving.bring_class(there, seat.room)
        messages.success(
            request, f"The class is here, with its join code: {count(others, 'other seat')}."
        )
    return redirect(seat.room.get_absolute_url() + _selection(request))
