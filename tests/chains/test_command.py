import re
from pathlib import Path

import pytest

from exchange.scenario.runner import run
from webui.commands.chain import main

FILES = Path(__file__).parent / "files"


@pytest.fixture
def chain(capsys):
    def call(name, flags=""):
        code = main([str(FILES / name), *flags.split()])
        out, err = capsys.readouterr()
        return code, out.splitlines(), err

    return call


def listed(lines):
    return [line.split()[1] for line in lines if line.startswith("series")]


def test_the_lines_make_a_market_that_routes_at_the_files_prices(chain):
    code, lines, _ = chain("side_by_side.csv")
    assert (code, len(listed(lines))) == (0, 8)
    assert lines[:3] == ["date 2026-03-03", "class WDG penny", "stock WDG 50.19 50.22"]
    lines += ["order b1 BRK buy 4 WDG260320C00050000 1.15 noflash", "expect fills b1 4@1.15"]
    assert not run("\n".join(lines)).failures


@pytest.mark.parametrize(
    ("flags", "series"),
    [
        ("--expiry 2026-04-17", ["WDG260417C00050000", "WDG260417P00050000"]),
        ("--strikes 51-60", ["WDG260320C00052500", "WDG260320P00052500"]),
        ("--expiry 20Mar26 --nearest 1", ["WDG260320C00050000", "WDG260320P00050000"]),
    ],
)
def test_flags_pick_series(chain, flags, series):
    assert listed(chain("side_by_side.csv", flags)[1]) == series


def test_with_no_stock_price_the_nearest_strike_comes_from_the_options_prices(chain):
    assert listed(chain("data_frame.csv", "--nearest 1")[1]) == ["WDG2260320C00050000"]


@pytest.mark.parametrize(
    ("name", "line"),
    [("older_layout.dat", "class IDXW non-penny"), ("sections.csv", "class FND penny-all")],
)
def test_the_category_follows_the_prices(chain, name, line):
    assert line in chain(name)[1]


def test_a_coarser_category_widens_the_quotes_to_its_increments(chain):
    lines = chain("side_by_side.csv", "--category non-penny")[1]
    assert "away AWAY WDG260320P00050000 10@0.85 10@0.95" in lines


def test_each_question_names_the_flag_that_answers_it(chain):
    code, lines, err = chain("stacked.csv")
    assert (code, lines) == (2, [])
    assert all(flag in err for flag in ("--symbol", "--expiry", "--date-order"))
    flags = "--symbol idx --expiry 2021-06-18 --date-order mdy --stock $2,210.46"
    code, lines, err = chain("stacked.csv", flags)
    assert (code, len(listed(lines))) == (0, 4)
    assert "stock IDX 2210.46 2210.47" in lines
    assert "stacked.csv:6: skipped: 'Saved from" in err


@pytest.mark.parametrize(
    ("name", "flags", "cause"),
    [
        ("classes.csv", "", "a list of classes"),
        ("absent.csv", "", "cannot be read"),
        (
            "plain.csv",
            "--expiry 2026-06-19",
            "The file has WDG, expiring on 2026-04-17, 2026-05-15",
        ),
        ("plain.csv", "--symbol FND", "no series is among those asked for"),
    ],
)
def test_a_failure_prints_no_lines(chain, name, flags, cause):
    code, lines, err = chain(name, flags)
    assert (code, lines) == (2, [])
    assert cause in err


def test_the_manuals_example_is_true(tmp_path, capsys):
    page = (Path(__file__).parents[2] / "docs/chains.md").read_text(encoding="utf-8")
    rows, command, lines = re.findall(r"```\w+\n(.*?)```", page, re.DOTALL)
    _, _, _, name, *flags = command.split()
    (tmp_path / name).write_text(rows)
    assert main([str(tmp_path / name), *flags]) == 0
    assert capsys.readouterr().out == lines


def test_a_doubt_lists_the_columns_and_a_flag_corrects_one(chain, tmp_path):
    (path := tmp_path / "odd.csv").write_text("Contract,G,B\nWDG270115C00050000,1.10,1.20\n")
    code, lines, err = chain(path)
    assert (code, lines) == (2, [])
    assert re.search(r"--column NAME=MEANING.*'G' +\(not read\) +'1.10'", err, re.DOTALL)
    lines = chain(path, "--column g=bid --column 3=ask")[1]
    assert "away AWAY WDG270115C00050000 10@1.10 10@1.20" in lines
