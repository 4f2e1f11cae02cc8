"""The lesson's card on the floor, and its buttons."""

from collections.abc import Callable
from contextlib import suppress

from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST, require_safe

from exchange.model.catalogue import TOPICS
from exchange.scenario.language import write
from webui.course import aftermath, library, panels_shown, review
from webui.course.costly import within_budget
from webui.course.lesson import Question, Step
from webui.course.marking import Marking
from webui.course.models import Run
from webui.course.paths import PATHS
from webui.course.player import Player
from webui.course.progress import own_progress
from webui.errors import BadInput, Gone, OverLimit, Refusal
from webui.rooms.access import seated
from webui.rooms.models import Room, Seat

Context = dict[str, object]


def _question_context(player: Player, question: Question) -> Context:
    """All that the browser is told of a question before it is answered."""
    context: Context = {
        "kind": question.kind,
        "prompt": question.prompt,
        "unscored": question.unscored,
    }
    if question.task:
        return context | {"goals": [(goal.text, None) for goal in question.claims]}
    key = player.key
    topics = TOPICS.items() if key.rules else ()
    return context | {"options": key.options, "wants_price": key.wants_price, "topics": topics}


def _result_context(player: Player, question: Question, marking: Marking) -> Context:
    """What the browser is told of a question once it has been marked."""
    context: Context = {"marking": marking, "second_try": player.run.missed}
    if marking.goals:
        context["goals"] = list(zip((x.text for x in question.claims), marking.goals, strict=False))
    if not player.settled:
        return context | {"hints": question.hints, "attempt": marking.told if marking.then else ()}
    # The lesson goes on without its picture.
    with suppress(OverLimit), within_budget("The picture"):
        context["after"] = aftermath.of(player.lesson, player.run.step, marking)
    solution = question.commands if question.task and marking.shown else ()
    return context | {
        "right_answer": question.right,
        "right_rules": question.rules[:1],
        # Fresh numbers have no explanation of their own, so the method stands in for one.
        "hints": () if question.explanation else question.hints,
        "explanation": question.explanation,
        "solution": "\n".join(map(write, solution)),
    }


def _step_context(player: Player, step: Step) -> Context:
    strategies = player.lesson.strategies
    named = step.look.instruments if step.look else ()
    context: Context = {
        "heading": step.heading,
        "words": step.words,
        "picture": step.picture,
        "staff": step.staff,
        "xray": step.xray,
        "panel": step.look.panel if step.look else "",
        "series": next((name for name in named if name not in strategies), ""),
        "strategy": next((name for name in named if name in strategies), ""),
    }
    if step.question:
        context |= _question_context(player, step.question)
        if marking := player.marking:
            context |= _result_context(player, step.question, marking)
    return context


def _ending_context(player: Player) -> Context:
    lesson, key = player.lesson, player.run.lesson
    progress = own_progress(player.seat.user_id)[key]
    missed = {question for _, question in progress.to_review}
    following = library.next_key(key)
    # Each path goes on to its own next lesson, or else to its assessment.
    later = list(library.course())[list(library.course()).index(key) + 1 :] if following else []
    onward = [
        (path, next(((k, each.title) for k, each in path.lessons.items() if k in later), None))
        for path in PATHS.values()
        if key in path.lessons and following not in path.lessons
    ]
    return {
        "progress": progress,
        "takeaways": lesson.takeaways,
        "missed": [step.heading for step in lesson.questions if step.id in missed],
        "next": following and (following, library.course()[following].title),
        "onward": onward,
    }


def _class_room(seat: Seat) -> Room | None:
    """The class that this person last joined, to go back to."""
    rooms = Room.objects.filter(kind="shared", archived=False, seats__user=seat.user)
    return rooms.order_by("-seats__pk").first()


def card_context(player: Player) -> Context:
    """The template context of the lesson's card at the current step."""
    run, seat = player.run, player.seat
    context: Context = {
        "room": seat.room,
        "role": seat.role,
        "class_room": _class_room(seat),
        "key": run.origin or run.lesson,
        "is_review": player.is_review,
    }
    try:
        lesson, step = player.lesson, player.step
    except BadInput as error:
        return context | {"title": seat.room.name, "broken": str(error)}
    context |= {
        "title": lesson.title,
        "spreads": lesson.has_spreads,
        "turn": run.turn,
        "number": min(run.step + 1, len(lesson.steps)),
        "steps": len(lesson.steps),
        "settled": player.settled,
        "may_go_on": player.may_go_on,
        "hidden": panels_shown.hidden(
            run.origin or run.lesson, lesson, run.step, asking=not player.settled
        ),
    }
    if player.is_drill:
        progress = own_progress(seat.user_id)[run.lesson]
        context |= {"drill": library.GENERATORS[run.lesson], "progress": progress}
    elif player.is_review:
        context["waiting"] = len(review.queue(seat.user_id))
    return context | (_step_context(player, step) if step else _ending_context(player))


def _make_move(player: Player, move: str, typed: str, rule: str) -> None:
    moves: dict[str, Callable[[], None]] = {
        "next": player.forward,
        "back": player.back,
        "again": player.try_again,
        "show": player.show,
        "answer": lambda: player.answer(typed, rule),
    }
    if move not in moves:
        raise BadInput("That is not a move in a lesson.")
    moves[move]()


def _run_in(seat: Seat) -> Run:
    if (run := Run.objects.filter(room=seat.room).first()) is None:
        raise Gone("No lesson is playing in this room.")
    return run


@seated("trainee")
@require_POST
def move(request: HttpRequest, seat: Seat) -> HttpResponse:
    """Handles one of the card's buttons, and renders the card again."""
    runs = Run.objects.filter(room=seat.room)
    turn, typed, problem = request.POST.get("turn", ""), request.POST.get("answer", "")[:100], ""
    rule = request.POST.get("rule", "")
    # A second click, or another tab, names a turn that has been taken, and only gets the card.
    fresh = turn.isdecimal() and runs.filter(turn=int(turn[:9])).update(turn=F("turn") + 1)
    run = _run_in(seat)
    try:
        if fresh:
            _make_move(Player(seat, run), request.POST.get("move", "answer"), typed, rule)
    except Refusal as refusal:
        problem = str(refusal)
        run.refresh_from_db()
    context = card_context(Player(seat, run)) | {"problem": problem}
    if problem or (context.get("kind") == "case" and not context["settled"] and run.missed):
        context |= {"typed": typed, "typed_rule": rule}
    return render(request, "course/step.html", context)


@seated("trainee")
@require_safe
def what_if(request: HttpRequest, seat: Seat) -> HttpResponse:
    """The settled question's outcome, with the slider's size or price."""
    player = Player(seat, _run_in(seat))
    if not player.settled or player.marking is None:
        raise BadInput("Answer the question first.")
    with within_budget("Working that value out"):
        after = aftermath.dragged(player.lesson, player.run.step, request.GET.get("value", ""))
    return render(request, "course/outcome.html", {"after": after})
