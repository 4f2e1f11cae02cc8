"""Lints the templates, CSS and JavaScript, vendored files aside.

Each check takes the project's folder, and gives its problems as `path:line: message`.
"""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, Final
from urllib.parse import urlsplit
from urllib.request import url2pathname

import tinycss2

MAX_LINE_LENGTH: Final = 160
# Deno knows the globals that it shares with browsers, such as `fetch`, and has no setting for more.
JAVASCRIPT_GLOBALS: Final = {
    *("CSS", "DOMParser", "MutationObserver", "ResizeObserver", "devicePixelRatio", "document"),
    *("getComputedStyle", "history", "innerHeight", "innerWidth", "matchMedia", "print"),
    *("requestAnimationFrame", "cancelAnimationFrame", "SwaggerUIBundle", "htmx", "uPlot"),
}
_DENO_LINT: Final = (
    *("deno", "lint", "--json", "--no-config"),
    "--rules-include=no-undef,no-eval,no-self-compare,no-sparse-arrays,no-throw-literal",
    "--rules-exclude=no-window,no-window-prefix",  # these are for code that runs in Deno
)
_END_OF_FILE: Final = "end-of-file"


def check_line_lengths(root: Path) -> Iterator[str]:
    for path in _files(root, ".html", ".css", ".js"):
        for number, line in enumerate(_read(path).split("\n"), 1):
            if len(line) > MAX_LINE_LENGTH:
                message = f"{len(line)} characters, and the limit is {MAX_LINE_LENGTH}"
                yield _problem(root, path, number, message)


def check_templates(root: Path) -> Iterator[str]:
    """Runs djlint, with the rules that pyproject.toml chooses."""
    done = _run_module(
        root,
        *("djlint", "templates", "--lint", "--quiet", "--no-github-output"),
        *("--linter-output-format", "{filename}:{line}: {code} {message} {match}"),
    )
    if done.returncode:
        problems = [line for line in done.stdout.splitlines() if line.strip()]
        yield from problems or [f"djlint failed: {done.stderr.strip()}"]


def check_javascript(root: Path) -> Iterator[str]:
    """Runs `deno lint`, with its recommended rules and a few more, undefined names among them."""
    done = _run_module(root, *_DENO_LINT, *map(str, _files(root, ".js")))
    try:
        report = json.loads(done.stdout)
    except ValueError:
        yield f"deno failed: {done.stderr.strip()}"
        return
    for error in report["errors"]:
        yield f"{_deno_path(error['file_path']).relative_to(root).as_posix()}: {error['message']}"
    for found in report["diagnostics"]:
        code, message = found["code"], found["message"]
        if code != "no-undef" or message.split()[0] not in JAVASCRIPT_GLOBALS:
            line = found["range"]["start"]["line"]
            yield _problem(root, _deno_path(found["filename"]), line, f"{code} {message}")


def check_css(root: Path) -> Iterator[str]:
    """Finds syntax errors, and uses of a custom property that no stylesheet or script sets."""
    sheets = {path: list(_css_nodes(_parse_css(_read(path)))) for path in _files(root, ".css")}
    defined = {x.name for nodes in sheets.values() for x in nodes if x.type == "declaration"}
    for path in _files(root, ".js"):
        defined.update(re.findall(r"""setProperty\(\s*["'`](--[\w-]+)""", _read(path)))
    for path, nodes in sheets.items():
        for node in nodes:
            if message := _css_mistake(node, defined):
                yield _problem(root, path, node.source_line, message)


CHECKS: Final = {
    "line lengths": check_line_lengths,
    "templates": check_templates,
    "JavaScript": check_javascript,
    "CSS": check_css,
}


def _parse_css(text: str) -> list[Any]:
    # CSS closes whatever is open at the end of a file. A marker put there shows if anything was.
    *rules, last = tinycss2.parse_stylesheet(f"{text}\n@{_END_OF_FILE};", True, True) or [None]
    if getattr(last, "at_keyword", "") != _END_OF_FILE:
        line = last.source_line if last else 1
        message = "a rule, bracket or comment from here on is never closed"
        rules.append(tinycss2.ast.ParseError(line, 1, "unclosed", message))
    return rules


def _css_nodes(nodes: Iterable[Any]) -> Iterator[Any]:
    """Every rule, declaration and token, at any depth."""
    for node in nodes:
        yield node
        if node.type in ("qualified-rule", "at-rule"):
            yield from _css_nodes(node.prelude)
            yield from _css_nodes(tinycss2.parse_blocks_contents(node.content or [], True, True))
        elif node.type == "declaration":
            yield from _css_nodes(node.value)
        elif node.type == "function":
            yield from _css_nodes(node.arguments)
        elif node.type.endswith(" block"):
            yield from _css_nodes(node.content)


def _css_mistake(node: Any, defined: set[str]) -> str:
    if node.type == "error":
        return str(node.message)
    if node.type == "declaration":
        if ":" in node.value:
            return f"a semicolon is missing after {node.name}"
        if not node.name.startswith("--") and not tinycss2.serialize(node.value).strip():
            return f"{node.name} has no value"
    if node.type == "function" and node.lower_name == "var":
        name = tinycss2.serialize(node.arguments).partition(",")[0].strip()
        if name not in defined:
            return f"{name} is not defined"
    return ""


def _files(root: Path, *suffixes: str) -> list[Path]:
    found = (path for folder in ("templates", "static") for path in (root / folder).rglob("*"))
    vendor = root / "static" / "vendor"
    return sorted(x for x in found if x.suffix in suffixes and not x.is_relative_to(vendor))


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def _problem(root: Path, path: Path, line: int, message: str) -> str:
    return f"{path.relative_to(root).as_posix()}:{line}: {message}"


def _deno_path(name: str) -> Path:
    return Path(url2pathname(urlsplit(name).path) if name.startswith("file:") else name)


def _run_module(root: Path, *command: str) -> subprocess.CompletedProcess[str]:
    env = {**os.environ, "DENO_NO_UPDATE_CHECK": "1", "NO_COLOR": "1", "PYTHONUTF8": "1"}
    argv = [sys.executable, "-m", *command]
    return subprocess.run(
        argv, cwd=root, env=env, capture_output=True, encoding="utf-8", check=False
    )
