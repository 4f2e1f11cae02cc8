"""A parsed lesson, with the engine's answers to its questions."""

from dataclasses import dataclass, field
from typing import Final, Literal

from exchange.explain.told import Told
from exchange.model.commands import Command, DefineStrategy
from exchange.scenario.lesson_lines import Answer, Claim, Look

_SPREAD_PANELS: Final = {"complex-book", "legging", "builder", "spread-ticket"}


@dataclass(slots=True)
class Question:
    kind: Literal["predict", "task"]
    prompt: str
    # What a prediction is about, or a task's model solution.
    commands: list[Command] = field(default_factory=list)
    # What follows a task's solution, the model one or the trainee's.
    then: list[Command] | None = None
    answer: Answer | None = None
    claims: list[Claim] = field(default_factory=list)  # choices or goals
    hints: list[str] = field(default_factory=list)
    explanation: list[str] = field(default_factory=list)
    # The engine's outcome: the figure or the right choice's words, and how it came about.
    right: str = ""
    told: list[Told] = field(default_factory=list)

    @property
    def script(self) -> list[Command]:
        """The commands played on reaching step `upto`, or, if `answered`, on answering it."""
        return [*self.commands, *(self.then or ())]


@dataclass(slots=True)
class Step:
    heading: str
    line: int
    member: str
    xray: bool
    words: list[str] = field(default_factory=list)
    look: Look | None = None
    commands: list[Command] = field(default_factory=list)
    question: Question | None = None


@dataclass(slots=True)
class Lesson:
    source: str
    title: str = ""
    unit: str = ""
    about: str = ""
    set_up: list[Command] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    cited: set[str] = field(default_factory=set)  # the rules that its events cite

    @property
    def questions(self) -> list[Step]:
        return [step for step in self.steps if step.question]

    @property
    def strategies(self) -> set[str]:
        commands = self.script(len(self.steps))
        return {each.name for each in commands if isinstance(each, DefineStrategy)}

    @property
    def has_spreads(self) -> bool:
        """Whether the lesson needs the floor's panels for complex orders."""
        panels = {step.look.panel for step in self.steps if step.look}
        return bool(self.strategies or panels & _SPREAD_PANELS)

    def script(self, upto: int, *, answered: bool = False) -> list[Command]:
        """Every command that has been played when this step is reached, or has been answered."""
        commands = list(self.set_up)
        for number, step in enumerate(self.steps[: upto + 1]):
            commands += step.commands
            if step.question and (answered or number < upto):
                commands += step.question.script
        return commands
