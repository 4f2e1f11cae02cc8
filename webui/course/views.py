"""The course's pages, and starting a lesson or a drill."""

from collections import defaultdict

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from exchange.model.catalogue import RULES
from webui.course import library, player
from webui.course.drills import DRILLS
from webui.course.progress import ProgressSummary, progress_summaries
from webui.course.prose import rules_in
from webui.rooms.access import current_user, visitor


def _own_progress(request: HttpRequest) -> defaultdict[str, ProgressSummary]:
    found = progress_summaries([request.user.pk or 0])
    return defaultdict(ProgressSummary, {lesson: summary for (_, lesson), summary in found.items()})


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    mine = _own_progress(request)
    listed = [
        {"key": key, "number": number, "lesson": lesson, "progress": mine[key]}
        for number, (key, lesson) in enumerate(library.course().items(), 1)
    ]
    unfinished = [key for key in library.course() if mine[key].status != "finished"]
    begun = [(touched, key) for key in unfinished if (touched := mine[key].touched)]
    following = max(begun)[1] if begun else next(iter(unfinished), None)
    context = {
        "listed": listed,
        "finished": len(listed) - len(unfinished),
        "following": next((each for each in listed if each["key"] == following), None),
        "written": [(own, mine[own.key]) for own in library.written_for(request.user)],
        "drills": [(key, drill, mine[key]) for key, drill in DRILLS.items()],
    }
    return render(request, "course/index.html", context)


@require_safe
def lesson_page(request: HttpRequest, key: str) -> HttpResponse:
    """A lesson's own page. Fetching it starts nothing, so it is safe to link to."""
    lesson = library.find(request.user, key)
    context = {
        "key": key,
        "lesson": lesson,
        "progress": _own_progress(request)[key],
        "rules": [RULES[each] for each in rules_in(lesson.source)],
    }
    return render(request, "course/lesson.html", context)


@require_POST
@visitor
def start(request: HttpRequest, key: str) -> HttpResponse:
    user = current_user(request)
    lesson = player.new_drill_round(key) if key in DRILLS else library.find(user, key)
    return redirect(player.begin(user, key, lesson, again="again" in request.POST).room)
