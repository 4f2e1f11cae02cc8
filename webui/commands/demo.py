"""Starts the whole sandbox in one process, and opens it in a browser."""

import os
from argparse import ArgumentParser

from webui.commands import _setup


def main(argv: list[str]) -> int:
    parser = ArgumentParser("demo", description=__doc__)
    _setup.add_address(parser)
    _setup.add_data(parser)
    parser.add_argument("--no-browser", action="store_true", help="only print the link")
    options = parser.parse_args(argv)
    # Variables left in a shell for some other project must not redirect a laptop's data.
    for name in ("REDIS_URL", "DATABASE_URL"):
        os.environ.pop(name, None)
    launch = _setup.load("webui.launch", options)
    return int(launch.demo(options.host, options.port, browser=not options.no_browser))
