"""The pages of a path, of its assessment, and of the record that a sitting leaves."""

from collections import Counter

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from exchange.model.catalogue import TOPICS
from exchange.model.parameters import PARAMETERS
from webui.course import assessment, library, paths
from webui.course.models import Sitting
from webui.course.player import new_random
from webui.course.progress import own_progress
from webui.errors import BadInput, Gone
from webui.rooms.access import current_user, name_of, visitor
from webui.rooms.models import Seat

_GUEST = "Guest"


@require_safe
def path_page(request: HttpRequest, key: str) -> HttpResponse:
    path, mine = paths.find(key), own_progress(request.user.pk)
    numbers = {key: number for number, key in enumerate(library.course(), 1)}
    sittings = Sitting.objects.filter(user_id=request.user.pk or 0, path=key).defer("paper")
    context = {
        "path": path,
        "listed": [
            {"key": key, "number": numbers[key], "lesson": lesson, "progress": mine[key]}
            for key, lesson in path.lessons.items()
        ],
        "drills": [(key, each, mine[key]) for key, each in path.generators.items()],
        "sittings": sittings.exclude(finished=None).order_by("-started"),
        "open": sittings.filter(finished=None).first(),
        "questions": assessment.QUESTIONS,
        "pass_mark": assessment.PASS_MARK,
        "nameless": getattr(request.user, "first_name", _GUEST) == _GUEST,
    }
    return render(request, "course/path.html", context)


@require_POST
@visitor
def begin(request: HttpRequest, key: str) -> HttpResponse:
    user = current_user(request)
    typed = " ".join(request.POST.get("name", "").replace("\0", "").split())[:100]
    name = typed if typed and user.first_name == _GUEST else name_of(user)
    sitting = assessment.begin(user, paths.find(key), name, new_random())
    return redirect("course:sitting", sitting.pk)


def _visible_sitting(request: HttpRequest, code: str) -> Sitting:
    """A person's own sitting, or a finished one of someone in a class that they instruct."""
    user, sitting = current_user(request), Sitting.objects.filter(pk=code).first()
    if sitting and sitting.user_id == user.pk:
        return sitting
    rooms = Seat.objects.filter(user=user, role="instructor", room__kind="shared").values("room")
    if sitting and sitting.finished and Seat.objects.filter(user=sitting.user, room__in=rooms):
        return sitting
    raise Gone("There is no such assessment, or it is not yours to see.")


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def sitting_page(request: HttpRequest, code: str) -> HttpResponse:
    sitting, problem, typed = _visible_sitting(request, code), "", ""
    if request.method == "POST":
        number, typed = request.POST.get("number", ""), request.POST.get("answer", "")[:100]
        try:
            place = int(number[:3]) - 1 if number.isdecimal() else -1
            assessment.answer(sitting, place, typed, request.POST.get("rule", ""))
            return redirect("course:sitting", code)
        except BadInput as error:
            problem = str(error)
    if sitting.finished:
        return _record(request, sitting)
    item = assessment.paper_of(sitting)[sitting.answered]
    context = {
        "path": paths.find(sitting.path),
        "number": sitting.answered + 1,
        "out_of": sitting.out_of,
        **{name: getattr(item, name) for name in ("words", "prompt", "facts", "books")},
        "happened": item.happened,
        "sent": "\n".join(item.sent),
        "options": item.key.options,
        "wants_price": item.key.wants_price,
        "topics": TOPICS.items() if item.key.rules else (),
        "defaults": [
            (each.title, each.show(each.defaults["penny"])) for each in PARAMETERS.values()
        ],
        "problem": problem,
        "typed": typed,
        "typed_rule": request.POST.get("rule", ""),
    }
    return render(request, "course/sitting.html", context)


def _record(request: HttpRequest, sitting: Sitting) -> HttpResponse:
    asked: Counter[tuple[str, str]] = Counter()
    right: Counter[tuple[str, str]] = Counter()
    for item, given in zip(assessment.paper_of(sitting), sitting.answers, strict=True):
        asked[item.topic, item.title] += 1
        right[item.topic, item.title] += given["right"]
    earlier = Sitting.objects.filter(user=sitting.user, path=sitting.path)
    context = {
        "sitting": sitting,
        "path": paths.find(sitting.path),
        "number": earlier.filter(started__lte=sitting.started).count(),
        "own": sitting.user_id == request.user.pk,
        "topics": [
            (key if key in library.course() else "", title, right[key, title], asked[key, title])
            for key, title in sorted(asked, key=lambda each: (right[each] / asked[each], each[1]))
        ],
    }
    return render(request, "course/record.html", context)
