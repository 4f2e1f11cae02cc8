"""`whatif`: replays one order of a scenario at each value of its size, its price or a parameter."""

import argparse
import io
import sys
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

import msgspec

from exchange.scenario.grammar import ScenarioError
from exchange.scenario.runner import commands
from exchange.scenario.text import TextError, decode
from exchange.whatif.axes import MOST_VALUES, read_range
from exchange.whatif.changes import UNCHANGED, headline
from exchange.whatif.figures import sweep_data
from exchange.whatif.moment import Moment, WhatIfError, moment_in
from exchange.whatif.scenarios import ScenarioWriter
from exchange.whatif.sweep import Sweep, sweep

_RANGES = f"""A RANGE is NAME=FROM..TO, with :STEP if you like, and has at most {MOST_VALUES:,}
values: qty=1..60, price=1.00..1.20, price=-0.20..0.20:0.05, atr=0.05..0.30 or
flash-period=50ms..200ms:10ms. A bare NAME gets a range around the order's own value."""


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("whatif", description=__doc__, epilog=_RANGES)
    parser.add_argument("file", type=Path, help="a scenario file")
    parser.add_argument("--order", metavar="ID", required=True, help="the order to replay")
    parser.add_argument("--vary", metavar="RANGE", required=True, help="such as qty=1..60")
    parser.add_argument("--json", action="store_true", help="print JSON in place of the table")
    parser.add_argument(
        "--save", metavar="FOLDER", type=Path, help="write a scenario for each side of a boundary"
    )
    return parser


def main(argv: list[str]) -> int:
    args = _parser().parse_args(argv)
    try:
        scenario = decode(args.file.read_bytes())
        moment = moment_in(scenario, args.order)
        found = sweep(moment, read_range(moment, UNCHANGED, args.vary))
        if args.save:
            _save(scenario, moment, found, args.save)
    except OSError as error:
        print(f"{error.filename or args.file}: {error.strerror}", file=sys.stderr)
        return 2
    except (TextError, ScenarioError, WhatIfError) as error:
        print(f"{args.file}: {error}", file=sys.stderr)
        return 2
    # A Windows pipe may have no ★.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    if args.json:
        data = {"order": moment.order} | sweep_data(found, lambda cents: Decimal(cents).scaleb(-2))
        print(msgspec.json.Encoder(decimal_format="number").encode(data).decode())
    else:
        print("\n".join(_table(moment, found)))
    return 0


def _save(scenario: str, moment: Moment, found: Sweep, folder: Path) -> None:
    earlier = commands(scenario)[: -len(moment.later) - 1]
    files = dict(ScenarioWriter(earlier, moment).boundaries(UNCHANGED, found))
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    print(f"{len(files)} scenario files are in {folder}", file=sys.stderr)


def _table(moment: Moment, found: Sweep) -> Iterator[str]:
    axis = found.range.axis
    parties = list(dict.fromkeys(who for row in found.rows for who in row.outcome.by_party))
    table = [[axis.name, "filled", "cancelled", "open", *parties, "prices"]]
    for row in found.rows:
        x = row.outcome
        shares = (x.by_party.get(who, 0) for who in parties)
        figures = map(str, (x.filled, x.cancelled, x.open, *shares))
        last = f"rejected by {x.rule}" if x.rejected else x.lots
        table.append([axis.show(row.value), *figures, last])
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    head, *body = (
        "  ".join([*map(str.rjust, cells[:-1], widths), cells[-1]]).rstrip() for cells in table
    )
    yield from (f"{moment.order}: {headline(moment)}", "", head)
    waiting = list(found.boundaries)
    for row, line in zip(found.rows, body, strict=True):
        while waiting and waiting[0].value <= row.value:
            each = waiting.pop(0)
            rules = "".join(f" [{rule}]" for rule in each.rules)
            yield f"-- from {axis.show(each.value)}: {each.name}{rules}"
        yield line
    boundaries = ", ".join(axis.show(each.value) for each in found.boundaries)
    yield from ("", f"Boundaries: {boundaries or 'none'}")
