"""Jobs for test_jobs. They are apart from it because another process has to import them."""

import os
import time
from pathlib import Path

from webui.errors import BadInput


def spin_until(progress, flag):
    ends = time.monotonic() + 120
    while not Path(flag).exists() and time.monotonic() < ends:
        progress(1, 4, "Spinning")
    return os.getpid()


def refuse(progress):
    raise BadInput("Line 3 is <b>wrong</b>.")


def crash(progress):
    os._exit(1)


def hang(progress):
    time.sleep(120)


def fail(progress):
    raise KeyError("a bug")
