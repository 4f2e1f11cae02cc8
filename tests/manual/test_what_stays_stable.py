"""What docs/architecture.md promises to keep. Add to these lists; never take from them."""

import re
import subprocess
import sys

import pytest
from django.urls import resolve

from webui.folders import ASSETS

FLAGS = {
    "demo": "--host --port --data --no-browser",
    "scenario": "--transcript --json --junit",
    "compare": "--ready --list --left --right --all",
    "chain": "--symbol --expiry --strikes --nearest --category --right --date --stock "
    "--date-order --decimal",
    "simulate": "--commands --seed --jobs --save",
    "bench engine": "--only --commands --rounds",
    "bench classroom": "--sockets --seconds --rate --practice --member-view --redis",
    "walkthrough": "--order --out",
    "whatif": "--order --vary --json",
    "bench room": "--commands",
    "bench day": "--commands --people",
    "test": "--quick --no-skips",
    "web": "--host --port --data",
    "worker": "--data",
    "runserver": "--data --noreload",
    "runworker": "--data",
    "backup": "--data",
    "link": "--host --port --data",
}
LINKS = {
    "/rooms/abc/": "floor:floor",
    "/join/ABCDEF/": "classroom:join",
    "/back/abc/": "classroom:come-back",
    "/invitations/abc/": "classroom:invitation",
    "/rules/714(b)(1)/": "rulebook:rule",
    "/compare/ready/abc/": "compare:ready",
    "/compare/saved/abc/": "compare:saved",
    "/health/": "rooms:health",
}


def python(*arguments):
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=ASSETS, capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize("command", FLAGS)
def test_a_command_keeps_its_flags(command):
    offered = re.findall(r"--[\w-]+", python("-m", "webui", *command.split(), "--help"))
    assert set(FLAGS[command].split()) <= set(offered)


@pytest.mark.parametrize("path", LINKS)
def test_a_kept_link_leads_where_it_did(path):
    assert resolve(path).view_name == LINKS[path]


def test_the_python_example():
    page = (ASSETS / "docs/architecture.md").read_text(encoding="utf-8")
    example = re.search(r"```python\n(.*?)```", page, re.DOTALL)[1]
    assert re.fullmatch(r"3 expected .*open, got halted\n", python("-c", example))
    assert re.fullmatch(r"2 .*C99.*\n", python("-c", example.replace("halt C50", "halt C99")))
