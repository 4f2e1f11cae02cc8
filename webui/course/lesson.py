"""A parsed lesson, with the engine's answers to its questions."""

from dataclasses import dataclass, field
from math import ceil
from typing import Final, Literal, NamedTuple

from exchange.explain.told import Told
from exchange.model.commands import Command, DefineStrategy
from exchange.scenario.lesson_lines import Answer, Claim, Drag, Look, Task, Vary
from exchange.scenario.session import Session

_SPREAD_PANELS: Final = {"complex-book", "legging", "builder", "spread-ticket"}
_WORDS_A_MINUTE: Final = 150
_MINUTES_FOR: Final = {"predict": 1.0, "task": 1.5, "case": 3.0}


class Paragraph(NamedTuple):
    text: str
    assumed: bool = False
    teaches: bool = False  # so an assessment leaves it out


@dataclass(slots=True)
class Question:
    kind: Literal["predict", "task", "case"]
    prompt: str
    # What a prediction or a case is about, or a task's model solution.
    commands: list[Command] = field(default_factory=list)
    # What follows a task's solution, the model one or the trainee's.
    then: list[Command] | None = None
    answer: Answer | None = None
    claims: list[Claim] = field(default_factory=list)  # choices or goals
    task: Task | None = None
    rules: tuple[str, ...] = ()  # for a case, any of which is right
    hints: list[str] = field(default_factory=list)
    explanation: list[Paragraph] = field(default_factory=list)
    unscored: str = ""  # the assumption that it rests on
    drag: Drag | None = None
    # The engine's outcome: the figure or the right choice's words, and how it came about.
    right: str = ""
    told: list[Told] = field(default_factory=list)

    @property
    def script(self) -> list[Command]:
        return [*self.commands, *(self.then or ())]


@dataclass(slots=True)
class Step:
    heading: str
    id: str  # what progress is stored under
    line: int
    member: str
    xray: bool
    staff: bool
    words: list[Paragraph] = field(default_factory=list)
    look: Look | None = None
    picture: str = ""
    revealed: set[str] = field(default_factory=set)
    hidden: set[str] = field(default_factory=set)
    teaches: list[str] = field(default_factory=list)
    varies: list[Vary] = field(default_factory=list)
    commands: list[Command] = field(default_factory=list)
    question: Question | None = None
    cited: set[str] = field(default_factory=set)  # the rules that its events cite

    @property
    def texts(self) -> list[str]:
        """All that a trainee may read in the step."""
        found = [each.text for each in self.words]
        if question := self.question:
            found += (question.prompt, *question.hints, *(each.text for each in question.claims))
            found += (each.text for each in question.explanation)
            found += (each.text for each in (question.task.attempts if question.task else ()))
        return found


@dataclass(slots=True)
class Lesson:
    source: str
    title: str = ""
    id: str = ""
    unit: str = ""
    about: str = ""
    paths: list[str] = field(default_factory=list)
    takeaways: list[str] = field(default_factory=list)
    revealed: set[str] = field(default_factory=set)  # from its start
    set_up: list[Command] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    cited: set[str] = field(default_factory=set)  # the rules that its events cite

    @property
    def questions(self) -> list[Step]:
        return [step for step in self.steps if step.question]

    @property
    def minutes(self) -> int:
        """An estimate of how long it takes, from its words and its questions."""
        words = sum(len(text.split()) for step in self.steps for text in step.texts)
        asked = sum(_MINUTES_FOR[step.question.kind] for step in self.steps if step.question)
        return ceil(words / _WORDS_A_MINUTE + asked)

    @property
    def strategies(self) -> set[str]:
        commands = self.script(len(self.steps))
        return {each.name for each in commands if isinstance(each, DefineStrategy)}

    @property
    def has_spreads(self) -> bool:
        """Whether the lesson needs the floor's panels for complex orders."""
        panels = {step.look.panel for step in self.steps if step.look}
        return bool(self.strategies or panels & _SPREAD_PANELS)

    def number_of(self, step_id: str) -> int | None:
        return next((n for n, step in enumerate(self.steps) if step.id == step_id), None)

    def shown_by(self, upto: int) -> set[str]:
        """The panels and figures that the lesson has pointed at or revealed by this step."""
        shown = set(self.revealed)
        for step in self.steps[: upto + 1]:
            shown |= step.revealed | ({step.look.panel} if step.look else set())
        return shown

    def script(self, upto: int, *, answered: bool = False) -> list[Command]:
        """Every command that has been played when this step is reached, or has been answered."""
        commands = list(self.set_up)
        for number, step in enumerate(self.steps[: upto + 1]):
            commands += step.commands
            if step.question and (answered or number < upto or step.question.kind == "case"):
                commands += step.question.script
        return commands

    def before(self, number: int) -> Session:
        """The market just before the commands of this step's question."""
        commands = self.script(number, answered=True)
        question = self.steps[number].question
        session = Session()
        for command in commands[: len(commands) - len(question.script if question else ())]:
            session.run(command)
        return session
