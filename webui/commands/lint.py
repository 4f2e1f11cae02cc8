"""Runs ruff, strict mypy and import-linter."""

import shutil
import subprocess
import sys
import sysconfig
from argparse import ArgumentParser

from webui import folders

_CHECKS = (("ruff", "check"), ("ruff", "format", "--check"), ("mypy",), ("lint-imports",))


def main(argv: list[str]) -> int:
    ArgumentParser("lint", description=__doc__).parse_args(argv)
    if not folders.IN_CHECKOUT:
        sys.exit("There is no source to check in the installed package. Run this in a checkout.")
    failed = []
    for program, *arguments in _CHECKS:
        path = shutil.which(program, path=sysconfig.get_path("scripts")) or program
        if subprocess.run([path, *arguments], cwd=folders.ASSETS, check=False).returncode:
            failed.append(" ".join([program, *arguments]))
    if failed:
        print(f"Failed: {', '.join(failed)}")
    return 1 if failed else 0
