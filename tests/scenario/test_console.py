import pytest

from exchange.scenario.console import complete, help_for
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.runner import run

SCRIPT = """
setup standard
order mine BRK buy 1 C50 1.00
order stop1 BRK2 buy 1 C50 market stop=2.00
pim auction BRK2 buy 50 C55 1.00
"""


@pytest.mark.parametrize(
    ("typed", "options"),
    [
        ("ord", ["order"]),
        ("les", []),
        ("expect sta", ["status", "state"]),
        ("order b1 br", ["BRK", "BRK2"]),
        ("order b1 BRK ", ["buy", "sell"]),
        ("order b1 BRK buy 5 P", ["P50", "P55"]),
        ("order b1 BRK buy 5 C50 1.05 customer s", ["sweep", "show=", "stop="]),
        ("set XYZ atr-", ["atr-postings", "atr-posting-period"]),
        ("set XYZ legging ", ["on", "off"]),
        ("risk MM1 ", ["all", "XYZ"]),
        ("order b1 BRK purchase ", []),
        ("halt # X", []),
    ],
)
def test_completion_offers_what_fits(typed, options):
    assert complete(typed, run(SCRIPT).session).options == options


def test_completion_says_what_is_wanted_and_where():
    found = complete("order b1 BRK buy 1")
    assert (found.start, found.wanted) == (17, "a quantity")
    assert found.usage.startswith("order ID MEMBER")


def test_a_member_is_offered_only_the_ids_that_it_may_know():
    session = run(SCRIPT).session
    assert set(complete("cancel ", session, "BRK").options) == {"mine", "auction"}
    assert complete("cancel ", session, "").options == ["auction"]
    assert "stop1" in complete("cancel ", session).options


def test_help_by_topic():
    assert [word.usage for word in help_for("WAIT")] == ["wait DURATION"]
    assert {"expect fills", "expect bbo"} < {word.name for word in help_for("expect")}
    with pytest.raises(ScenarioError, match="did you mean halt"):
        help_for("hlat")
