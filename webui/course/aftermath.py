"""What a settled question did to the market, and what another size or price would have done."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from msgspec.structs import replace

from exchange.explain.told import Told, tell, worth_telling
from exchange.model.commands import Command, Respond
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.language import parse_command
from exchange.scenario.lesson_lines import Span
from exchange.scenario.slots import CONTRA
from exchange.scenario.tasks.terms import Entering
from exchange.walkthrough import XRAY, Past, Sight, UnknownOrderError, Walkthrough, walk
from webui.course import exhibit
from webui.course.lesson import Lesson, Question, Step
from webui.course.marking import Marking
from webui.errors import BadInput


class Slider(NamedTuple):
    span: Span
    value: int

    @property
    def shown(self) -> str:
        return self.span.show(self.value)


class Aftermath(NamedTuple):
    order: str  # the one to walk through, if any
    walkthrough: Walkthrough | None
    books: list[tuple[exhibit.BookTable, exhibit.BookTable]]
    told: list[Told]
    figure: str  # the one that the question asks for
    slider: Slider | None


def of(lesson: Lesson, number: int, marking: Marking) -> Aftermath | None:
    """For the trainee's own work, if it passed, or else for the question's commands."""
    question = _question(lesson, number)
    own = list(map(parse_command, (*marking.sent, *marking.then)))
    return _played(lesson, number, own or question.script) if question.script else None


def dragged(lesson: Lesson, number: int, typed: str) -> Aftermath:
    question = _question(lesson, number)
    drag = question.drag
    value = next((x for x in (drag.span.values if drag else ()) if str(x) == typed), None)
    if drag is None or value is None:
        raise BadInput("That is not a value of this step’s slider.")
    change = {"price" if drag.span.is_price else "qty": value}
    commands = [
        replace(each, **change) if isinstance(each, Entering) and each.id == drag.order else each
        for each in question.script
    ]
    return _played(lesson, number, commands)


def _question(lesson: Lesson, number: int) -> Question:
    question = lesson.steps[number].question
    assert question
    return question


def _played(lesson: Lesson, number: int, commands: Sequence[Command]) -> Aftermath:
    step, question = lesson.steps[number], _question(lesson, number)
    before = lesson.before(number)
    after, events = before.copy(), []
    for command in commands:
        with suppress(ScenarioError):
            events += worth_telling(after.run(command))
    names = exhibit.instruments(before, commands, step.look.instruments if step.look else ())
    books = list(zip(exhibit.books(before, names), exhibit.books(after, names), strict=True))
    order, walkthrough = _order_to_follow(step, question, commands), None
    with suppress(UnknownOrderError):
        if order:
            sight = XRAY if step.xray else Sight(step.member, False)
            walkthrough = walk(Past.of(after.history), order, sight)
    # An older order's pictures begin before the question does, so the tables are still needed.
    pictured = walkthrough is not None and len(names) == 1 and not before.history.order(order)
    return Aftermath(
        order,
        walkthrough,
        # The tables name every owner, so a step in the member view has none.
        [pair for pair in books if step.xray and pair[0] != pair[1] and not pictured],
        [tell(event) for event in events[-30:]],
        question.answer.figure(after) if question.answer else "",
        _slider(question, commands),
    )


def _order_to_follow(step: Step, question: Question, commands: Sequence[Command]) -> str:
    """The order asked about, or the last to arrive. An earlier step's would tell that step too."""
    entered = [each for each in reversed(commands) if isinstance(each, Entering)]
    asked = question.answer.subject if question.answer else ""
    for name in (question.drag.order if question.drag else "", asked):
        if any(each.id == name for each in entered):
            return name
    if leading := [each.id for each in entered if not isinstance(each, Respond)]:
        return leading[0]
    if question.task:
        return entered[0].id if entered else ""
    if asked.removesuffix(CONTRA) in [x.id for x in step.commands if isinstance(x, Entering)]:
        return asked
    return next((each.target for each in entered if isinstance(each, Respond)), "")


def _slider(question: Question, commands: Sequence[Command]) -> Slider | None:
    if (drag := question.drag) is None:
        return None
    entered = (each for each in (*commands, *question.script) if isinstance(each, Entering))
    order = next(each for each in entered if each.id == drag.order)
    value = order.price if drag.span.is_price else order.qty
    return Slider(drag.span, drag.span.high if value is None else value)
