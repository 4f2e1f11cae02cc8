"""Does a short run inside the request. The caller hands a longer one to a job."""

import time
from collections.abc import Callable
from typing import Concatenate, Final, TypeVar

from django.http import HttpRequest

from exchange.scenario.recording import Progress
from webui import limits, throttle

T = TypeVar("T")
Work = Callable[Concatenate[Progress, ...], T]

# Processor time that a request may take from the live rooms in its process.
QUICK_SECONDS = 0.25
# More lines or commands than this are not worth trying in that time.
_QUICK_SIZE: Final = 3_000


class _TooLong(Exception):
    pass


def run_if_short(request: HttpRequest, size: int, work: Work[T], *args: object) -> T | None:
    """Runs `work` and returns its result, or None if it is too large or takes too long."""
    throttle.attempt(limits.SCENARIO_RUNS, str(request.user.pk or throttle.client_address(request)))
    ends = time.thread_time() + QUICK_SECONDS

    def progress(done: int, total: int) -> None:
        if time.thread_time() > ends:
            raise _TooLong

    try:
        return work(progress, *args) if size <= _QUICK_SIZE else None
    except _TooLong:
        return None
