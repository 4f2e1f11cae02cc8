"""Shows what a run produced, whether it came at once or from a job."""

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

Product = Download | Draft | Floor | Coverage | Report


def produce(
    request: HttpRequest, title: str, size: int, work: short_runs.Work[Product], *args: object
) -> HttpResponse:
    product = short_runs.run_if_short(request, size, work, *args)
    if product is None:
        return redirect(as_job(request, title, work, *args))
    return present(request, product)


def as_job(request: HttpRequest, title: str, work: short_runs.Work[object], *args: object) -> Job:
    then = reverse("workbench:result", args=["JOB"]).replace("JOB", "{job}")
    return start_job(current_user(request), title, work, *args, then=then)


def present(request: HttpRequest, product: Product) -> HttpResponse:
    match product:
        case Download(filename, content_type, text):
            response = HttpResponse(text, f"{content_type}; charset=utf-8")
            response["Content-Disposition"] = content_disposition_header(True, filename) or ""
            return response
        case Draft():
            return editor_page(request, product)
        case Floor(url):
            return redirect(url)
        case Coverage():
            return render(request, "workbench/coverage.html", {"coverage": product})
        case Report():
            return render(request, "workbench/report.html", {"report": product})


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
    product = job_result(current_user(request), job)
    if isinstance(product, Download) and "file" not in request.GET:
        # Going straight to a file would leave the browser on the page of progress.
        return render(request, "workbench/ready.html", {"download": product})
    return present(request, product)
