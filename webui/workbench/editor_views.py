"""The editor: opening a scenario in it, and what its buttons do."""

from collections.abc import Callable
from functools import wraps

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from exchange.scenario.text import line_breaks
from webui import limits
from webui.base import short_runs
from webui.errors import BadInput, Gone, OverLimit, Refusal
from webui.rooms.access import current_user, visitor
from webui.runtime.jobs import find_job, job_result
from webui.runtime.models import Job
from webui.workbench import checking, library, work
from webui.workbench.forms import DraftForm, first_error
from webui.workbench.models import SavedScenario
from webui.workbench.responses import editor_page, respond_with, run_and_respond, start_as_job
from webui.workbench.work import Draft

_STARTER = """\
# A customer comes before the market makers
setup standard
quote MM1 C50 10@1.00 30@1.10
order s1 BRK sell 5 C50 1.10 customer
order b1 BRK2 buy 20 C50 1.10
expect fills s1 5@1.10
expect fills MM1:C50 15@1.10
expect bbo C50 10@1.00 15@1.10
"""


def _editor_action(
    view: Callable[[HttpRequest, DraftForm], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """Wraps the view of an editor button. A refusal shows the editor again, with its text."""

    @require_POST
    @wraps(view)
    def wrapper(request: HttpRequest) -> HttpResponse:
        form = DraftForm(request.POST)
        try:
            if not form.is_valid():
                raise BadInput(first_error(form))
            return view(request, form)
        except Refusal as refusal:
            if "text/html" not in request.headers.get("Accept", ""):
                raise
            draft = Draft(request.POST.get("name", ""), request.POST.get("text", ""))
            return editor_page(request, draft, form.cleaned_data.get("saved"), str(refusal))

    return wrapper


def _line_count(draft: Draft) -> int:
    return line_breaks(draft.text)


def _own_scenario(request: HttpRequest, pk: int) -> SavedScenario:
    scenario = SavedScenario.objects.filter(pk=pk, owner_id=request.user.pk or 0).first()
    if scenario is None:
        raise Gone("You have no such scenario. Saved scenarios are private to their owner.")
    return scenario


@require_safe
def new(request: HttpRequest) -> HttpResponse:
    return editor_page(request, Draft("", _STARTER))


@require_safe
def shipped(request: HttpRequest, key: str) -> HttpResponse:
    for files in library.shipped(request.user).values():
        for file in files:
            if file.key == key:
                return editor_page(request, Draft(file.title, file.text))
    raise Gone("The library has no such scenario.")


@require_safe
def saved(request: HttpRequest, pk: int) -> HttpResponse:
    scenario = _own_scenario(request, pk)
    return editor_page(request, Draft(scenario.name, scenario.text), pk)


@_editor_action
def check(request: HttpRequest, form: DraftForm) -> HttpResponse:
    """The run that follows each pause in typing, which gives up on a long file."""
    report = short_runs.run_if_short(
        request, _line_count(form.draft), checking.check, form.draft.text
    )
    return render(request, "workbench/report.html", {"report": report})


@_editor_action
@visitor
def run(request: HttpRequest, form: DraftForm) -> HttpResponse:
    draft = form.draft
    if report := short_runs.run_if_short(request, _line_count(draft), checking.check, draft.text):
        return respond_with(request, report)
    return _job_response(request, start_as_job(request, draft.name, checking.check, draft.text))


@require_safe
def running(request: HttpRequest, job: str) -> HttpResponse:
    return _job_response(request, find_job(current_user(request), job))


def _job_response(request: HttpRequest, job: Job) -> HttpResponse:
    if job.state in ("waiting", "running"):
        return render(request, "workbench/running.html", {"job": job})
    return respond_with(request, job_result(current_user(request), job.id))


@_editor_action
@visitor
def save(request: HttpRequest, form: DraftForm) -> HttpResponse:
    user, draft = current_user(request), form.draft
    own = SavedScenario.objects.filter(owner=user)
    # One that was deleted in another tab is saved afresh.
    scenario = own.filter(pk=form.cleaned_data["saved"] or 0).first() or SavedScenario(owner=user)
    if scenario.pk is None and own.count() >= (most := limits.SAVED_SCENARIOS_PER_PERSON):
        raise OverLimit(f"You have {most} saved scenarios, the limit. Delete one first.")
    scenario.name, scenario.text = draft.name, draft.text
    scenario.save()
    return JsonResponse(
        {"saved": scenario.pk, "name": draft.name, "url": scenario.get_absolute_url()}
    )


@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    scenario = _own_scenario(request, pk)
    scenario.delete()
    messages.success(request, f"Deleted “{scenario.name}”.")
    return redirect(reverse("workbench:index"))


@_editor_action
def download(request: HttpRequest, form: DraftForm) -> HttpResponse:
    return respond_with(request, work.as_download(form.draft))


@_editor_action
@visitor
def floor(request: HttpRequest, form: DraftForm) -> HttpResponse:
    draft, line = form.draft, form.cleaned_data["line"]
    arguments = (current_user(request), draft, "scratch", line)
    return run_and_respond(
        request, f"Opening {draft.name}", line or _line_count(draft), work.make_room, *arguments
    )


@_editor_action
@visitor
def reduce(request: HttpRequest, form: DraftForm) -> HttpResponse:
    draft, order = form.draft, form.cleaned_data["order"]
    if not order:
        raise BadInput("Name the order whose outcome must stay the same.")
    return run_and_respond(
        request, f"Reducing to {order}", _line_count(draft), work.reduction, draft.text, order
    )


@_editor_action
@visitor
def coverage(request: HttpRequest, form: DraftForm) -> HttpResponse:
    files = [library.File("", form.draft.name, form.draft.text, "")]
    return run_and_respond(
        request, "Measuring coverage", _line_count(form.draft), work.files_coverage, files
    )
