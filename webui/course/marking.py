"""Marks an answer against what the engine did."""

from collections.abc import Sequence

from msgspec import Struct

from exchange.explain.told import Told, tell, worth_telling
from exchange.scenario.language import parse_command
from exchange.scenario.lesson_lines import MEASURES
from exchange.scenario.tasks.judge import Judge, Verdict
from exchange.scenario.text import TextError, tidy
from exchange.scenario.words.lessons import read_figure
from webui.course.lesson import Lesson, Question
from webui.errors import BadInput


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


def mark_task(lesson: Lesson, number: int, sent: Sequence[str]) -> tuple[Marking, Verdict]:
    """Marks all that was sent for a step's task. The room itself is left as it is."""
    question = lesson.steps[number].question
    assert question and question.task
    if not sent:
        raise BadInput("Nothing has been sent yet. Do the task on the floor, and then check it.")
    verdict = Judge(lesson.before(number), question.task).verdict(list(map(parse_command, sent)))
    told = tuple(map(tell, worth_telling(verdict.events)[-30:]))
    return Marking(verdict.passed, "; ".join(sent), goals=verdict.goals, told=told), verdict
