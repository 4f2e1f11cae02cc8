"""Does a short run inside the request. The caller hands a longer one to a job."""

import time
from collections.abc import Callable
from typing import Concatenate, Final, TypeVar

from django.http import HttpRequest

from exchange import budget
from exchange.scenario.recording import Progress
from webui import limits, throttle
from webui.runtime.turns import taking_turns

T = TypeVar("T")
Work = Callable[Concatenate[Progress, ...], T]

# Processor time that a request may take from the live rooms in its process.
QUICK_SECONDS = 0.25
# More lines or commands than this are not worth trying in that time.
_QUICK_SIZE: Final = 3_000


def run_if_short(request: HttpRequest, size: int, work: Work[T], *args: object) -> T | None:
    """Runs `work` and returns its result, or None if it is too large or takes too long."""
    throttle.attempt(limits.SCENARIO_RUNS, str(request.user.pk or throttle.client_address(request)))
    if size > _QUICK_SIZE:
        return None
    ends = time.thread_time() + QUICK_SECONDS
    with taking_turns(from_the_start=True) as pass_on_if_due:

        def pause(*_: object) -> None:
            if time.thread_time() > ends:
                raise budget.OverBudget
            pass_on_if_due()

        try:
            with budget.limited(pause=pause):
                return work(pause, *args)
        except budget.OverBudget:
            return None
