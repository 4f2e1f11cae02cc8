"""Parses a lesson's file and plays it in the engine, reporting the line of any error."""

from functools import lru_cache
from typing import Final

from exchange.bots import HOME_MEMBER
from exchange.explain.told import tell, worth_telling
from exchange.model.commands import Command
from exchange.scenario.grammar import Expectation, Line, ScenarioError
from exchange.scenario.lesson_lines import Answer, Claim, Look, Text, Then, View, You
from exchange.scenario.runner import read
from exchange.scenario.session import Session
from exchange.scenario.text import lines
from webui import limits
from webui.course.lesson import Lesson, Question, Step
from webui.errors import Refusal
from webui.runtime import rights
from webui.runtime.messages import Person
from webui.runtime.storage import validation

LONGEST_HEADING: Final = 80


@lru_cache(maxsize=256)
def read_lesson(source: str) -> Lesson:
    """Parses a lesson. Raises `ScenarioError`, also if the engine contradicts an answer."""
    if len(source) > limits.LESSON_CHARACTERS or len(lines(source)) > limits.LESSON_LINES:
        raise ScenarioError(
            f"a lesson has at most {limits.LESSON_LINES:,} lines and "
            f"{limits.LESSON_CHARACTERS:,} characters"
        )
    reader = _Reader(Lesson(source))
    for number, line in read(source):
        try:
            reader.take(number, line)
        except ScenarioError as error:
            raise ScenarioError(error.cause, error.line or number) from None
        except Refusal as refusal:
            raise ScenarioError(str(refusal), number) from None
    reader.end_step()
    if not reader.lesson.title:
        raise ScenarioError("the title is missing: begin with a line such as `lesson Halts`")
    if not reader.lesson.steps:
        raise ScenarioError("a lesson needs at least one `step`")
    return reader.lesson


class _Reader:
    def __init__(self, lesson: Lesson) -> None:
        self.lesson = lesson
        self._session = Session()
        self._member, self._xray = HOME_MEMBER, True

    def take(self, number: int, line: Line) -> None:
        self._session.verify(line)
        step = self.lesson.steps[-1] if self.lesson.steps else None
        match line:
            case Text("lesson" | "unit" | "step", text) if len(text) > LONGEST_HEADING:
                raise ScenarioError(f"a heading has at most {LONGEST_HEADING} characters")
            case Text("lesson" | "unit" | "about" as kind, text):
                name = "title" if kind == "lesson" else kind
                if getattr(self.lesson, name):
                    raise ScenarioError(f"`{kind}` is given twice")
                setattr(self.lesson, name, text)
            case Text("step", heading):
                self.end_step()
                if any(heading == each.heading for each in self.lesson.steps):
                    raise ScenarioError("an earlier step has the same heading")
                self.lesson.steps.append(Step(heading, number, self._member, self._xray))
            case Command():
                self._play(line, step)
            case Answer() | Claim():
                self._mark(line, _question_of(step))
            case Expectation():
                self._expect(line)
            case Text("hint" | "explain" as kind, text):
                question = _question_of(step)
                if kind == "hint" and question.kind != "task":
                    raise ScenarioError("a `hint` belongs to a `task`")
                (question.hints if kind == "hint" else question.explanation).append(text)
            case Then():
                question = _question_of(step)
                if question.kind != "task" or question.then is not None:
                    raise ScenarioError("`then` comes once, after a task's model solution")
                question.then = []
            case _:
                self._take_introduction(line, step)

    def _take_introduction(self, line: Line, step: Step | None) -> None:
        if step and step.question:
            raise ScenarioError("this comes before the question; use `explain`, or a new `step`")
        if isinstance(line, You | View):
            self._member = line.member if isinstance(line, You) else self._member
            self._xray = line.xray if isinstance(line, View) else self._xray
            if step:
                step.member, step.xray = self._member, self._xray
            return
        if step is None:
            raise ScenarioError("start a `step` first")
        match line:
            case Look():
                step.look = line
            case Text("say", text):
                step.words.append(text)
            case Text("predict" | "task" as kind, prompt):
                step.question = Question(kind, prompt)

    def _play(self, command: Command, step: Step | None) -> None:
        question = step.question if step else None
        if step is None:
            into = self.lesson.set_up
        elif question is None:
            into = step.commands
        elif question.answer or question.claims:
            raise ScenarioError("the question has been marked; start a new `step` for this")
        elif question.then is None:
            into = question.commands
            if question.kind == "task":
                self._check_permitted(command, step.member)
        else:
            into = question.then
        if not self.lesson.set_up and step:
            raise ScenarioError("set the market up before the first `step`, as by `setup standard`")
        validation.check_limits(command, self._session)
        events = self._session.run(command)
        into.append(command)
        self.lesson.cited.update(event.rule for event in events)
        if question:
            question.told += map(tell, worth_telling(events))

    def _check_permitted(self, command: Command, member: str) -> None:
        trainee = Person(0, "", "trainee", member)
        try:
            rights.check(trainee, command, self._session.market, xray=True)
        except Refusal:
            raise ScenarioError(
                f"the trainee, as {member}, could not send this; put it after `then`, "
                "or name another member with `you`"
            ) from None

    def _expect(self, expectation: Expectation) -> None:
        if not (check := self._session.check(expectation)).met:
            raise ScenarioError(f"the engine disagrees: {check}")

    def _mark(self, line: Answer | Claim, question: Question) -> None:
        is_goal = isinstance(line, Claim) and line.verdict == "goal"
        if is_goal != (question.kind == "task"):
            raise ScenarioError("a task has `goal`s; a prediction an `answer`, or choices")
        if question.answer or (isinstance(line, Answer) and question.claims):
            raise ScenarioError("a prediction has one `answer`, or else choices")
        self._expect(line)
        if isinstance(line, Answer):
            question.answer, question.right = line, line.figure(self._session)
            return
        if any(line.text == each.text for each in question.claims):
            raise ScenarioError("those words are given twice")
        question.claims.append(line)
        if not is_goal and line.holds(self._session):
            if question.right:
                raise ScenarioError("only one choice can be right")
            question.right = line.text

    def end_step(self) -> None:
        if self.lesson.steps and (fault := _what_is_missing(self.lesson.steps[-1])):
            raise ScenarioError(fault, self.lesson.steps[-1].line)


def _question_of(step: Step | None) -> Question:
    if step is None or step.question is None:
        raise ScenarioError("ask a question first, with `predict` or `task`")
    return step.question


def _what_is_missing(step: Step) -> str:
    question = step.question
    if question is None:
        return "" if step.words else "this step says nothing; add a `say` or a question"
    if question.kind == "task":
        whole = question.commands and question.claims
        return "" if whole else "this step's task needs a model solution and a `goal`"
    if question.answer or (question.right and len(question.claims) > 1):
        return ""
    return "this step's question needs an `answer`, or one `right` choice and a `wrong` one"
