"""Runs a what-if for a request that waits for it, in a job's process unless it is short."""

import gc
import time
from typing import Final, TypeVar, cast

from django.http import HttpRequest

from exchange.explain.wording import capital
from exchange.scenario.recording import Progress
from exchange.whatif.moment import WhatIfError
from webui import database
from webui.base.short_runs import Work, run_if_short
from webui.errors import BadInput, EngineFault, Refusal
from webui.rooms.access import current_user
from webui.runtime import jobs
from webui.whatif.cases import Case

T = TypeVar("T")
_POLL_SECONDS: Final = 0.02
_RARE_COLLECTIONS: Final = 500_000
# A what-if replays a command many times, so it is as long as a plain run this many times the size.
_WEIGHT: Final = 15


def answer(request: HttpRequest, work: Work[T], case: Case, *args: object) -> T:
    result = run_if_short(request, case.last * _WEIGHT, _attempt, work, case, *args)
    if result is None:
        user = current_user(request)
        job = jobs.start_job(user, f"What if, for {case.order}", _as_a_job, work, case, *args)
        started = time.monotonic()
        while (job := jobs.find_job(user, job.id)).state in ("waiting", "running"):
            database.release()
            time.sleep(max(_POLL_SECONDS, min((time.monotonic() - started) / 20, 1)))
        if job.error:
            raise EngineFault(job.error)
        result = jobs.job_result(user, job.id)
        job.delete()
    if isinstance(result, Refusal):
        raise result
    return cast(T, result)


def _as_a_job(progress: Progress, work: Work[object], *args: object) -> object:
    # A sweep holds hundreds of markets, which the collector would keep searching for nothing.
    thresholds = gc.get_threshold()
    gc.set_threshold(_RARE_COLLECTIONS)
    try:
        return _attempt(progress, work, *args)
    finally:
        gc.set_threshold(*thresholds)


def _attempt(progress: Progress, work: Work[object], *args: object) -> object:
    """A refusal is returned, since a job would keep only its text."""
    try:
        return work(progress, *args)
    except WhatIfError as error:
        cause = capital(str(error))
        return BadInput(cause if cause.endswith("?") else f"{cause}.")
    except Refusal as refusal:
        return refusal
