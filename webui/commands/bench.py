"""Measures the engine, a classroom, a long room or a day. See docs/performance.md."""

import os
import sys
import tempfile
from argparse import REMAINDER, ArgumentParser, Namespace
from importlib import import_module

from webui.commands import _setup

_INSTALL = "The benchmarks need the package's `bench` extra, which is not installed ({})."


def main(argv: list[str]) -> int:
    try:
        if argv[:1] == ["engine"]:
            return int(import_module("webui.commands.bench_engine").main(argv[1:]))
        options = _parser().parse_args(argv)
        # A benchmark makes hundreds of people and rooms, which must not land in real data.
        for name in ("REDIS_URL", "DATABASE_URL", "PUBLIC_URL"):
            os.environ.pop(name, None)
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            module = _setup.load(f"webui.benchmarks.{options.what}", Namespace(data=folder))
            return int(module.main(options))
    except ModuleNotFoundError as error:
        sys.exit(_INSTALL.format(error))


def _parser() -> ArgumentParser:
    parser = ArgumentParser("bench", description=__doc__)
    what = parser.add_subparsers(dest="what", required=True)
    what.add_parser("engine", help="commands a second").add_argument("rest", nargs=REMAINDER)
    classroom = what.add_parser("classroom", help="from an order's POST to every watcher's frame")
    classroom.add_argument("--sockets", type=_positive, default=200, help="(default: 200)")
    classroom.add_argument("--seconds", type=_positive, default=30, help="(default: 30)")
    classroom.add_argument("--rate", type=_positive, default=4, help="orders a second (default: 4)")
    classroom.add_argument("--practice", action="store_true", help="a room for each socket")
    classroom.add_argument("--member-view", action="store_true", help="with X-ray off")
    classroom.add_argument("--redis", action="store_true", help="a web process and a worker")
    room = what.add_parser("room", help="opening and rewinding a long room")
    room.add_argument("--commands", type=_positive, default=100_000, help="(default: 100000)")
    day = what.add_parser("day", help="a whole day's memory, writes to disk and trades.csv")
    day.add_argument("--commands", type=_positive, default=500_000, help="(default: 500000)")
    day.add_argument("--people", type=_positive, default=60, help="(default: 60)")
    stalls = what.add_parser("stalls", help="an order's wait beside the costliest input")
    stalls.add_argument("--size", type=_positive, default=2000, help="orders (default: 2000)")
    stalls.add_argument("--only", default="", metavar="TEXT", help="the cases named with this")
    stalls.add_argument("--checkout", metavar="DIR", help="measure the server of another checkout")
    whatif = what.add_parser("whatif", help="walkthroughs and sweeps in a long room")
    whatif.add_argument("--commands", type=_positive, default=100_000, help="(default: 100000)")
    return parser


def _positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)
