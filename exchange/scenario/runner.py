"""Reads and runs whole scenarios."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from exchange.model.commands import Command
from exchange.model.events import Event
from exchange.scenario.grammar import Expectation, Line, ScenarioError
from exchange.scenario.lesson_lines import Attempt
from exchange.scenario.reader import Reader
from exchange.scenario.session import Check, Session
from exchange.scenario.tasks.attempts import check_attempt, set_apart
from exchange.scenario.text import lines


class Step(NamedTuple):
    number: int  # of its line in the file, from 1
    line: Line


class Played(NamedTuple):
    number: int
    line: Line
    events: list[Event]  # a command's
    check: Check | None  # an expectation's


@dataclass(slots=True)
class Result:
    session: Session
    checks: dict[int, Check] = field(default_factory=dict)  # by line number

    @property
    def failures(self) -> dict[int, Check]:
        return {number: check for number, check in self.checks.items() if not check.met}


def read(text: str, reader: Reader | None = None) -> Iterator[Step]:
    """The steps of a scenario, without blanks or comments. Bad syntax raises `ScenarioError`."""
    return (Step(*each) for each in set_apart(_parsed(text, reader or Reader())))


def _parsed(text: str, reader: Reader) -> Iterator[Step]:
    for number, source in enumerate(lines(text), 1):
        try:
            line = reader.read(source)
        except ScenarioError as error:
            raise ScenarioError(error.cause, number) from None
        if line is not None:
            yield Step(number, line)


def commands(text: str) -> list[Command]:
    return [step.line for step in read(text) if isinstance(step.line, Command)]


def play(session: Session, steps: Iterable[Step]) -> Iterator[Played]:
    """Runs each step as it is asked for. A bad name raises `ScenarioError` at its line."""
    for number, line in steps:
        try:
            events = session.run(line) if isinstance(line, Command) else []
            check = session.check(line) if isinstance(line, Expectation) else None
            if isinstance(line, Attempt):
                check = check_attempt(session, line)
        except ScenarioError as error:
            raise ScenarioError(error.cause, error.line or number) from None
        yield Played(number, line, events, check)


def run(text: str, session: Session | None = None) -> Result:
    """Runs a scenario to its end, in a new session unless one is given."""
    result = Result(session or Session())
    for played in play(result.session, list(read(text, Reader(session)))):
        if played.check:
            result.checks[played.number] = played.check
    return result
