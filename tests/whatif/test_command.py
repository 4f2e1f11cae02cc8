import json

import pytest

from tests.whatif.markets import LADDER
from webui.commands import scenario, whatif


@pytest.fixture
def ladder(tmp_path):
    (path := tmp_path / "ladder.scn").write_text(LADDER + "expect status b1 filled\n")
    return str(path)


def test_json_has_the_figures_at_the_end_of_the_scenario(ladder, capsys):
    assert whatif.main([ladder, "--order", "B1", "--vary", "qty=1..130", "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert data["boundaries"] == [6, 96, 111, 121]
    assert [(row["value"], row["filled"], row["cancelled"]) for row in data["rows"]] == [
        (size, min(size, 120), max(size - 120, 0)) for size in range(1, 131)
    ]


def test_json_gives_prices_in_dollars_as_they_were_typed(ladder, capsys):
    assert whatif.main([ladder, "--order", "b1", "--vary", "atr=0.01..0.20", "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert (data["rows"][0]["value"], data["boundaries"]) == (0.01, [0.02, 0.05, 0.15])


def test_the_table_names_boundaries_and_saves_their_scenarios(ladder, tmp_path, capsys):
    folder = str(tmp_path / "cases")
    assert whatif.main([ladder, "--order", "b1", "--vary", "qty=4..7", "--save", folder]) == 0
    lines = capsys.readouterr().out.splitlines()
    place = lines.index("-- from 6: PMM’s entitlement [713.01(b)]")
    assert lines[place + 1].split() == ["6", "6", "0", "0", "5", "1", "0", "6", "at", "1.10"]
    assert scenario.main([folder]) == 0
    assert "2 passed, 0 failed" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("order", "vary", "cause"),
    [("b9", "qty=1..5", "no order has the id 'b9'"), ("b1", "qty=5..1", "is empty")],
)
def test_errors_exit_2_with_their_cause(ladder, capsys, order, vary, cause):
    assert whatif.main([ladder, "--order", order, "--vary", vary, "--json"]) == 2
    out, err = capsys.readouterr()
    assert (out, cause in err) == ("", True)
