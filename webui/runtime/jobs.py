"""Background jobs. They run in their own processes, as a thread would slow every live room."""

import logging
import multiprocessing
import pickle
import queue
import threading
import time
from collections.abc import Callable
from datetime import timedelta
from typing import Any, Concatenate, Final

from django.contrib.auth.models import User
from django.db import Error as DatabaseError
from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone

from webui import limits
from webui.errors import Gone, OverLimit, Refusal
from webui.runtime.job_process import JobProcess, OutOfTime, Stopped
from webui.runtime.models import Job

log = logging.getLogger(__name__)

_PROCESSES: Final = 2
_REPORT_SECONDS: Final = 0.2
_KEPT: Final = timedelta(days=7)
_STOPPED: Final = "The run was stopped before it finished. Start it again."
_FAULT: Final = "The run failed through a fault in the sandbox. The server's log has it."


class Progress:
    """The callback through which a job reports progress. It also enforces the time limit."""

    def __init__(self, job_id: str) -> None:
        self._job_id = job_id
        # Processor time, so that neither a busy machine nor a sleeping one uses the limit up.
        self._ends = time.process_time() + limits.JOB_SECONDS
        self._next_report = 0.0

    def __call__(self, done: int, total: int, note: str = "") -> None:
        if (now := time.monotonic()) >= self._next_report:
            if time.process_time() > self._ends:
                raise OverLimit(_too_long())
            self._next_report = now + _REPORT_SECONDS
            Job.objects.filter(pk=self._job_id).update(done=done, total=total, note=note)


class _Queue:
    """This process's jobs, and a thread for each job process that takes them in turn."""

    def __init__(self) -> None:
        self.held: set[str] = set()
        self.stopping = False
        self._waiting: queue.SimpleQueue[tuple[str, Callable[..., object], tuple[object, ...]]]
        self._waiting = queue.SimpleQueue()
        # The one used last is used first, so the second starts only when two jobs overlap.
        self._free = [JobProcess() for _ in range(_PROCESSES)]
        self._threads = threading.Semaphore(_PROCESSES)

    def add(self, job_id: str, work: Callable[..., object], args: tuple[object, ...]) -> None:
        self.held.add(job_id)
        self._waiting.put((job_id, work, args))
        if self._threads.acquire(blocking=False):
            threading.Thread(target=self._take_jobs, name="jobs", daemon=True).start()

    def prepare(self, module: str) -> None:
        for process in () if self.stopping else self._free[-1:]:
            process.prepare(module)

    def _take_jobs(self) -> None:
        while True:
            job_id, work, args = self._waiting.get()
            process = self._free.pop()
            try:
                if error := _STOPPED if self.stopping else _supervise(process, job_id, work, args):
                    _unfinished().filter(pk=job_id).update(state="failed", error=error)
            except DatabaseError as failure:
                log.error("Cannot record that job %s failed: %s", job_id, failure)
            finally:
                self._free.append(process)
                self.held.discard(job_id)
                connection.close()


_queue: Final = _Queue()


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
    _queue.add(job.id, work, args)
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


def prepare(module: str) -> None:
    """Spares a job of this module's, which is likely soon, the wait for a process to start."""
    _queue.prepare(module)


def stop_processes() -> None:
    _queue.stopping = True
    for process in multiprocessing.active_children():
        process.terminate()


def _unfinished() -> QuerySet[Job]:
    return Job.objects.filter(state__in=("waiting", "running"))


def _give_up_on_lost_jobs() -> int:
    """Fails jobs far past the time limit, whose web process must have been killed."""
    lost = _unfinished().filter(
        created__lt=timezone.now() - timedelta(seconds=4 * limits.JOB_SECONDS)
    )
    # This process's own are not lost, however long they queued or the machine slept.
    lost = lost.exclude(pk__in=_queue.held.copy())
    return lost.update(state="failed", error=_STOPPED) if lost.exists() else 0


def _too_long() -> str:
    return f"The run passed the limit of {limits.JOB_SECONDS} seconds."


def _supervise(
    process: JobProcess, job_id: str, work: Callable[..., object], args: tuple[object, ...]
) -> str:
    """Runs a job, and gives the error if the job could not record its own outcome."""
    try:
        # The longer limit is for a run that never reports, and so cannot be told to stop.
        process.run(2 * limits.JOB_SECONDS, _run, job_id, work, args)
    except OutOfTime:
        return _too_long()
    except Stopped:
        return _STOPPED
    except Exception:
        log.exception("Job %s failed", job_id)
        return _FAULT
    return ""


def _run(job_id: str, work: Callable[..., object], args: tuple[object, ...]) -> None:
    job = Job.objects.filter(pk=job_id)
    try:
        job.update(state="running")
        job.update(state="done", result=pickle.dumps(work(Progress(job_id), *args)))
    except Refusal as refusal:
        job.update(state="failed", error=str(refusal))
    finally:
        connection.close()
