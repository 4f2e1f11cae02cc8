import json
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from webui.commands.scenario import main

TRADE = "setup standard\nquote MM1 C50 - 10@1.10\norder b1 BRK buy 4 C50 1.10\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "all/deep").mkdir(parents=True)
    Path("all/deep/good.SCN").write_text(f"{TRADE}expect status b1 filled\n", encoding="utf-16")
    Path("all/wrong.scn").write_text(f"{TRADE}expect fills b1 5@1.10\n\nexpect bbo C50 - -\n")
    Path("all/notes.txt").write_text("not a scenario")
    Path("all/._wrong.scn").write_bytes(b"\0\5\26\7")
    Path("bad.scn").write_text(f"{TRADE}cancel b2\n")


def test_each_failure_is_printed_and_files_are_counted(folder, capsys):
    assert main(["all"]) == 1
    wrong = Path("all/wrong.scn")
    assert capsys.readouterr().out.splitlines() == [
        f"{wrong}:4: expected fills b1 5@1.10, got 4@1.10",
        f"{wrong}:6: expected bbo C50 - -, got - 6@1.10",
        "1 passed, 1 failed",
    ]


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("bad.scn", "bad.scn:4: no order has the id b2"),
        ("gone.scn", "gone.scn: cannot be read"),
        ("empty", "empty: this folder holds no .scn file"),
    ],
)
def test_a_file_that_cannot_be_understood_exits_2_and_the_rest_still_run(
    folder, capsys, path, message
):
    Path("empty").mkdir()
    assert main([path, "all"]) == 2
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].startswith(message)
    assert lines[-1] == "1 passed, 2 failed"


def test_the_transcript_explains_each_event(folder, capsys):
    assert main(["--transcript", "all/deep"]) == 0
    out = capsys.readouterr().out
    assert "   3  order b1 BRK buy 4 C50 1.10\n        09:30:00.000  " in out
    assert "gets 4: " in out and "[713.01(a)]" in out
    assert out.endswith("expect status b1 filled  # met\n1 passed, 0 failed\n")


def test_json_and_junit(folder, capsys):
    assert main(["all", "--json", "bad.scn", "--transcript", "--junit", "out/report.xml"]) == 2
    report = json.loads(capsys.readouterr().out)
    good, wrong, bad = report["files"]
    assert (report["passed"], report["failed"]) == (1, 2)
    assert wrong["expectations"][0] == {
        "line": 4,
        "met": False,
        "expected": "fills b1 5@1.10",
        "got": "4@1.10",
    }
    assert bad["error"] == {"line": 4, "cause": "no order has the id b2"}
    (trade,) = (x for x in good["commands"][2]["events"] if x["type"] == "Traded")
    assert (trade["side"], trade["qty"], trade["price"]) == ("buy", 4, 110)

    suite = ElementTree.parse("out/report.xml").getroot()
    assert [suite.get(name) for name in ("tests", "failures", "errors")] == ["3", "1", "1"]
    assert [[child.tag for child in case] for case in suite] == [[], ["failure"], ["error"]]


def test_it_needs_no_database(folder, tmp_path, monkeypatch):
    monkeypatch.setenv("ISE_SANDBOX_DATA", str(tmp_path / "data"))
    manage = Path(__file__).parents[2] / "manage.py"
    done = subprocess.run(
        [sys.executable, manage, "scenario", "all/deep"], capture_output=True, text=True
    )
    assert (done.returncode, done.stdout) == (0, "1 passed, 0 failed\n")
    assert not (tmp_path / "data").exists()
