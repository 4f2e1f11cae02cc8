"""Each of `lint`'s checks of templates, CSS and JavaScript passes good files and fails bad ones."""

import shutil
import tomllib

import pytest

from webui import bootstrap, folders
from webui.commands import lint

CHECKS = pytest.importorskip("webui.commands._frontend_lint").CHECKS

GOOD = {
    "templates/good.html": '<p{% if a %} class="a"{% endif %}>\n  <button>Go</button>\n</p>\n',
    "static/theme.css": ":root { --ink: black; }\n/* " + "é" * 154 + " */\n",
    "static/good.css": "@media print { a:hover { color: var(--ink); width: var(--share, 0); } }\n",
    "static/good.js": 'export const set = () => document.body.style.setProperty("--share", 1);\n',
    "static/vendor/theirs.js": "nowhere(" + "1, " * 99,
    "static/vendor/theirs.css": "a { color: var(--nowhere)",
}
BAD = [
    ("line lengths", "templates/bad.html", "x" * 161, ":1: 161 characters"),
    ("line lengths", "static/bad.css", "\n" + "x" * 161, ":2: 161 characters"),
    ("line lengths", "static/bad.js", "x" * 161, ":1: 161 characters"),
    ("templates", "templates/bad.html", "<div><p>Text</p>", "H025"),
    ("templates", "templates/bad.html", '<p class="a" class="b">Text</p>', "H037"),
    ("templates", "templates/bad.html", '<p style="color: red">Text</p>', "H021"),
    ("templates", "templates/bad.html", "{% if a %}<p>Text</p>", "T038"),
    ("templates", "templates/bad.html", "{% include 'a.html'\n  with b=c %}", "D058"),
    ("JavaScript", "static/bad.js", "documnet.title = 1;", ":1: no-undef documnet"),
    ("JavaScript", "static/bad.js", 'import { set } from "./good.js";', ":1: no-unused-vars"),
    ("JavaScript", "static/bad.js", "const = (;", "SyntaxError"),
    ("CSS", "static/bad.css", "a { top: calc(1px + var(--inc)); }", ":1: --inc is not defined"),
    ("CSS", "static/bad.css", "a { color: red\n top: 0; }", "semicolon is missing after color"),
    ("CSS", "static/bad.css", "@media print { a { color red; } }", ":1: "),
    ("CSS", "static/bad.css", "a { color: ; }", "color has no value"),
    ("CSS", "static/bad.css", "a { top: 0; }\nb { top: 0;\ni { top: 0; }", ":2: a rule"),
    ("CSS", "static/bad.css", "a { top: 0; } }\nb { top: 0; }", "Unmatched }"),
    ("CSS", "static/bad.css", "/* a { top: 0; }", "never closed"),
]


@pytest.fixture
def project(tmp_path):
    root = tmp_path / "a project"
    for name, text in GOOD.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, encoding="utf-8")
    shutil.copy(folders.ASSETS / "pyproject.toml", root)
    return root


@pytest.mark.parametrize("check", CHECKS)
def test_good_and_vendored_files_pass(project, check):
    assert list(CHECKS[check](project)) == []


@pytest.mark.parametrize(("check", "name", "text", "expected"), BAD, ids=lambda x: x[:24])
def test_a_bad_file_fails(project, check, name, text, expected):
    (project / name).write_text(f"{text}\n", encoding="utf-8")
    problems = [problem.replace("\\", "/") for problem in CHECKS[check](project)]
    assert any(x.startswith(name) and expected in x for x in problems), problems


def test_the_command_fails_and_names_the_check(project, monkeypatch, capsys):
    monkeypatch.setattr(folders, "ASSETS", project)
    assert lint.main(["--frontend"]) == 0
    (project / "static/bad.css").write_text("a { color: var(--inc); }\n")
    assert lint.main(["--frontend"]) == 1
    assert capsys.readouterr().out.endswith("--inc is not defined\nFailed: CSS\n")


def test_the_test_command_installs_the_linters():
    assert set(bootstrap.requirements("lint")) <= set(bootstrap.requirements("test"))


def test_the_lint_command_installs_every_optional_package_that_the_source_imports():
    project = tomllib.loads((folders.ASSETS / "pyproject.toml").read_text(encoding="utf-8"))
    extras = project["project"]["optional-dependencies"]
    for_the_source = {each for name in extras.keys() - {"test"} for each in extras[name]}
    assert for_the_source <= set(bootstrap.requirements("lint"))
