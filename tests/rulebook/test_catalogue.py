import ast
import re
from itertools import combinations
from pathlib import Path

import pytest

from exchange.model.catalogue import (
    GLOSSARY,
    HOUSEKEEPING,
    PRESETS,
    RULES,
    TOPICS,
    describe_rules,
    never_existed,
)
from exchange.model.parameters import PARAMETERS
from exchange.model.reasons import Reason
from exchange.model.terms import FILINGS
from webui.rulebook import manual
from webui.rulebook.parameter_rows import rows_for
from webui.rulebook.search import search
from webui.rulebook.show_me import examples, examples_of

ROOT = Path(__file__).parents[2]
RULE_ID = re.compile(r"(O3\.\d+|\d{3,4}A?(\.\d\d)?)(\(\w+\))*")


def citable():
    """Every reason's rule, and every rule id that the engine's source names in its place."""
    found = {reason.rule for reason in Reason} - {HOUSEKEEPING}
    for pattern in ("model/*.py", "rules/**/*.py", "flows/**/*.py", "engine.py"):
        for path in (ROOT / "exchange").glob(pattern):
            nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            texts = (n.value for n in nodes if isinstance(getattr(n, "value", None), str))
            found.update(text for text in texts if RULE_ID.fullmatch(text))
    return found


def test_the_search_for_citations_finds_the_overrides():
    assert {"716(d)", "723(c)", "811(e)", "703A", "O3.16(a)"} <= citable()


def test_every_rule_that_the_engine_can_cite_has_a_page_and_an_example():
    cited = citable()
    assert cited - RULES.keys() == set()
    assert [rule for rule in cited if not (RULES[rule].simulated and examples_of(rule))] == []


def test_a_rule_has_an_example_unless_it_is_not_simulated():
    shown = {rule for example in examples().values() for rule in example.rules}
    assert shown == {rule.id for rule in RULES.values() if rule.simulated}


def test_no_rule_is_listed_twice():
    assert sum(map(len, TOPICS.values())) == len(RULES)


def test_filed_text_says_where_to_look_it_up():
    filed = [r for r in RULES.values() if any(each.basis == "F" for each in r.statements)]
    assert [rule.id for rule in filed if not rule.sources] == []


def test_terms_and_parameters_lead_to_rules():
    assert {term.rule for term in GLOSSARY.values()} - {""} <= RULES.keys()
    for name, parameter in PARAMETERS.items():
        assert name in [row.name for row in rows_for(parameter.rule)]


def test_only_the_presets_ever_existed():
    mixes = [mix for size in range(6) for mix in combinations(FILINGS, size)]
    assert {mix for mix in mixes if not never_existed(mix)} == {p.before for p in PRESETS}
    assert len(PRESETS) == 6
    assert never_existed(["protections", "legging"]) == (
        "This mix never existed: it has the second text of Rule 723(b) without SR-ISE-2017-03, "
        "which came first."
    )
    assert describe_rules(["legging"]) == "before SR-ISE-2023-31"


@pytest.mark.parametrize(
    ("query", "first"),
    [
        ("714(b)(1)", "714(b)(1)"),
        ("Rule 714 b 4", "714(b)(4)"),
        ("Options 3, Section 16", "O3.16(a)"),
        ("ATR", "714(b)(1)"),
        ("flash-period", "1901.02"),
        ("anti internalization", "804.03"),
        ("halts", "702(a)(3)"),
    ],
)
def test_search(query, first):
    assert search(query)[0].id == first


@pytest.mark.parametrize(
    ("old", "now"),
    [("O3.7(k)(3)(iv)", "O3.7(k)(4)(iv)"), ("O3.7(k)(2)", "O3.7(k)(3)"), ("714b1", "714(b)(4)")],
)
def test_search_finds_a_rule_by_its_former_number(old, now):
    assert now in [rule.id for rule in search(old)]


def test_search_needs_every_word():
    assert search("halt zebra") == search("((") == []


@pytest.mark.parametrize("name", manual.PAGES)
def test_the_manual_is_current(name):
    written = (ROOT / "docs" / name).read_text(encoding="utf-8")
    assert written == manual.PAGES[name](), "run python -m webui.rulebook.manual"
