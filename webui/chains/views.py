"""From an uploaded option chain to a room."""

from typing import Final

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_http_methods, require_POST

from exchange.chains import Answers, commands_for
from exchange.chains.records import listed
from exchange.model.commands import SetRules
from exchange.scenario.language import write
from webui.chains import work
from webui.chains.answers import AnswersForm
from webui.chains.forms import RoomForm, UploadForm
from webui.chains.preview import preview
from webui.errors import Gone, OverLimit
from webui.rooms.access import current_user, visitor
from webui.rooms.models import RoomKind
from webui.runtime.jobs import job_result, start_job

_MOST_REMARKS: Final = 500


@require_http_methods(["GET", "HEAD", "POST"])
def upload(request: HttpRequest) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        try:
            return _read_upload(request, form)
        except OverLimit as refusal:
            form.add_error(None, str(refusal))
    return render(request, "chains/upload.html", {"form": form})


@visitor
def _read_upload(request: HttpRequest, form: UploadForm) -> HttpResponse:
    name, data = form.cleaned_data["name"], form.cleaned_data["data"]
    return _start_reading(current_user(request), name, data, Answers())


def _start_reading(user: User, name: str, data: bytes, answers: Answers) -> HttpResponse:
    then = reverse("chains:reading", args=["job"]).replace("job", "{job}")
    return redirect(start_job(user, f"Reading {name}", work.read, name, data, answers, then=then))


def _load_reading(request: HttpRequest, job: str) -> work.Reading:
    found = job_result(current_user(request), job)
    if not isinstance(found, work.Reading):
        raise Gone("That run was not the reading of an option chain.")
    return found


@require_http_methods(["GET", "HEAD", "POST"])
def reading(request: HttpRequest, job: str) -> HttpResponse:
    """The step after a file is read: its error, its open questions, or the choice of series."""
    found, posted = _load_reading(request, job), request.POST if request.method == "POST" else None
    if found.error and not found.chain.columns:
        pasted = found.data.decode() if found.name == UploadForm.PASTED else ""
        context = {"form": UploadForm(initial={"pasted": pasted}), "failed": found}
        return render(request, "chains/upload.html", context)
    if not found.chain.series or (posted and "again" in posted):
        asked = AnswersForm(posted, found)
        if asked.is_valid():
            return _start_reading(current_user(request), found.name, found.data, asked.answers())
        return render(request, "chains/questions.html", {"answers": asked, "reading": found})
    form = RoomForm(posted, found.chain)
    if posted and form.is_valid():
        try:
            return (
                _download(form.spec())
                if "download" in posted
                else _start_making_room(request, form.spec())
            )
        except OverLimit as refusal:
            form.add_error(None, str(refusal))
    chain = found.chain
    remarks = {"skipped": chain.skipped[:_MOST_REMARKS], "notes": chain.notes[:_MOST_REMARKS]}
    page = {"job": job, "reading": found, "total": f"{len(chain.series):,}", **remarks}
    columns = {"answers": AnswersForm(None, found), "unread": listed(chain.unread)}
    return render(request, "chains/choose.html", {**page, **columns, **_preview_context(form)})


@require_POST
def series(request: HttpRequest, job: str) -> HttpResponse:
    """The preview of the chosen series, which htmx fetches as the form changes."""
    chain = _load_reading(request, job).chain
    if not chain.series:
        raise Gone("That file has no series to choose from.")
    return render(request, "chains/series.html", _preview_context(RoomForm(request.POST, chain)))


def _preview_context(form: RoomForm) -> dict[str, object]:
    return {"form": form, **(preview(form.spec()) if form.is_valid() else {})}


def _start_making_room(request: HttpRequest, spec: work.RoomSpec) -> HttpResponse:
    user = current_user(request)
    kind: RoomKind = "shared" if user.is_staff else "practice"
    return redirect(start_job(user, f"Making {spec.name}", work.make_room, user, kind, spec))


def _download(spec: work.RoomSpec) -> HttpResponse:
    commands = [SetRules(spec.before), *commands_for(spec.chain, spec.selection)]
    text = "".join(f"{write(command)}\n" for command in commands)
    disposition = content_disposition_header(True, f"{spec.chain.roots[0]}.scn") or ""
    return HttpResponse(
        text, "text/plain; charset=utf-8", headers={"Content-Disposition": disposition}
    )
