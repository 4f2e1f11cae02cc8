"""Runs a person's scenario within the limits, and reports on it line by line."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Final, NamedTuple

from exchange.explain import is_quiet
from exchange.explain.told import Told, tell
from exchange.model.clock import DAY
from exchange.model.commands import Command, Wait
from exchange.model.events import Rejected
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.reader import Reader
from exchange.scenario.recording import Progress
from exchange.scenario.runner import Played, Step, play
from exchange.scenario.session import Check, Session
from exchange.scenario.tasks.attempts import set_apart
from exchange.scenario.text import lines
from webui import limits
from webui.errors import OverLimit

MOST_ERRORS: Final = 50
# A report lists this many lines, and then as many again whose expectations are not met.
MOST_ROWS: Final = 600
_MOST_EVENTS: Final = 40


class Row(NamedTuple):
    """One line of a scenario, and what it did."""

    number: int
    source: str
    check: Check | None
    refused: bool
    events: list[Told]
    more: int  # events left out


@dataclass
class Report:
    errors: list[ScenarioError] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    left_out: int = 0
    met: int = 0
    unmet: int = 0
    first_unmet: int = 0
    cited: dict[str, int] = field(default_factory=dict)  # each rule, and the first line to cite it


def check(progress: Progress, text: str) -> Report:
    """Runs a scenario's text, and reports its errors, expectations and events."""
    report, sources = Report(), lines(text)
    for step in _play_lines(progress, sources, report.errors):
        unmet = step.check is not None and not step.check.met
        report.met += step.check is not None and step.check.met
        report.unmet += unmet
        report.first_unmet = report.first_unmet or unmet * step.number
        for event in step.events:
            report.cited.setdefault(event.rule, step.number)
        if len(report.rows) < MOST_ROWS * (1 + unmet):
            report.rows.append(_row(step, sources[step.number - 1]))
        else:
            report.left_out += 1
    return report


def commands_of(progress: Progress, text: str, last_line: int | None = None) -> list[Command]:
    """A scenario's commands up to `last_line`. Raises the first `ScenarioError` among them."""
    errors: list[ScenarioError] = []
    steps = _play_lines(progress, lines(text)[:last_line], errors)
    found = [step.line for step in steps if isinstance(step.line, Command)]
    if errors:
        raise errors[0]
    return found


def _play_lines(
    progress: Progress, sources: list[str], errors: list[ScenarioError]
) -> Iterator[Played]:
    """Runs each line. A bad one is added to `errors` and skipped, so that one run finds all."""
    if len(sources) > limits.SCENARIO_LINES:
        raise OverLimit(f"A scenario has at most {limits.SCENARIO_LINES:,} lines.")
    session, events, waited = Session(), 0, 0
    for number, line in set_apart(_parse_lines(sources, errors)):
        progress(number, len(sources))
        try:
            waited += line.ms if isinstance(line, Wait) else 0
            for step in play(session, [Step(number, line)]):
                events += len(step.events)
                yield step
        except ScenarioError as error:
            errors.append(ScenarioError(error.cause, error.line or number))
            if len(errors) >= MOST_ERRORS:
                return
        if excess := _limit_passed(session, events, waited):
            raise OverLimit(f"At line {number} the run passes the limit of {excess}.")


def _parse_lines(sources: list[str], errors: list[ScenarioError]) -> Iterator[Step]:
    reader = Reader()
    for number, source in enumerate(sources, 1):
        try:
            line = reader.read(source)
        except ScenarioError as error:
            errors.append(ScenarioError(error.cause, number))
            if len(errors) >= MOST_ERRORS:
                return
        else:
            if line is not None:
                yield Step(number, line)


def _limit_passed(session: Session, events: int, waited: int) -> str:
    if events > limits.RUN_EVENTS:
        return f"{limits.RUN_EVENTS:,} events"
    if waited > limits.SIMULATED_MS:
        return f"{limits.SIMULATED_MS // DAY} days on the clock"
    if len(session.market.books) > limits.SERIES_PER_ROOM:
        return f"{limits.SERIES_PER_ROOM:,} series"
    return ""


def _row(step: Played, source: str) -> Row:
    events = [event for event in step.events if not is_quiet(event)]
    refused = any(isinstance(event, Rejected) for event in events)
    told = [tell(event) for event in events[:_MOST_EVENTS]]
    return Row(step.number, source.strip(), step.check, refused, told, len(events) - len(told))
