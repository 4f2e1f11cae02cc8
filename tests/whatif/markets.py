"""Markets whose sweeps can be worked out by hand."""

from pathlib import Path

from exchange.whatif.axes import read_range
from exchange.whatif.changes import Change
from exchange.whatif.moment import moment_in
from exchange.whatif.sweep import sweep

SCENARIOS = Path(__file__).parent.parent / "scenarios"
FOLDERS = sorted({path.parent.name for path in SCENARIOS.glob("*/*.scn")})

# 95 at 1.10, 15 away at 1.12, 10 at 1.15, and 25 at 1.25, beyond the range's limit of 1.20.
LADDER = """setup standard
set XYZ atr 0.10
order c1 BRK2 sell 5 C50 1.10 customer
quote PMM C50 30@1.00 30@1.10
quote MM1 C50 - 40@1.10
quote MM2 C50 - 20@1.10
quote MM3 C50 - 10@1.15
order s1 BRK2 sell 25 C50 1.25
away CBOE C50 - 15@1.12
order b1 BRK buy 140 C50 market customer
wait 1s
"""


def swept(scenario, order, vary, **options):
    moment = moment_in(scenario, order)
    return sweep(moment, read_range(moment, Change(), vary), **options)


def boundaries(found):
    return [each.value for each in found.boundaries]


def outcomes(found):
    return {row.value: row.outcome for row in found.rows}
