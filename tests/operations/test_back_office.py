"""What scenarios cannot show: that expectations can fail, lines survive the journal, and each
member is told only its own part."""

import re
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exchange.explain import sentence, visible
from exchange.rules.office import quoting
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.language import parse, write
from exchange.scenario.runner import read, run

SCENARIOS = sorted((Path(__file__).parents[1] / "scenarios" / "back-office").glob("*.scn"))
EVENTFUL = """
setup standard
quote PMM C50 10@1.00 10@1.10
order b1 BRK buy 4 C50 1.10
set all route-latency 1s
away CBOE C55 5@0.40 5@0.50
order b2 BRK2 buy 5 C55 0.50 noflash
incident open I1 exchange
incident cancel I1 b2
wait 1s
incident liquidate I1
broker-fill E1
claim BRK2 I1 50
nullify 1 BRK
"""


def told(text, member):
    events = (event for entry in run(text).session.history.entries() for event in entry.events)
    return [sentence(seen, member) for event in events if (seen := visible(event, member))]


@pytest.mark.parametrize("path", SCENARIOS, ids=lambda path: path.stem)
def test_each_line_survives_the_journal_and_each_event_has_a_sentence_in_every_view(path):
    text = path.read_text()
    assert all(parse(write(step.line)) == step.line for step in read(text))
    session = run(text).session
    events = [event for entry in session.history.entries() for event in entry.events]
    assert all(sentence(event).endswith(".") for event in events)
    for member in ("", *session.market.members):
        seen = filter(None, (visible(event, member) for event in events))
        assert all(sentence(event, member).endswith(".") for event in seen)


@pytest.mark.parametrize(
    ("wrong", "got"),
    [
        ("incident I1 assigned", "liquidated"),
        ("error E1 buy 5@0.50 liquidated gain=50", "buy 5@0.50 liquidated gain=-50.00"),
        ("error E1 sell 5@0.50 liquidated", "buy 5@0.50 liquidated gain=-50.00"),
        ("error E1 none", "buy 5@0.50 liquidated gain=-50.00"),
        ("error E2 buy 5@0.50 open", "none"),
        ("notice BRK2 none", "b2"),
        ("notice BRK b2", "none"),
        ("nullified 1 yes", "pending"),
        ("position BRK C50 0", "4 cash=-440.00"),
        ("position NES C55 0 cash=0", "0 cash=-50.00"),
        ("award K1 49.99", "50.00"),
        ("award K2 0", "no such claim"),
        ("quoting PMM XYZ 100", "20%"),
        ("router-test current", "none"),
    ],
)
def test_a_wrong_expectation_fails_and_says_what_is_so(wrong, got):
    check = run(EVENTFUL).session.check(parse(f"expect {wrong}"))
    assert (check.met, check.got) == (False, got)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("incident assign I2", "I2 is not a declared incident"),
        ("incident open I1 away", "already used"),
        ("incident cancel I1 b9", "no order has the id b9"),
        ("claim BRK I1 0", "is not between"),
        ("claim BRK I1 1,500", "could be"),
        ("admit F1 eam owns-nasdaq=101", "from 0 to 100"),
        ("admit F1 cmm ABC", "ABC is not a declared class"),
    ],
)
def test_a_line_that_cannot_be_understood_says_why(line, cause):
    with pytest.raises(ScenarioError, match=cause):
        run(EVENTFUL + line)


def test_a_class_named_like_a_flag_survives_the_journal():
    command = parse("admit F1 cmm class=director XYZ director")
    assert (command.classes, command.ties.director) == (("DIRECTOR", "XYZ"), True)
    assert parse(write(command)) == command


def test_a_bystander_hears_only_of_the_incident_and_the_published_nullification():
    lines = " ".join(told(EVENTFUL + "nullify 1 PMM", "MM1"))
    assert "opened incident I1" in lines
    assert "Trade 1 (4 C50 at 1.10) was nullified" in lines
    assert not any(secret in lines for secret in ("BRK", "b2", "E1", "K1", "agreed"))


def test_the_other_party_is_asked_without_learning_who_asks():
    lines = told(EVENTFUL, "PMM")
    assert lines[-1].startswith("The other party would nullify trade 1")
    assert "BRK" not in " ".join(lines)


MOVES = [
    *(f"quote {m} {s} {sides}" for m in ("PMM", "MM1") for s in ("C50", "C55") for sides in
      ("5@1.00 5@1.10", "2@1.05 2@1.20", "5@1.10 -", "- -")),
    *("order # BRK buy 5 C50 1.10", "order # BRK sell 9 C55 1.00", "risk MM1 XYZ volume=3"),
    *("order # PMM buy 1 C50 1.10", "halt C50", "close C55", "open XYZ"),
    *("luld XYZ limit", "luld XYZ normal", "date 2026-12-01"),
]  # fmt: skip


@given(st.lists(st.sampled_from(MOVES) | st.integers(1, 5000), min_size=10, max_size=40))
@settings(deadline=None, database=None, max_examples=60)
def test_the_quoting_report_agrees_with_looking_at_every_book_at_every_wait(moves):
    session = run("setup standard").session
    market, quoted, required = session.market, Counter(), 0
    for number, move in enumerate(moves):
        if isinstance(move, str):
            session.run(parse(move.replace("#", f"o{number}")))
            continue
        for book in market.books.values():
            if book.state == "open" and book.option_class.luld == "normal":
                required += move
                bids, offers = (side.quotes.keys() for side in book.sides.values())
                quoted.update(dict.fromkeys(bids & offers, move))
        session.run(parse(f"wait {move}ms"))
    for each in quoting.report(market, market.members.values()):
        # A CMM has no duty until it has quoted, and withdrawing a quote is not quoting.
        on_duty = each.member == "PMM" or any(
            re.match(f"quote {each.member} .*@", str(x)) for x in moves
        )
        assert (each.quoted, each.required) == (quoted[each.member], required * on_duty)


def test_the_manuals_example_passes():
    page = (Path(__file__).parents[2] / "docs/operations.md").read_text(encoding="utf-8")
    result = run(re.search(r"```scn\n(.*?)```", page, re.DOTALL)[1])
    assert result.checks
    assert not result.failures
