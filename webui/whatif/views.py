"""The what-if page, its two parts, and what can be opened or saved from it. All need X-ray."""

from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from exchange.explain.wording import capital
from exchange.model.parameters import PARAMETERS
from exchange.scenario import slots, text
from webui.base import take_home
from webui.errors import BadInput, Gone
from webui.rooms.access import seated
from webui.rooms.models import Seat
from webui.runtime.web.client import ask
from webui.walkthrough import pages
from webui.whatif import work
from webui.whatif.cases import Case, find_case, recent_orders
from webui.whatif.forms import Question, QuestionForm, scope_named
from webui.whatif.runs import answer


def _form(request: HttpRequest, seat: Seat, order: str) -> tuple[Case, QuestionForm]:
    try:
        at = text.quantity(request.GET["at"], least=0) if request.GET.get("at") else None
    except text.TextError as error:
        raise BadInput(f"The command to stop at: {error}.") from None
    case = ask(seat, find_case, order, at)
    return case, QuestionForm(request.GET, case.command)


def _asked(request: HttpRequest, seat: Seat, order: str) -> tuple[Case, Question]:
    case, form = _form(request, seat, order)
    if not form.is_valid():
        raise BadInput(form.problems())
    return case, form.question()


def _links(request: HttpRequest, seat: Seat, case: Case) -> work.Context:
    def address(route: str, query: str = request.GET.urlencode()) -> str:
        return f"{reverse(route, args=[case.room, case.order])}?{query}"

    at = urlencode({"at": case.last} if request.GET.get("at") else {})
    return {
        "walk_as_sent": address("walkthrough:order", at),
        "walk": address("whatif:walk"),
        "scenario": address("whatif:scenario"),
        "boundaries": address("whatif:boundaries"),
        "far": bool(request.GET.get("far")),
        "set": reverse("parameters:set", args=[case.room]) if seat.instructs else "",
    }


@require_safe
@seated(xray=True)
def order_page(request: HttpRequest, seat: Seat, order: str) -> HttpResponse:
    case, form = _form(request, seat, order)
    links = _links(request, seat, case)
    try:
        if not form.is_valid():
            raise BadInput(form.problems())
        opening, problem = answer(request, work.opening, case, form.question(), links), ""
    except BadInput as refusal:
        # The page still opens, on the order as it was sent and with the form as it was typed.
        plain = QuestionForm(QueryDict(), case.command)
        plain.is_valid()
        opening = answer(request, work.opening, case, plain.question(), links)
        problem = str(refusal)
    for field in form.parameters():
        field.field.widget.attrs["placeholder"] = opening.in_force[field.name]
    context = {"case": case, "form": form, "opening": opening, "problem": problem}
    return render(request, "whatif/page.html", context | links, status=400 if problem else 200)


@require_safe
@seated(xray=True)
def sides(request: HttpRequest, seat: Seat, order: str) -> HttpResponse:
    case, question = _asked(request, seat, order)
    return HttpResponse(
        answer(request, work.opening, case, question, _links(request, seat, case)).sides
    )


@require_safe
@seated(xray=True)
def sweep(request: HttpRequest, seat: Seat, order: str) -> HttpResponse:
    case, question = _asked(request, seat, order)
    links = _links(request, seat, case)
    return HttpResponse(answer(request, work.sweep_html, case, question, links))


@require_safe
@seated(xray=True)
def walk(request: HttpRequest, seat: Seat, order: str) -> HttpResponse:
    case, question = _asked(request, seat, order)
    story, note = answer(request, work.variant_walk, case, question)
    back, file = (
        f"{reverse(route, args=[case.room, case.order])}?{request.GET.urlencode()}"
        for route in ("whatif:order", "whatif:walk_file")
    )
    return pages.page(request, story, links=[("Side by side", back)], note=note, take_home=file)


@require_safe
@seated(xray=True)
def walk_file(request: HttpRequest, seat: Seat, order: str) -> HttpResponse:
    case, question = _asked(request, seat, order)
    html = answer(request, work.walk_file, case, question)
    return take_home.download(html, f"what-if-{case.order}-walkthrough")


@require_safe
@seated(xray=True)
def page_file(request: HttpRequest, seat: Seat, order: str) -> HttpResponse:
    case, question = _asked(request, seat, order)
    html = answer(request, work.page_file, case, question)
    return take_home.download(html, f"what-if-{case.order}")


@require_safe
@seated(xray=True)
def scenario(request: HttpRequest, seat: Seat, order: str) -> HttpResponse:
    case, question = _asked(request, seat, order)
    lines = answer(request, work.variant_scenario, case, question)
    return _attachment(lines, "text/plain; charset=utf-8", f"what-if-{case.order}.scn")


@require_safe
@seated(xray=True)
def boundaries(request: HttpRequest, seat: Seat, order: str) -> HttpResponse:
    case, question = _asked(request, seat, order)
    archive = answer(request, work.boundary_scenarios, case, question)
    return _attachment(archive, "application/zip", f"boundaries-{case.order}.zip")


def _attachment(content: str | bytes, content_type: str, name: str) -> HttpResponse:
    response = HttpResponse(content, content_type)
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    return response


@require_safe
@seated(xray=True)
def choose(request: HttpRequest, seat: Seat) -> HttpResponse:
    """Offers orders to ask about, and carries on any setting that Admin wants to try on one."""
    name, value, scope, typed = (
        text.tidy(request.GET.get(key, "")) for key in ("name", "value", "scope", "order")
    )
    if name and name not in PARAMETERS:
        raise BadInput(f"There is no parameter called {text.shown(name)}.")
    try:
        scope = scope_named(scope) if scope else ""
    except text.TextError as error:
        raise BadInput(f"{capital(str(error))}.") from None
    wanted = {"vary": name, name: value, "scope": scope} if name else {}
    query = urlencode({key: each for key, each in wanted.items() if each})
    problem = ""
    if typed:
        try:
            case = ask(seat, find_case, slots.order_id(typed), None)
        except (text.TextError, Gone) as error:
            problem = capital(str(error))
        else:
            return redirect(f"{reverse('whatif:order', args=[case.room, case.order])}?{query}")
    context = {
        "parameter": PARAMETERS.get(name),
        "value": value,
        "scope": scope,
        "query": query,
        "typed": typed,
        "problem": problem,
        "groups": ask(seat, recent_orders, scope).items(),
    }
    return render(request, "whatif/choose.html", context, status=400 if problem else 200)
