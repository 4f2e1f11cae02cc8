"""Turns a run's result into a response, whether the run was in the request or in a job."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from exchange.scenario.console import help_for
from webui.base import short_runs
from webui.rooms.access import current_user
from webui.runtime.jobs import job_result, start_job
from webui.runtime.models import Job
from webui.workbench.checking import Report
from webui.workbench.coverage import Coverage
from webui.workbench.work import Download, Draft, Floor

Result = Download | Draft | Floor | Coverage | Report


def run_and_respond(
    request: HttpRequest, title: str, size: int, work: short_runs.Work[Result], *args: object
) -> HttpResponse:
    """Runs `work` in this request if it is short, and otherwise redirects to a job for it."""
    outcome = short_runs.run_if_short(request, size, work, *args)
    if outcome is None:
        return redirect(start_as_job(request, title, work, *args))
    return respond_with(request, outcome)


def start_as_job(
    request: HttpRequest, title: str, work: short_runs.Work[object], *args: object
) -> Job:
    then = reverse("workbench:result", args=["JOB"]).replace("JOB", "{job}")
    return start_job(current_user(request), title, work, *args, then=then)


def respond_with(request: HttpRequest, outcome: Result) -> HttpResponse:
    match outcome:
        case Download(filename, content_type, text):
            response = HttpResponse(text, f"{content_type}; charset=utf-8")
            response["Content-Disposition"] = content_disposition_header(True, filename) or ""
            return response
        case Draft():
            return editor_page(request, outcome)
        case Floor(url):
            return redirect(url)
        case Coverage():
            return render(request, "workbench/coverage.html", {"coverage": outcome})
        case Report():
            return render(request, "workbench/report.html", {"report": outcome})


def editor_page(
    request: HttpRequest, draft: Draft, saved: int | None = None, problem: str = ""
) -> HttpResponse:
    context = {
        "draft": draft,
        "saved": saved,
        "problem": problem,
        "words": help_for(in_a_file=True),
    }
    context["csrf_cookie"] = settings.CSRF_COOKIE_NAME
    return render(request, "workbench/editor.html", context, status=400 if problem else 200)


@require_safe
def result(request: HttpRequest, job: str) -> HttpResponse:
    """The page that a finished job redirects to."""
    outcome = job_result(current_user(request), job)
    wants_file = "file" in request.GET or "X-Download" in request.headers
    if isinstance(outcome, Download) and not wants_file:
        # Going straight to a file would leave the browser on the job's progress page.
        return render(request, "workbench/ready.html", {"download": outcome})
    return respond_with(request, outcome)
