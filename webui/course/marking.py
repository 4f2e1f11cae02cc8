"""Marks an answer against what the engine did."""

from collections.abc import Sequence
from typing import Final

from django.utils.crypto import salted_hmac
from msgspec import Struct

from exchange.explain.told import Told, tell, worth_telling
from exchange.model.catalogue import RULES
from exchange.scenario.expectations import cites
from exchange.scenario.language import parse_command, write
from exchange.scenario.lesson_lines import MEASURES
from exchange.scenario.tasks.judge import Judge
from exchange.scenario.text import TextError, tidy
from exchange.scenario.words.lessons import read_figure
from webui.course.lesson import Lesson, Question
from webui.errors import BadInput

_MOST_SENT: Final = 60


class Marking(Struct, frozen=True):
    """The result of one answer to a question. Runs store it, so new fields have defaults."""

    right: bool
    given: str = ""
    shown: bool = False  # the trainee asked to be shown
    tried_first: bool = False  # they sent something before predicting
    goals: tuple[bool, ...] = ()
    told: tuple[Told, ...] = ()  # what came of their attempt at a task
    may_retry: bool = False  # a first miss, which keeps the answer back
    faults: tuple[str, ...] = ()
    advice: str = ""
    needs_undo: bool = False  # no plain correction of their attempt would pass
    sent: tuple[str, ...] = ()
    then: tuple[str, ...] = ()  # what follows what they sent


class Key(Struct, frozen=True):
    """What marks a prediction or a case. Only `options` and `wants_price` may reach a browser."""

    options: tuple[str, ...]
    wants_price: bool
    right: str
    rules: tuple[str, ...]

    @classmethod
    def of(cls, question: Question, sitting: str) -> "Key":
        """Shuffles the options, in an order that `sitting` fixes and no browser can work out."""

        def place(text: str) -> bytes:
            return salted_hmac("options", f"{sitting}\n{question.prompt}\n{text}").digest()

        options = sorted((claim.text for claim in question.claims), key=place)
        wants_price = bool(question.answer and MEASURES[question.answer.measure].is_price)
        return cls(tuple(options), wants_price, question.right, question.rules)

    def mark(self, typed: str, rule: str = "") -> Marking:
        """`typed` is a figure, or an option's place. A case takes a rule too."""
        given = self._read(tidy(typed))
        if not self.rules:
            return Marking(given == self.right, given)
        if rule not in RULES:
            raise BadInput("Choose the rule too.")
        parts = {"cause": given == self.right, "rule": any(cites(rule, x) for x in self.rules)}
        faults = tuple(f"That is not the {part}." for part, right in parts.items() if not right)
        return Marking(not faults, f"{given} ({rule})", faults=faults)

    def _read(self, typed: str) -> str:
        if self.options:
            given = {str(n): text for n, text in enumerate(self.options)}.get(typed)
            if given is None:
                raise BadInput("Choose one of the answers.")
            return given
        if not typed:
            raise BadInput("Type your answer first.")
        try:
            return read_figure(typed, is_price=self.wants_price)
        except TextError as error:
            raise BadInput(f"{str(error)[0].upper()}{str(error)[1:]}.") from None


def mark_task(lesson: Lesson, number: int, sent: Sequence[str]) -> Marking:
    """Marks all that was sent for a step's task. The room itself is left as it is."""
    question = lesson.steps[number].question
    assert question and question.task
    if not sent:
        raise BadInput("Nothing has been sent yet. Do the task on the floor, and then check it.")
    if len(sent) > _MOST_SENT:
        raise BadInput(
            f"You have sent more than {_MOST_SENT} commands. Press “Undo” to start over."
        )
    judge, commands = Judge(lesson.before(number), question.task), list(map(parse_command, sent))
    verdict = judge.verdict(commands)
    return Marking(
        verdict.passed,
        "; ".join(sent),
        goals=verdict.goals,
        told=tuple(map(tell, worth_telling(verdict.events)[-30:])),
        may_retry=not verdict.passed,
        faults=verdict.faults,
        advice=verdict.advice,
        needs_undo=not (verdict.passed or judge.can_be_corrected(commands)),
        sent=tuple(sent),
        then=tuple(map(write, verdict.then)),
    )
