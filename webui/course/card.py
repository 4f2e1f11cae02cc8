"""The lesson's card on the floor, and its buttons."""

from collections.abc import Callable

from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from exchange.scenario.language import write
from exchange.scenario.lesson_lines import MEASURES
from webui.course import library
from webui.course.lesson import Question
from webui.course.marking import Marking
from webui.course.models import Run
from webui.course.player import Player
from webui.course.progress import score
from webui.errors import BadInput, Gone, Refusal
from webui.rooms.access import seated
from webui.rooms.models import Room, Seat


def _question_context(question: Question) -> dict[str, object]:
    """All that the browser is told of a question before it is answered."""
    return {
        "kind": question.kind,
        "prompt": question.prompt,
        "claims": [claim.text for claim in question.claims],
        "wants_price": bool(question.answer and MEASURES[question.answer.measure].is_price),
    }


def _result_context(question: Question, marking: Marking, *, settled: bool) -> dict[str, object]:
    """What the browser is told of a question once it has been marked."""
    own_attempt = question.kind == "task" and not marking.shown
    solution = question.commands if question.kind == "task" and marking.shown else ()
    return {
        "marking": marking,
        "right_answer": question.right,
        "goals": list(zip((claim.text for claim in question.claims), marking.goals, strict=False)),
        "told": marking.told if own_attempt else question.told,
        "hints": () if marking.right else question.hints,
        "explanation": question.explanation if settled else (),
        "solution": "\n".join(map(write, solution)),
    }


def _class_room(seat: Seat) -> Room | None:
    """The class that this person last joined, to go back to."""
    rooms = Room.objects.filter(kind="shared", archived=False, seats__user=seat.user)
    return rooms.order_by("-seats__pk").first()


def card_context(player: Player) -> dict[str, object]:
    """The template context of the lesson's card at the current step."""
    lesson, step, run = player.lesson, player.step, player.run
    context: dict[str, object] = {
        "room": player.seat.room,
        "class_room": _class_room(player.seat),
        "title": lesson.title,
        "spreads": lesson.has_spreads,
        "key": run.lesson,
        "turn": run.turn,
        "number": min(run.step + 1, len(lesson.steps)),
        "steps": len(lesson.steps),
        "is_drill": player.is_drill,
        "settled": player.settled,
        "may_go_on": player.may_go_on,
    }
    if step is None or player.is_drill:
        context["score"] = score(player.seat.user, run.lesson)
    if step is None:
        following = library.next_key(run.lesson)
        return context | {"next": following and (following, library.course()[following].title)}
    strategies = lesson.strategies
    named = step.look.instruments if step.look else ()
    context |= {
        "heading": step.heading,
        "words": step.words,
        "panel": step.look.panel if step.look else "",
        "series": next((name for name in named if name not in strategies), ""),
        "strategy": next((name for name in named if name in strategies), ""),
    }
    if step.question:
        context |= _question_context(step.question)
        if marking := player.marking:
            context |= _result_context(step.question, marking, settled=player.settled)
    return context


def _make_move(player: Player, move: str, typed: str) -> None:
    moves: dict[str, Callable[[], None]] = {
        "next": player.forward,
        "back": player.back,
        "again": player.try_again,
        "show": player.show,
        "answer": lambda: player.answer(typed),
    }
    if move not in moves:
        raise BadInput("That is not a move in a lesson.")
    moves[move]()


@seated("trainee")
@require_POST
def move(request: HttpRequest, seat: Seat) -> HttpResponse:
    """Handles one of the card's buttons, and renders the card again."""
    runs = Run.objects.filter(room=seat.room)
    turn, typed, problem = request.POST.get("turn", ""), request.POST.get("answer", "")[:100], ""
    # A second click, or another tab, names a turn that has been taken, and only gets the card.
    fresh = turn.isdecimal() and runs.filter(turn=int(turn[:9])).update(turn=F("turn") + 1)
    if (run := runs.first()) is None:
        raise Gone("No lesson is playing in this room.")
    try:
        if fresh:
            _make_move(Player(seat, run), request.POST.get("move", "answer"), typed)
    except Refusal as refusal:
        problem = str(refusal)
        run.refresh_from_db()
    context = card_context(Player(seat, run)) | {
        "problem": problem,
        "typed": typed if problem else "",
    }
    return render(request, "course/step.html", context)
