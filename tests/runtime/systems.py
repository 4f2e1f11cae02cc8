"""Runs the command line under another system's limits: `python systems.py SYSTEM COMMAND...`."""

import resource
import select
import selectors
import sys


class WindowsSelector(selectors.SelectSelector):
    def _select(self, readers, writers, _, timeout=None):
        if max(len(readers), len(writers)) > 512:
            raise ValueError("too many file descriptors in select()")
        return select.select(readers, writers, [], timeout)


def windows():
    selectors.DefaultSelector = WindowsSelector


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
