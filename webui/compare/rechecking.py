"""Checks a comparison that was saved before rules were corrected against today's engine."""

from contextlib import suppress

from msgspec import Struct

from exchange.compare import Comparison, Variant, compare
from exchange.compare.report import Row
from exchange.corrections import Correction, certain_correction, likely_correction
from exchange.model.commands import Command, SetRules
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.recording import Progress
from exchange.scenario.runner import read
from exchange.scenario.text import lines


class Contradiction(Struct, frozen=True):
    """Where today's engine first disagrees with a saved result. It is stored."""

    result: Comparison  # today's
    line: int  # 0 if only the totals show it
    command: str
    rule: str  # empty if no known correction accounts for it
    change: str
    saved_row: Row | None


def contradiction(
    progress: Progress, scenario: str, variants: tuple[Variant, Variant], saved: Comparison
) -> Contradiction | None:
    today = compare(scenario, *variants, progress=progress)
    then, now = ({row.number: row for row in each.rows} for each in (saved, today))
    changed = [n for n in then.keys() | now.keys() if _facts(then.get(n)) != _facts(now.get(n))]
    if not changed and _totals(saved) == _totals(today):
        return None
    line, correction = min(changed, default=0), None
    for variant in variants:
        if found := _first_correction(progress, scenario, variant, line):
            line, correction = found
    command = lines(scenario)[line - 1].strip() if line else ""
    rule, change = (correction.rule, correction.change) if correction else ("", "")
    return Contradiction(today, line, command, rule, change, then.get(line))


def _facts(row: Row | None) -> object:
    """A row without its sentences, since rewording one contradicts nothing."""
    if row is None:
        return None
    return row.differs, [
        (half.ladders, [(told.rule, [share.got for share in told.shares]) for told in half.told])
        for half in row.halves
    ]


def _totals(result: Comparison) -> object:
    fates = [[(fate.filled, fate.value) for fate in each.fates] for each in result.orders]
    return result.totals, fates


def _first_correction(
    progress: Progress, scenario: str, variant: Variant, changed_line: int
) -> tuple[int, Correction] | None:
    """The first line that a correction changed on one side. A long run has no row for most."""
    steps = [(number, line) for number, line in read(scenario) if isinstance(line, Command)]
    session = variant.resolved([command for _, command in steps]).start()
    for done, (number, command) in enumerate(steps):
        progress(done, len(steps))
        if changed_line and number > changed_line:
            break
        if isinstance(command, SetRules) or variant.overrides(command):
            continue
        with suppress(ScenarioError):
            session.run(command)
            find = likely_correction if number == changed_line else certain_correction
            if correction := find(session):
                return number, correction
    return None
