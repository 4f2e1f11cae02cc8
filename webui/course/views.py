"""The course's pages, and starting a lesson, a drill or a review."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from exchange.model.catalogue import RULES
from webui.course import library, player, review
from webui.course.cases import CASES
from webui.course.drills import DRILLS
from webui.course.models import Sitting
from webui.course.paths import PATHS
from webui.course.progress import own_progress
from webui.course.prose import rules_in
from webui.errors import BadInput
from webui.rooms.access import current_user, visitor


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    mine = own_progress(request.user.pk)
    listed = [
        {"key": key, "number": number, "lesson": lesson, "progress": mine[key]}
        for number, (key, lesson) in enumerate(library.course().items(), 1)
    ]
    unfinished = [key for key in library.course() if mine[key].status != "finished"]
    begun = [(touched, key) for key in unfinished if (touched := mine[key].touched)]
    following = max(begun)[1] if begun else next(iter(unfinished), None)
    sittings = Sitting.objects.filter(user_id=request.user.pk or 0).defer("paper", "answers")
    passes = {each.path: each for each in sittings.order_by("started") if each.passed}
    context = {
        "listed": listed,
        "seen": len(listed) - len(unfinished),
        "mastered": sum(mine[key].mastered for key in library.course()),
        "all_mastered": all(mine[key].mastered for key in library.course()),
        "to_review": sum(len(each.to_review) for each in mine.values()),
        "following": next((each for each in listed if each["key"] == following), None),
        "paths": [
            (path, sum(mine[each].mastered for each in path.lessons), passes.get(key))
            for key, path in PATHS.items()
        ],
        "written": [(own, mine[own.key]) for own in library.written_for(request.user)],
        "drills": [(key, each, mine[key]) for key, each in DRILLS.items()],
        "cases": [(key, each, mine[key]) for key, each in CASES.items()],
    }
    return render(request, "course/index.html", context)


@require_safe
def lesson_page(request: HttpRequest, key: str) -> HttpResponse:
    """A lesson's own page. Fetching it starts nothing, so it is safe to link to."""
    source = library.source_of(request.user, key)
    context: dict[str, object] = {
        "key": key,
        "progress": own_progress(request.user.pk)[key],
        "rules": [RULES[each] for each in rules_in(source)],
    }
    try:
        context["lesson"] = library.find(request.user, key)
    except BadInput as error:
        own = next(each for each in library.written_for(request.user) if each.key == key)

        context |= {"lesson": own, "broken": error}
    return render(request, "course/lesson.html", context)


@require_POST
@visitor
def start(request: HttpRequest, key: str) -> HttpResponse:
    user = current_user(request)
    if generator := library.GENERATORS.get(key):
        lesson = generator.round(player.new_random())
    else:
        try:
            lesson = library.find(user, key)
        except BadInput:
            return redirect("course:lesson", key)
    return redirect(player.begin(user, key, lesson, again="again" in request.POST).room)


@require_POST
@visitor
def start_review(request: HttpRequest) -> HttpResponse:
    if seat := review.begin(current_user(request), request.POST.get("lesson", "")):
        return redirect(seat.room)
    messages.success(request, "You have nothing left to review.")
    return redirect("course:index")
