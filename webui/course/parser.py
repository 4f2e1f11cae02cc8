"""Parses a lesson's file and plays it in the engine, reporting the line of any error."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Final

from exchange import budget
from exchange.bots import HOME_MEMBER
from exchange.explain.told import tell, worth_telling
from exchange.model.commands import Command
from exchange.model.events import Allocated, Event
from exchange.scenario import lesson_lines as said
from exchange.scenario.expectations import cites
from exchange.scenario.grammar import Expectation, Line, ScenarioError
from exchange.scenario.runner import read
from exchange.scenario.session import Session
from exchange.scenario.tasks.attempts import Draft, check_attempt
from exchange.scenario.text import lines
from webui import limits
from webui.course import completeness
from webui.course.lesson import Lesson, Paragraph, Question, Step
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
        except budget.OverBudget:
            cause = f"the lesson is past its budget of work, {limits.SUBMISSION_STEPS:,} steps"
            raise ScenarioError(cause, number) from None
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


def rules_of(events: Iterable[Event]) -> Iterator[str]:
    """The rules that events cite, with those of an allocation's shares."""
    for event in events:
        yield event.rule
        yield from (share.rule for share in (event.shares if isinstance(event, Allocated) else ()))


class _Reader:
    def __init__(self, lesson: Lesson) -> None:
        self.lesson = lesson
        self._session = Session()
        self._member, self._xray, self._staff = HOME_MEMBER, True, False
        self._draft: Draft | None = None

    @property
    def _step(self) -> Step:
        if not self.lesson.steps:
            raise ScenarioError("start a `step` first")
        return self.lesson.steps[-1]

    @property
    def _question(self) -> Question:
        if not self.lesson.steps or self._step.question is None:
            raise ScenarioError("ask a question first, with `predict` or `task`")
        return self._step.question

    @property
    def _asked(self) -> bool:
        return bool(self.lesson.steps and self._step.question)

    def take(self, number: int, line: Line) -> None:
        self._session.verify(line)
        match line:
            case said.Text(kind, text):
                self._take_text(number, kind, text)
            case Command():
                self._play(line)
            case said.Answer() | said.Claim():
                self._mark(line, self._question)
            case Expectation():
                self._expect(line)
            case said.Names(kind, names):
                self._take_names(kind, names)
            case said.Vary():
                self._step.varies.append(line)
            case said.Drag():
                completeness.check_drag(line, self._question)
                self._question.drag = line
            case said.Then() | said.TermList() | said.Attempt():
                self._take_for_task(number, line)
            case said.You() | said.View() | said.Staff() | said.Look():
                self._take_setting(line)
        if self._draft:
            self._draft.take(line)

    def _take_text(self, number: int, kind: said.Prose, text: str) -> None:
        lesson = self.lesson
        if kind in ("lesson", "unit", "step", "id") and len(text) > LONGEST_HEADING:
            raise ScenarioError(f"a heading has at most {LONGEST_HEADING} characters")
        match kind:
            case "id" if lesson.steps:
                self._step.id = text
            case "lesson" | "unit" | "about" | "id":
                name = "title" if kind == "lesson" else kind
                if getattr(lesson, name):
                    raise ScenarioError(f"`{kind}` is given twice")
                if kind == "id" and not re.fullmatch(r"[a-z0-9-]+", text):
                    raise ScenarioError("a lesson's id has only small letters, digits and -")
                setattr(lesson, name, text)
            case "takeaway":
                lesson.takeaways.append(text)
            case "step":
                self.end_step()
                if any(text == each.heading for each in lesson.steps):
                    raise ScenarioError("an earlier step has the same heading")
                lesson.steps.append(Step(text, text, number, self._member, self._xray, self._staff))
            case "teach":
                self._step.teaches += completeness.terms_taught(text)
            case "hint":
                self._question.hints.append(text)
            case "unscored":
                self._question.unscored = text
            case "explain" | "assumption" if kind == "explain" or self._asked:
                self._question.explanation.append(Paragraph(text, kind == "assumption"))
            case "predict" | "task" | "case":
                self._introduction().question = Question(kind, text)
                self._draft = Draft(text) if kind == "task" else None
            case _:
                paragraph = Paragraph(text, kind == "assumption", teaches=kind != "say")
                self._introduction().words.append(paragraph)

    def _introduction(self) -> Step:
        if self._asked:
            raise ScenarioError("this comes before the question; use `explain`, or a new `step`")
        return self._step

    def _take_names(self, kind: said.Listing, names: tuple[str, ...]) -> None:
        match kind:
            case "path":
                self.lesson.paths += names
            case "reveal":
                (self._step if self.lesson.steps else self.lesson).revealed.update(names)
            case "hide":
                self._step.hidden.update(names)
            case "picture":
                self._step.picture = names[0]
            case "cite":
                if self._question.kind != "case":
                    raise ScenarioError("`cite` belongs to a `case`")
                for rule in names:
                    if not any(cites(each, rule) for each in self._step.cited):
                        raise ScenarioError(f"the engine disagrees: no event here cites {rule}")
                self._question.rules += names

    def _take_setting(self, line: said.You | said.View | said.Staff | said.Look) -> None:
        match line:
            case said.Look():
                self._introduction().look = line
            case said.You(member):
                self._member, self._staff = member, False
            case said.View(xray):
                self._xray = xray
            case said.Staff():
                self._staff = True
        if self.lesson.steps:
            step = self._introduction()
            step.member, step.xray, step.staff = self._member, self._xray, self._staff

    def _take_for_task(self, number: int, line: said.Then | said.TermList | said.Attempt) -> None:
        question, draft = self._question, self._draft
        if isinstance(line, said.Then):
            if draft is None or question.then is not None:
                raise ScenarioError("`then` comes once, after a task's model solution")
            question.then = []
        elif draft is None:
            raise ScenarioError(f"`{line.kind}` belongs to a `task`")
        elif isinstance(line, said.TermList):
            completeness.check_terms(line, question.commands)
        else:
            if not (check := check_attempt(self._session, line)).met:
                raise ScenarioError(f"the engine disagrees: {check}")
            if line.kind == "also":
                self._check_solution(line.commands)
            draft.attempts.append((number, line))

    def _play(self, command: Command) -> None:
        step = self._step if self.lesson.steps else None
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
                self._check_permitted(command, self._session)
        else:
            into = question.then
        if not self.lesson.set_up and step:
            raise ScenarioError("set the market up before the first `step`, as by `setup standard`")
        validation.check_limits(command, self._session)
        events = self._session.run(command)
        into.append(command)
        self.lesson.cited.update(event.rule for event in events)
        if step:
            step.cited.update(rules_of(events))
        if question:
            question.told += map(tell, worth_telling(events))

    def _check_solution(self, commands: list[Command]) -> None:
        session = self.lesson.before(len(self.lesson.steps) - 1)
        for command in commands:
            self._check_permitted(command, session)
            session.run(command)

    def _check_permitted(self, command: Command, session: Session) -> None:
        step = self._step
        trainee = Person(0, "", "instructor" if step.staff else "trainee", step.member)
        try:
            rights.check(trainee, command, session.market, xray=True)
        except Refusal:
            raise ScenarioError(
                f"the trainee, as {step.member}, could not send this; put it after `then`, "
                "name another member with `you`, or say `staff`"
            ) from None

    def _expect(self, expectation: Expectation) -> None:
        if not (check := self._session.check(expectation)).met:
            raise ScenarioError(f"the engine disagrees: {check}")

    def _mark(self, line: said.Answer | said.Claim, question: Question) -> None:
        is_goal = isinstance(line, said.Claim) and line.verdict == "goal"
        if is_goal != (question.kind == "task"):
            raise ScenarioError("a task has `goal`s; a prediction an `answer`, or choices")
        if question.answer or (isinstance(line, said.Answer) and question.claims):
            raise ScenarioError("a prediction has one `answer`, or else choices")
        self._expect(line)
        if isinstance(line, said.Answer):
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
        if self._draft:
            self._question.task, self._draft = self._draft.task, None
        if self.lesson.steps and (fault := completeness.what_is_missing(self.lesson)):
            raise ScenarioError(fault, self._step.line)
