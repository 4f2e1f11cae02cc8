import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from exchange.explain import sentence, visible
from exchange.model import commands, office_commands
from exchange.scenario.language import parse, write
from exchange.scenario.runner import read
from exchange.scenario.session import Session
from exchange.simulation.runs import RULEBOOKS, audit, rulebook_of, shrink, simulate

MANAGE = Path(__file__).parents[2] / "manage.py"
SEEDS = range(62)


@pytest.fixture(scope="module")
def runs():
    return [simulate(seed) for seed in SEEDS]


def manage(*words):
    command = [sys.executable, MANAGE, "simulate", *words]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_every_run_passes_the_audit(runs):
    for run in runs:
        assert run.breach is None, f"seed {run.seed}:\n{shrink(run.commands)}"


def test_the_audit_allows_the_other_leg_of_a_pim_that_executes_before_a_halt():
    case = MANAGE.parent / "tests/scenarios/before/pim-before-a-halt-meets-a-legging-order.scn"
    lines = [step.line for step in read(case.read_text(encoding="utf-8"))]
    sent = [line for line in lines if isinstance(line, commands.Command)]
    assert audit(sent) == (sent, None)


def test_the_runs_cover_all_32_mixes_of_filings():
    assert len({frozenset(rulebook_of(seed)) for seed in SEEDS}) == len(RULEBOOKS) == 32


def test_the_runs_send_every_kind_of_command(runs):
    kinds = {
        kind
        for module in (commands, office_commands)
        for kind in vars(module).values()
        if isinstance(kind, type)
        and issubclass(kind, commands.Command)
        and not kind.__subclasses__()
    }
    assert kinds == {type(command) for run in runs for command in run.commands}


def test_the_markets_are_crowded_enough_to_reach_the_hard_cases(runs):
    reasons = sum((run.reasons for run in runs), Counter())
    hard = "LEGGING_EXECUTED COMPLEX_BOOK_TRADE PIM_MIDPOINT CONTINGENT_TAKES STOP_ELECTED POSTED"
    hard += " ROUTE_RETURNED OPENING_TRADE OWN_INTEREST RISK_REMOVED DIRECTED_HELD AUTO_MATCH"
    hard += " IMBALANCE OPENING_FORCED BEYOND_OPENING_RANGE STRATEGY_PIM_TRADE CONTRA_SHARED"
    hard += " PRICED_FOR_LEGS OUTSIDE_STRATEGY_BOUNDS DIRECTED_GUARANTEE_FILL"
    assert [name for name in hard.split() if not reasons[name]] == []


def test_each_command_can_be_written_down_and_each_event_explained(runs):
    for run in runs[::4]:
        session = Session()
        for command in run.commands:
            assert parse(write(command)) == command
            for event in session.run(command):
                for seen in (event, visible(event, "BRK")):
                    assert seen is None or sentence(seen).endswith("."), event


@pytest.mark.slow
def test_the_command_repeats_its_runs_under_another_hash_seed():
    done = manage("--commands", "2000", "--seed", "100")
    assert done.returncode == 0, done.stdout + done.stderr
    assert "2,000 commands passed the audit, in 8 runs" in done.stdout
    assert "2 of the runs were repeated under another hash seed" in done.stdout


def test_the_command_names_a_bad_number():
    done = manage("--commands", "many")
    assert done.returncode == 2
    assert "'many' is not a whole number from 1 up" in done.stderr
