"""The real command line, with rooms that soon fill, and that stay half open while a file exists."""

import os
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2]))

from exchange.bots import seeded_market
from webui import cli, limits
from webui.commands import _setup

_load = _setup.load


def load(*args):
    module = _load(*args)
    loading = sys.modules["webui.runtime.storage.loading"]
    loading.snapshots.WORTH_SAVING, loading.journal.ROWS_AT_ONCE = 100, 200
    loading.snapshots.fetch = lambda *_: None
    limits.COMMANDS_PER_ROOM = (len(list(seeded_market())) + 900) * 5 // 4
    replay = loading.Timeline.replay

    def held(timeline, rows, **options):
        ends = time.monotonic() + 120
        while timeline.seq and Path(os.environ["HOLD"]).exists() and time.monotonic() < ends:
            time.sleep(0.02)
        replay(timeline, rows, **options)

    loading.Timeline.replay = held
    return module


if __name__ == "__main__":
    _setup.load = load
    sys.exit(cli.main())
