import re
from collections import Counter
from itertools import islice

import pytest

from exchange.model.commands import Cancel
from exchange.simulation.steady_flow import Shape, SteadyFlow


@pytest.mark.parametrize("shape", [Shape(20), Shape(600), Shape(20, capacity="firm")])
def test_the_flow_has_the_stated_mix_on_a_steady_book(shape):
    flow, kinds = SteadyFlow(shape), Counter()
    for command in islice(flow, 10_000):
        rests = not isinstance(command, Cancel) and command.id in flow.engine.market.orders
        kinds["cancel" if isinstance(command, Cancel) else "add" if rests else "marketable"] += 1
        assert not rests or 1 <= command.qty <= 50
        assert 880 < flow.resting < 1120
    assert [round(kinds[kind] / 500) * 5 for kind in ("add", "cancel", "marketable")] == [
        55,
        35,
        10,
    ]


@pytest.mark.slow
def test_the_command_prints_both_ratios_and_the_other_figures(capsys):
    bench = pytest.importorskip("webui.commands.bench_engine")
    assert bench.main(["--commands", "1000", "--rounds", "1"]) == 0
    printed = capsys.readouterr().out
    assert re.findall(r"^(\w+) ratio: \d+\.\d\d$", printed, re.MULTILINE) == ["tight", "wide"]
    assert printed.count("ten times the") == printed.count("memory after") == 3
