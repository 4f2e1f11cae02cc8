"""`compare`: one scenario under two sets of filings or parameters, side by side."""

import argparse
import shutil
import sys
from pathlib import Path

from exchange.compare import Variant, compare
from exchange.model.terms import FILINGS
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.text import TextError, decode
from webui.compare import ready, terminal
from webui.compare.parser import read_variant

_SIDES = f"""A SIDE is `current`, `before SWITCH...` or `before all`, any number of NAME=VALUE
parameters, or both. What it leaves out is as the file has it. Switches: {", ".join(FILINGS)}.
For example: --left "before protections" --right current, or --left atr=0.05 --right atr=0.15."""


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("compare", description=__doc__, epilog=_SIDES)
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("file", nargs="?", type=Path, help="a scenario file")
    source.add_argument("--ready", metavar="NAME", help="a ready comparison")
    source.add_argument("--list", action="store_true", help="list the ready comparisons")
    for side in ("--left", "--right"):
        parser.add_argument(side, nargs="+", metavar="SIDE", default=[])
    parser.add_argument("--all", action="store_true", help="also show what is the same")
    return parser


def main(argv: list[str]) -> int:
    parser = _parser()
    args = parser.parse_args(argv)
    if args.list:
        for each in ready.comparisons().values():
            print(f"{each.slug:<28}{each.title}")
        return 0
    sides = [Variant(), Variant()]
    chosen = ready.comparisons().get(args.ready)
    if chosen:
        sides = list(chosen.variants)
    elif args.ready is not None:
        parser.error(f"there is no ready comparison called {args.ready}; see --list")
    elif not (args.left or args.right):
        parser.error("say how the sides differ, with --left and --right")
    for position, name in enumerate(("left", "right")):
        if words := getattr(args, name):
            try:
                sides[position] = read_variant(" ".join(words))
            except TextError as error:
                parser.error(f"--{name}: {error}")

    try:
        scenario = chosen.text if chosen else decode(args.file.read_bytes())
        result = compare(scenario, *sides)
    except (OSError, TextError, ScenarioError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        print(f"{args.file or args.ready}: {cause}", file=sys.stderr)
        return 2
    width = shutil.get_terminal_size((120, 24)).columns
    if chosen and chosen.assumed:
        print(f"Assumption: {chosen.assumed}")
    print("\n".join(terminal.lines(result, width, everything=args.all)))
    return 0
