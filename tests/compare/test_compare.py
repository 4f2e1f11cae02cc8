import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from exchange.compare import Variant, compare
from exchange.scenario.grammar import ScenarioError
from webui.commands.compare import main

BEFORE, TODAY = Variant(("protections",)), Variant(())
NARROW, WIDE = Variant(None, {"atr": 5}), Variant(None, {"atr": 15})
SWEEP = """setup standard
set C50 atr 0.50
quote PMM C50 - 10@1.00
quote MM1 C50 - 10@1.10
quote MM2 C50 - 10@1.30
order b1 BRK buy 30 C50 1.30
expect fills b1 10@1.00 10@1.10 10@1.30
cancel b1
"""


def row(result, number):
    return next(each for each in result.rows if each.number == number)


def knock_ons(result, number):
    return [half.knock_on for half in row(result, number).halves]


def test_a_compared_setting_overrides_even_a_narrower_set_line():
    result = compare(SWEEP, NARROW, WIDE)
    assert result.titles == ("Acceptable Trade Range 0.05", "Acceptable Trade Range 0.15")
    assert [half.overridden for half in row(result, 2).halves] == [True, True]
    assert (result.first_difference, result.differing) == (6, 1)
    order, quote = result.orders
    assert [fate.filled for fate in order.fates] == [10, 20]
    assert [fate.ending for fate in order.fates] == ["20 cancelled", "10 cancelled"]
    assert order.by == "10 more filled; average price 0.05 worse; $1,100 more paid"
    assert (quote.order, quote.by) == ("MM1:C50", "10 more filled; $1,100 more received")
    assert result.totals["Contracts traded here"] == (10, 20)


def test_a_side_without_the_setting_keeps_the_scenarios_own():
    result = compare(SWEEP, Variant(), WIDE)
    assert [fate.filled for fate in result.orders[0].fates] == [30, 20]
    assert not row(result, 2).differs


def test_for_a_seller_a_lower_average_is_worse():
    script = "setup standard\nquote PMM C50 20@1.00 -\nquote MM1 C50 10@0.90 -\n"
    result = compare(script + "order s1 BRK sell 30 C50 0.90", NARROW, WIDE)
    assert result.orders[0].by == "10 more filled; average price 0.0333 worse; $900 more received"


def test_filings_override_the_rules_line_and_otherwise_it_stands():
    script = "rules before protections\n" + SWEEP.replace("atr 0.50", "atr 0.01")
    assert [f.filled for f in compare(script, Variant(), TODAY).orders[0].fates] == [30, 10]
    assert compare(script, NARROW, WIDE).first_difference is None


def test_the_books_line_up_and_mark_where_they_differ():
    left, right = (half.ladders[0] for half in row(compare(SWEEP, NARROW, WIDE), 6).halves)
    assert [(x.price, x.offers, x.differs) for x in left.levels] == [
        ("1.30", ("MM2 10",), False),
        ("1.10", ("MM1 10",), True),
    ]
    assert [x.offers for x in right.levels] == [("MM2 10",), ()]


def test_a_refusal_that_only_follows_from_an_earlier_difference_is_labelled():
    script = "setup standard\norder q1 BRK sell 9 C50 1.10 minqty=5\ncancel q1\n"
    result = compare(script + "order q2 BRK sell 9 C50 1.10 minqty=5", BEFORE, TODAY)
    assert [knock_ons(result, line) for line in (2, 3, 4)] == [
        [False, False],
        [False, True],
        [False, False],
    ]


def test_a_rule_that_both_sides_share_can_refuse_as_a_knock_on():
    # Only the narrow range leaves an offer at 1.10, and 2.20 is over 1.00 above it.
    result = compare(SWEEP + "order b2 BRK buy 1 C50 2.20", NARROW, WIDE)
    assert knock_ons(result, 9) == [True, False]


def test_a_compared_parameter_that_refuses_is_no_knock_on():
    script = "setup standard\nquote PMM C50 9@1.00 9@1.50\n"
    script += "order m1 BRK buy 1 C50 market\norder m2 BRK buy 1 C50 market"
    result = compare(script, Variant((), {"market-spread": 10}), TODAY)
    assert row(result, 4).differs
    assert knock_ons(result, 4) == [False, False]


def test_renumbered_trades_are_no_difference():
    script = SWEEP + "quote PMM C55 - 5@1.00\norder b2 BRK buy 5 C55 1.00"
    assert compare(script, NARROW, WIDE).differing == 1


def test_a_long_run_keeps_only_the_first_differences_and_counts_the_rest():
    orders = "".join(f"order q{n} BRK sell 9 C50 1.10 minqty=5\nwait 1s\n" for n in range(10))
    result = compare("setup standard\n" + orders, BEFORE, TODAY, most_rows=3)
    assert [(each.number, each.passed_over) for each in result.rows] == [(2, 1), (4, 1), (6, 1)]
    assert (result.commands, result.differing, result.passed_over) == (21, 10, 15)
    assert (len(result.orders), result.orders_differing) == (3, 10)


def test_it_says_when_a_side_never_existed():
    assert "never existed" in compare(SWEEP, BEFORE, TODAY).cautions[0]


@pytest.mark.parametrize(
    ("script", "left", "message"),
    [
        ("setup standard\nhalt ABC", BEFORE, "line 2: ABC is not a declared"),
        ("setup standard\nrules current", BEFORE, "line 2: rules must be the first"),
        (SWEEP, Variant((), {"price-levels": 11}), "from 1 to 10, not 11"),
    ],
)
def test_what_cannot_run_is_an_error_with_its_cause(script, left, message):
    with pytest.raises(ScenarioError, match=message):
        compare(script, left, TODAY)


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "sweep.scn"
    path.write_text(SWEEP, encoding="utf-16", newline="\r\n")
    return str(path)


def test_in_a_terminal(file):
    manage = Path(__file__).parents[2] / "manage.py"
    command = [sys.executable, manage, "compare", file, "--left", "atr=0.05", "--right", "atr=.15"]
    output = subprocess.run(command, capture_output=True, check=True).stdout.decode(
        "ascii", "ignore"
    )
    assert "line 6: order b1 BRK buy 30 C50 1.30   <-- first difference" in output
    assert "On the right: 10 more filled" in output
    assert output.strip().endswith("1 of 7 commands and 2 orders fared differently")


def test_the_manuals_commands_run(capsys, monkeypatch):
    root = Path(__file__).parents[2]
    monkeypatch.chdir(root)
    page = (root / "docs" / "compare.md").read_text(encoding="utf-8")
    commands = re.findall(r"^python manage.py compare (.*)", page, re.MULTILINE)
    assert len(commands) == 4
    for command in commands:
        assert main(shlex.split(command)) == 0
        assert "0 orders" not in capsys.readouterr().out


def test_a_ready_comparison_in_a_terminal(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "120")
    assert main(["--ready", "minimum-quantity"]) == 0
    assert "This refusal only follows from an earlier" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("sides", "message"),
    [
        ([], "say how the sides differ"),
        (["--left", "atrr=0.05"], "did you mean atr?"),
        (["--left", "before", "protection"], "did you mean protections?"),
        (["--right", "atr=1", "atr=2"], "atr is given twice"),
    ],
)
def test_bad_sides_in_a_terminal(file, capsys, sides, message):
    with pytest.raises(SystemExit, match="2"):
        main([file, *sides])
    assert message in capsys.readouterr().err


def test_a_missing_file_in_a_terminal(tmp_path, capsys):
    assert main([str(tmp_path / "none.scn"), "--left", "current"]) == 2
    assert "none.scn: No such file" in capsys.readouterr().err
