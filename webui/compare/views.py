"""The Compare screen: choosing what to compare, and reading the result."""

from typing import Final

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.http import require_POST, require_safe

from exchange.model.catalogue import FILING_FACTS
from exchange.scenario.runner import commands
from exchange.scenario.text import line_breaks, lines
from webui import limits
from webui.base.short_runs import run_if_short
from webui.compare import presenting, saving
from webui.compare.forms import SIDES, CompareForm, initial_for
from webui.compare.models import SavedComparison
from webui.compare.ready import ReadyComparison, comparisons
from webui.errors import Gone, OverLimit, Refusal
from webui.rooms.access import current_user, require, seat_of, visitor
from webui.rooms.models import Room, Seat
from webui.runtime.jobs import start_job
from webui.runtime.storage.journal import FORMAT
from webui.runtime.web.lifecycle import scratch_room

# A scenario this short is done sooner than a job's process would start.
_LINES_AT_ONCE: Final = 300
_MISSING: Final = "There is no such comparison, or it is of a room in which you have no seat."


def index(request: HttpRequest) -> HttpResponse:
    """The list and form. `?room=`, `?ready=`, `?like=` or a posted `scenario` fills the form in."""
    start = comparisons()["sweep"]
    initial = initial_for(start.variants) | {"scenario": start.text.strip()}
    if "ready" in request.GET:
        start = _ready(request.GET["ready"])
        initial = initial_for(start.variants) | {"scenario": start.text.strip()}
    elif "like" in request.GET:
        like = _saved(request, request.GET["like"])
        source = {"room": like.room_id} if like.room_id else {"scenario": like.scenario}
        initial = initial_for(like.variants) | source
    elif "room" in request.GET:
        _require_xray(request, request.GET["room"])
        initial |= {"room": request.GET["room"]}
    elif "scenario" in request.POST:
        initial |= {"scenario": request.POST["scenario"]}
    form = CompareForm(_rooms(request), initial=initial)
    return _page(request, form, form_first=bool(request.GET or request.POST))


@require_POST
@visitor
def new(request: HttpRequest) -> HttpResponse:
    user, status = current_user(request), 400
    form = CompareForm(_rooms(request), request.POST, request.FILES)
    if form.is_valid():
        data = form.cleaned_data
        room_id = data["room"] or None
        what = (user.pk, data["title"], "" if room_id else data["scenario"], room_id, form.variants)
        try:
            if user.comparisons.count() >= limits.COMPARISONS_PER_PERSON:
                most = limits.COMPARISONS_PER_PERSON
                raise OverLimit(f"You have {most} comparisons, which is the limit. Delete one.")
            url = None
            if not room_id and (size := line_breaks(data["scenario"])) < _LINES_AT_ONCE:
                url = run_if_short(request, size, saving.compare_and_save, *what)
            return redirect(
                url or start_job(user, "Comparing the two sides", saving.compare_and_save, *what)
            )
        except Refusal as refusal:
            form.add_error(None if room_id else "scenario", str(refusal))
            status = refusal.status
    return _page(request, form, form_first=True, status=status)


@require_safe
def ready(request: HttpRequest, slug: str, *, as_file: bool = False) -> HttpResponse:
    found = _ready(slug)
    about = {"title": found.title, "ready": found, "source": f"ready={slug}"}
    if as_file:
        return presenting.file(found.result, None, found.text, **about)
    return presenting.page(request, found.result, None, **about)


@require_safe
def saved(request: HttpRequest, key: str, *, as_file: bool = False) -> HttpResponse:
    found = _saved(request, key)
    if found.format < FORMAT:
        run_if_short(request, len(lines(found.scenario)), saving.recheck, key)
        found.refresh_from_db()
    contradiction = saving.contradiction_of(found)
    result = contradiction.result if contradiction else saving.result_of(found)
    about = {"title": found.title, "saved": found, "source": f"like={key}"}
    about["unchecked"] = found.format < FORMAT
    if as_file:
        return presenting.file(result, contradiction, found.scenario, **about)
    return presenting.page(request, result, contradiction, **about)


@require_POST
@visitor
def recheck(request: HttpRequest, key: str) -> HttpResponse:
    """Checks a long comparison against the corrected rules, as a job."""
    found = _saved(request, key)
    title = f"Checking “{found.title}” against the corrected rules"
    return redirect(start_job(current_user(request), title, saving.recheck, key))


@require_safe
def download(request: HttpRequest, key: str) -> HttpResponse:
    found = _saved(request, key)
    name = f"{slugify(found.title)[:60] or 'comparison'}.scn"
    headers = {"Content-Disposition": content_disposition_header(True, name) or ""}
    return HttpResponse(found.scenario, "text/plain; charset=utf-8", headers=headers)


@require_POST
def delete(request: HttpRequest, key: str) -> HttpResponse:
    if not SavedComparison.objects.filter(pk=key, owner=current_user(request)).delete()[0]:
        raise Gone("You have no such comparison.")
    return redirect("compare:index")


@require_POST
@visitor
def open_side(request: HttpRequest) -> HttpResponse:
    """Opens one side, as it stood after a given line, on the floor of a scratch room."""
    if "ready" in request.GET:
        found = _ready(request.GET["ready"])
        scenario, variants = found.text, found.variants
    else:
        like = _saved(request, request.GET.get("like", ""))
        scenario, variants = like.scenario, like.variants
    side, _, line = request.POST.get("at", "").partition(" ")
    if side not in SIDES or not (line.isdecimal() and len(line) < 10):
        raise Gone("The comparison has no such side or line.")
    variant = variants[SIDES.index(side)]
    script = variant.script(commands("\n".join(lines(scenario)[: int(line)])))
    name = f"Compare: the {side} side after line {line}"
    return redirect(scratch_room(current_user(request), name, script).room)


def _page(
    request: HttpRequest, form: CompareForm, *, form_first: bool, status: int = 200
) -> HttpResponse:
    shipped = comparisons().values()
    groups = [
        (f"{facts.name}: {facts.subject}", [each for each in shipped if each.filing == name])
        for name, facts in FILING_FACTS.items()
    ]
    groups.append(("Parameters", [each for each in shipped if not each.filing]))
    own = SavedComparison.objects.filter(owner=request.user.pk).only("title", "created")
    context = {"form": form, "form_first": form_first, "groups": groups}
    return render(
        request, "compare/index.html", context | {"own": own.order_by("-created")}, status=status
    )


def _rooms(request: HttpRequest) -> list[Room]:
    if not isinstance(request.user, User):
        return []
    seats = Seat.objects.select_related("room").filter(user=request.user).order_by("-pk")
    return [seat.room for seat in seats if seat.xray]


def _ready(slug: str) -> ReadyComparison:
    if slug not in comparisons():
        raise Gone("There is no such ready comparison.")
    return comparisons()[slug]


def _saved(request: HttpRequest, key: str) -> SavedComparison:
    found = SavedComparison.objects.filter(pk=key).defer("scenario").first()
    if found is None:
        raise Gone(_MISSING)
    if found.room_id:
        _require_xray(request, found.room_id)
    return found


def _require_xray(request: HttpRequest, room_id: str) -> None:
    seat = seat_of(request.user, room_id)
    if seat is None:
        raise Gone(_MISSING)
    require(seat, xray=True)
