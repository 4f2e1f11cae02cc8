"""The command line. A command's module is imported only when it runs, so most need no Django."""

import io
import os
import sys
from argparse import ArgumentParser
from importlib import import_module

from webui import open_files

# Each has a module in webui/commands with `main(argv) -> int`.
COMMANDS = {
    "demo": "start the sandbox and open it in a browser",
    "scenario": "run scenario files and check their expectations",
    "compare": "run a scenario under two sets of filings or parameters",
    "whatif": "replay an order at each value of its size, its price or a parameter",
    "walkthrough": "save a scenario's orders, step by step, as one HTML file",
    "chain": "print an option chain as scenario lines",
    "simulate": "throw random commands at the engine and audit it",
    "bench": "measure the engine, a classroom or a long room",
    "test": "run the tests",
    "lint": "check the Python, templates, CSS and JavaScript",
    "web": "serve pages and sockets, in a deployment with Redis",
    "worker": "run rooms, in a deployment with Redis",
    "link": "print a link that signs the first instructor in",
    "backup": "save a copy of the SQLite database, even while rooms run",
}
_DJANGO_SERVERS = ("runserver", "runworker")


def main() -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A pipe on Windows has a code page that lacks most letters, and signs such as ★.
        sys.stdout.reconfigure(errors="replace")
    open_files.raise_limit()
    name, *argv = sys.argv[1:] or ["--help"]
    if name in ("-h", "--help"):
        print(_usage())
        return 0
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "webui.settings")
    try:
        if name in COMMANDS:
            return int(import_module(f"webui.commands.{name}").main(argv))
        if name in _DJANGO_SERVERS:
            _choose_data(argv)
        import_module("django.core.management").execute_from_command_line(sys.argv)
    except KeyboardInterrupt:
        return 0 if name in ("demo", "web", "worker", *_DJANGO_SERVERS) else 130
    return 0


def _choose_data(argv: list[str]) -> None:
    """Django reads its settings before a command's own flags, so `--data` is taken here."""
    parser = ArgumentParser(add_help=False)
    parser.add_argument("--data")
    if data := parser.parse_known_args(argv)[0].data:
        os.environ["ISE_SANDBOX_DATA"] = data


def _usage() -> str:
    commands = "\n".join(f"  {name:<13}{purpose}" for name, purpose in COMMANDS.items())
    return (
        "ISE Rules Sandbox, an independent simulator that is not affiliated with Nasdaq.\n\n"
        f"Commands, each of which takes --help:\n{commands}\n\n"
        "Any other command is Django's, `runserver` and `runworker` among them; `help` lists those."
    )
