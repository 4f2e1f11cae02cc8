"""Each "Show me", whose expectations were worked out from its rule."""

import pytest

from exchange.model.catalogue import RULES
from exchange.scenario.expectations import ExpectCited, cites
from exchange.scenario.grammar import Expectation
from exchange.scenario.runner import read, run
from webui.rulebook.show_me import examples


@pytest.mark.parametrize("slug", examples())
def test_it_comes_out_as_its_rule_says(slug):
    example = examples()[slug]
    result = run(example.source.body)
    assert not result.failures
    last = [step.line for step in read(example.steps[-1].script)]
    assert any(isinstance(x, Expectation) and not isinstance(x, ExpectCited) for x in last)
    assert len(example.steps) > 1

    events = [event for entry in result.session.history.entries() for event in entry.events]
    cited = {e.rule for e in events} | {s.rule for e in events for s in getattr(e, "shares", ())}
    for rule in example.rules:
        # An auction's events cite the paragraph on entry, and not the one that defines it.
        wanted = {"723(a)": "723(b)"}.get(rule, rule)
        assert rule in RULES
        assert any(cites(each, wanted) for each in cited), rule
