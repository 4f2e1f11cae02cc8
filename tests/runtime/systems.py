"""Runs the command line under another system's limits: `python systems.py SYSTEM COMMAND...`."""

import os
import resource
import select
import selectors
import sys
import time
from functools import partial


class WindowsSelector(selectors.SelectSelector):
    def _select(self, readers, writers, _, timeout=None):
        if max(len(readers), len(writers)) > 512:
            raise ValueError("too many file descriptors in select()")
        return select.select(readers, writers, [], timeout)


def windows():
    """It has only select() and no os.nice, and before Python 3.13 its clocks tick at 64 Hz."""
    selectors.DefaultSelector = WindowsSelector
    del os.nice
    for name in ("monotonic", "time", "thread_time", "process_time"):
        setattr(time, name, partial(lambda exact: int(exact() * 64) / 64, getattr(time, name)))


def mac():
    """It starts at 256 open files, and refuses to go past 10,240."""
    set_limit = resource.setrlimit
    set_limit(resource.RLIMIT_NOFILE, (256, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))

    def refusing(kind, limits):
        if not 0 <= limits[0] <= 10_240:
            raise ValueError("current limit exceeds maximum limit")
        set_limit(kind, limits)

    resource.setrlimit = refusing


def locked_down():
    resource.setrlimit(resource.RLIMIT_NOFILE, (256, 256))


if __name__ == "__main__":
    {"windows": windows, "mac": mac, "locked-down": locked_down}[sys.argv.pop(1)]()
    from webui.cli import main

    sys.exit(main())
