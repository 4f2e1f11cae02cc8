"""Marks an answer against what the engine did."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import TypeVar

from msgspec import Struct
from msgspec.structs import asdict, replace

from exchange.explain.told import Told, tell, worth_telling
from exchange.model.commands import Command
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.lesson_lines import MEASURES, Claim
from exchange.scenario.slots import CONTRA
from exchange.scenario.text import TextError, tidy
from exchange.scenario.words.lessons import read_figure
from webui.course.lesson import Question
from webui.errors import BadInput
from webui.rooms.models import Seat
from webui.runtime.scene import Scene, Viewer
from webui.runtime.storage.validation import Entering
from webui.runtime.web.client import ask, perform

S = TypeVar("S", bound=Struct)


class Marking(Struct, frozen=True):
    """The result of one answer to a question."""

    right: bool
    given: str = ""
    shown: bool = False  # the trainee asked to be shown
    tried_first: bool = False  # they sent something before predicting
    goals: tuple[bool, ...] = ()
    told: tuple[Told, ...] = ()  # what came of their attempt at a task


def mark_prediction(question: Question, typed: str, *, tried_first: bool) -> Marking:
    """Marks a prediction. `typed` is a figure, or the number of a choice."""
    typed = tidy(typed)
    if question.answer is None:
        given = {str(n): claim.text for n, claim in enumerate(question.claims)}.get(typed)
        if given is None:
            raise BadInput("Choose one of the answers.")
    elif not typed:
        raise BadInput("Type your answer first.")
    else:
        try:
            given = read_figure(typed, is_price=MEASURES[question.answer.measure].is_price)
        except TextError as error:
            raise BadInput(f"{str(error)[0].upper()}{str(error)[1:]}.") from None
    return Marking(given == question.right and not tried_first, given, tried_first=tried_first)


def mark_task(seat: Seat, question: Question, start: int, sent: Sequence[str]) -> Marking:
    """Runs the task's `then` commands, and marks all that was sent after command `start`.

    The trainee's last orders stand in for those of the model solution.
    """
    if not sent:
        raise BadInput("Nothing has been sent yet. Do the task on the floor, and then check it.")
    model = [command.id for command in question.commands if isinstance(command, Entering)]
    theirs = ask(seat, _entered_ids, start)
    names = dict(zip(reversed(model), reversed(theirs), strict=False))
    for command in question.then or ():
        # The command may name an order that the trainee never sent. A goal will then say so.
        with suppress(BadInput):
            perform(seat.room, _renamed(command, names), "Lesson")
    goals, told = ask(
        seat, _check_goals, start, [_renamed(goal, names) for goal in question.claims]
    )
    return Marking(all(goals), "; ".join(sent), goals=goals, told=told)


def _renamed(line: S, names: Mapping[str, str]) -> S:
    """A copy of a command or goal, with the model solution's ids replaced by the trainee's."""

    def rename(value: object) -> object:
        if isinstance(value, str):
            bare = value.removesuffix(CONTRA)
            return names.get(bare, bare) + value[len(bare) :]
        if type(value) is tuple:
            return tuple(map(rename, value))
        return _renamed(value, names) if isinstance(value, Struct) else value

    return replace(line, **{name: rename(value) for name, value in asdict(line).items()})


def _entered_ids(scene: Scene, viewer: Viewer, start: int) -> list[str]:
    """The ids entered after command `start`. Rejected ones come first, to be matched last."""
    commands: list[Command] = [entry.command for entry in scene.history.entries(start)]
    ids = [command.id for command in commands if isinstance(command, Entering)]
    return sorted(ids, key=lambda each: scene.session.status(each).status != "rejected")


def _check_goals(
    scene: Scene, viewer: Viewer, start: int, goals: list[Claim]
) -> tuple[tuple[bool, ...], tuple[Told, ...]]:
    def met(goal: Claim) -> bool:
        try:
            return goal.holds(scene.session)
        except ScenarioError:
            return False

    events = [
        event for entry in scene.history.entries(start) for event in worth_telling(entry.events)
    ]
    return tuple(map(met, goals)), tuple(map(tell, events[-30:]))
