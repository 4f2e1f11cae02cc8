"""Background jobs. They run in their own processes, as a thread would slow every live room."""

import logging
import multiprocessing
import os
import pickle
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from datetime import timedelta
from functools import cache, partial
from typing import Any, Concatenate, Final

from django.contrib.auth.models import User
from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone

from webui import limits
from webui.errors import Gone, OverLimit, Refusal
from webui.runtime import job_process
from webui.runtime.models import Job

log = logging.getLogger(__name__)

_PROCESSES: Final = 2
_REPORT_SECONDS: Final = 0.2
_KEPT: Final = timedelta(days=7)
_STOPPED: Final = "The run was stopped before it finished. Start it again."


class Progress:
    """The callback through which a job reports progress. It also enforces the time limit."""

    def __init__(self, job_id: str) -> None:
        self._job_id = job_id
        self._ends = time.monotonic() + limits.JOB_SECONDS
        self._next_report = 0.0

    def __call__(self, done: int, total: int, note: str = "") -> None:
        if (now := time.monotonic()) > self._ends:
            raise OverLimit(f"The run passed the limit of {limits.JOB_SECONDS} seconds.")
        if now >= self._next_report:
            self._next_report = now + _REPORT_SECONDS
            Job.objects.filter(pk=self._job_id).update(done=done, total=total, note=note)


def start_job(
    user: User,
    title: str,
    work: Callable[Concatenate[Progress, ...], object],
    *args: object,
    then: str = "",
) -> Job:
    """Queues `work`, a module-level function.

    The job's page then redirects to `then`, or else to the URL that `work` returns.
    """
    Job.objects.filter(created__lt=timezone.now() - _KEPT).delete()
    _give_up_on_lost_jobs()
    if _unfinished().filter(user=user).count() >= limits.JOBS_PER_PERSON:
        raise OverLimit(f"You have {limits.JOBS_PER_PERSON} runs going. Wait for one to finish.")
    job = Job.objects.create(user=user, title=title[:200], then=then)
    try:
        outcome = _pool().submit(_run, job.id, work, args)
    except BrokenProcessPool:
        _pool.cache_clear()
        outcome = _pool().submit(_run, job.id, work, args)
    outcome.add_done_callback(partial(_note_crash, job.id))
    return job


def find_job(user: User, job_id: str) -> Job:
    job = Job.objects.filter(pk=job_id, user=user).defer("result").first()
    if job is None:
        raise Gone("There is no such run. Results are kept for a week.")
    if job.state in ("waiting", "running") and _give_up_on_lost_jobs():
        job.refresh_from_db()
    return job


def job_result(user: User, job_id: str) -> Any:
    job = find_job(user, job_id)
    if job.result is None:
        raise Gone(job.error or "That run has not finished.")
    return pickle.loads(job.result)


def abandon_unfinished() -> None:
    """Marks every unfinished job as failed. Call it only as the sole server starts."""
    _unfinished().update(state="failed", error=_STOPPED)


def stop_processes() -> None:
    for process in multiprocessing.active_children():
        process.terminate()


def _unfinished() -> QuerySet[Job]:
    return Job.objects.filter(state__in=("waiting", "running"))


def _give_up_on_lost_jobs() -> int:
    """Fails jobs far past the time limit, whose web process must have been killed."""
    lost = _unfinished().filter(
        created__lt=timezone.now() - timedelta(seconds=4 * limits.JOB_SECONDS)
    )
    return lost.update(state="failed", error=_STOPPED) if lost.exists() else 0


@cache
def _pool() -> ProcessPoolExecutor:
    context = multiprocessing.get_context("spawn")
    return ProcessPoolExecutor(_PROCESSES, context, initializer=job_process.prepare)


def _run(job_id: str, work: Callable[..., object], args: tuple[object, ...]) -> None:
    job = Job.objects.filter(pk=job_id)
    # For a run that never reports, and so cannot be told to stop.
    watchdog = threading.Timer(2 * limits.JOB_SECONDS, os._exit, [1])
    watchdog.start()
    try:
        job.update(state="running")
        job.update(state="done", result=pickle.dumps(work(Progress(job_id), *args)))
    except Refusal as refusal:
        job.update(state="failed", error=str(refusal))
    finally:
        watchdog.cancel()
        connection.close()


def _note_crash(job_id: str, outcome: Future[None]) -> None:
    if error := outcome.exception():
        message = _STOPPED
        if not isinstance(error, BrokenProcessPool):
            log.error("Job %s failed", job_id, exc_info=error)
            message = "The run failed through a fault in the sandbox. The server's log has it."
        _unfinished().filter(pk=job_id).update(state="failed", error=message)
        connection.close()
