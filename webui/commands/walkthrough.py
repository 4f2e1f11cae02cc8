"""`walkthrough`: a scenario's orders, step by step, as one HTML file that works offline."""

import argparse
import sys
from importlib import import_module
from pathlib import Path

import django

from exchange.scenario.grammar import ScenarioError
from exchange.scenario.text import TextError, decode
from exchange.walkthrough import UnknownOrderError


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("walkthrough", description=__doc__)
    parser.add_argument("file", type=Path, help="a scenario file")
    parser.add_argument(
        "--order",
        metavar="ID",
        help="an order, or a member's quotes in a series such as MM1:C50 (default: each order)",
    )
    parser.add_argument("--out", type=Path, metavar="PAGE", help="default: FILE's name, as .html")
    return parser


def main(argv: list[str]) -> int:
    parser = _parser()
    args = parser.parse_args(argv)
    if args.order == "":
        parser.error("--order needs an id")
    try:
        scenario = decode(args.file.read_bytes())
        out = args.out or Path(f"{args.file.stem}.html")
        if out.exists() and out.samefile(args.file):
            parser.error("--out would overwrite the scenario")
        django.setup()
        make = import_module("webui.walkthrough.scenario_files").file_of
        out.write_bytes(make(scenario, args.file.name, args.order or "").encode())
    except OSError as error:
        print(f"{error.filename}: {error.strerror}", file=sys.stderr)
        return 2
    except (TextError, ScenarioError, UnknownOrderError) as error:
        print(f"{args.file}: {error}", file=sys.stderr)
        return 2
    print(f"Wrote {out}")
    return 0
