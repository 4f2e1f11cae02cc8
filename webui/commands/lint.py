"""Runs ruff, strict mypy and import-linter, and lints the templates, CSS and JavaScript."""

import shutil
import subprocess
import sys
import sysconfig
from argparse import ArgumentParser
from collections.abc import Iterator
from importlib import import_module

from webui import folders

_PYTHON_CHECKS = (("ruff", "check"), ("ruff", "format", "--check"), ("mypy",), ("lint-imports",))


def main(argv: list[str]) -> int:
    parser = ArgumentParser("lint", description=__doc__)
    parser.add_argument("--frontend", action="store_true", help="only templates, CSS and scripts")
    options = parser.parse_args(argv)
    if not folders.IN_CHECKOUT:
        sys.exit("There is no source to check in the installed package. Run this in a checkout.")
    failed = [] if options.frontend else list(_failed_python_checks())
    failed += _failed_frontend_checks()
    if failed:
        print(f"Failed: {', '.join(failed)}")
    return 1 if failed else 0


def _failed_python_checks() -> Iterator[str]:
    for program, *arguments in _PYTHON_CHECKS:
        path = shutil.which(program, path=sysconfig.get_path("scripts")) or program
        if subprocess.run([path, *arguments], cwd=folders.ASSETS, check=False).returncode:
            yield " ".join([program, *arguments])


def _failed_frontend_checks() -> Iterator[str]:
    # Imported late, because an installed package lacks the `lint` extra that it needs.
    for name, check in import_module("webui.commands._frontend_lint").CHECKS.items():
        problems = list(check(folders.ASSETS))
        print(*problems or [f"No problems in {name}."], sep="\n")
        if problems:
            yield name
