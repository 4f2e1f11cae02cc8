"""The real command line, with an engine that fails on the order `unlucky` after taking it."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2]))

from exchange.engine import Engine
from webui import cli

_apply = Engine.apply


def apply(engine, command):
    events = _apply(engine, command)
    if getattr(command, "id", "") == "unlucky":
        raise ZeroDivisionError("a planted fault")
    return events


if __name__ == "__main__":
    Engine.apply = apply
    sys.exit(cli.main())
