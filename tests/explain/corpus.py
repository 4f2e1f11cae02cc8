"""Every event of every scenario in the project, and of some random runs."""

from functools import cache
from pathlib import Path

from exchange.engine import Engine
from exchange.model.commands import ListClass, SetRules, SetupStandard
from exchange.scenario.runner import commands
from exchange.scenario.session import Session
from exchange.simulation.runs import simulate

ROOT = Path(__file__).parents[2]


def events_of(script):
    session = Session()
    script = commands(script) if isinstance(script, str) else script
    return [event for command in script for event in session.run(command)]


@cache
def runs():
    files = sorted([*ROOT.glob("webui/**/*.scn"), *ROOT.glob("tests/**/*.scn")])
    scripts = [path.read_text(encoding="utf-8") for path in files]
    scripts += [simulate(seed).commands for seed in range(6)]
    # The language stops these two mistakes before the engine sees them.
    engine, mistakes = Engine(), (SetupStandard(), SetRules(), ListClass("XYZ", "penny"))
    return [*map(events_of, scripts), [x for command in mistakes for x in engine.apply(command)]]
