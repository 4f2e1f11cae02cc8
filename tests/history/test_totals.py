"""An order's total is what is open, routed, filled and cancelled, whatever has happened to it."""

from pathlib import Path

from exchange.model.commands import Modify
from exchange.scenario.runner import commands
from exchange.scenario.session import Session
from exchange.simulation.runs import simulate

ROOT = Path(__file__).parents[2]


def changes_checked(script, source):
    """Holds each record against the live market after each command, and counts the changes."""
    session, changes = Session(), 0
    for command in script:
        session.run(command)
        changes += isinstance(command, Modify)
        orders = session.market.orders
        for x in session.history.orders():
            live = orders.get(x.id) or orders.get(x.twin)
            parts = x.filled + x.cancelled + (live.outstanding if live else 0)
            assert parts == (0 if x.rejected else x.qty), (source, session.history.seq, x)
    return changes


def test_in_every_scenario_and_lesson():
    files = [path for folder in ("tests", "webui") for path in (ROOT / folder).rglob("*.scn")]
    assert sum(changes_checked(commands(path.read_text("utf-8")), path) for path in files) > 20


def test_in_random_markets():
    assert sum(changes_checked(simulate(seed, 250).commands, seed) for seed in range(6)) > 20
