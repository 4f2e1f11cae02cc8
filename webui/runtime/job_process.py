"""A process that runs one job at a time. It is apart from `jobs`, which needs Django set up."""

import multiprocessing
import os
import pickle
import signal
import threading
import traceback
from collections.abc import Callable
from importlib import import_module
from typing import Any, Final

import django

_POLL_SECONDS: Final = 0.5


class Stopped(Exception):
    """The process ended before its work did."""


class OutOfTime(Stopped):
    """The process was ended for taking too long."""


class Fault(Exception):
    """The work raised an exception. The text is its traceback."""


class JobProcess:
    """Starts its process when first needed, and again after it has died.

    A `ProcessPoolExecutor` would fail every job, running or queued, when one of its processes ends.
    """

    def __init__(self) -> None:
        self._process: multiprocessing.process.BaseProcess | None = None
        self._starting = threading.Lock()

    def prepare(self, module: str = "") -> None:
        """Starts the process unless it is running, and has it import `module` meanwhile."""
        with self._starting:
            if not (self._process and self._process.is_alive()):
                self._start(module)

    def run(self, seconds: float, work: Callable[..., None], *args: object) -> None:
        """Calls `work` in the process, and returns when it has."""
        call = pickle.dumps((work, args))
        self.prepare()
        try:
            self._pipe.send_bytes(call)
            # Counting polls, and not reading a clock, leaves out the time that a laptop sleeps.
            if not any(self._pipe.poll(_POLL_SECONDS) for _ in range(int(seconds / _POLL_SECONDS))):
                self._end()
                raise OutOfTime
            fault = self._pipe.recv()
        except (EOFError, OSError):
            self._end()
            raise Stopped from None
        if fault:
            raise Fault(fault)

    def _start(self, module: str) -> None:
        # The one way of starting that every system has, and that is safe beside threads.
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        process = context.Process(target=_serve, args=[theirs, module], daemon=True)
        with theirs:
            process.start()
        self._process = process

    def _end(self) -> None:
        with self._starting:
            if self._process:
                self._process.kill()
                self._process.join()
            self._process = None
            self._pipe.close()


def _serve(pipe: Any, module: str) -> None:
    # Ctrl-C is the server's to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_server, daemon=True).start()
    django.setup()
    if module:
        import_module(module)
    # Only now: at a low priority, those imports take ten times as long on a busy machine.
    if hasattr(os, "nice"):
        os.nice(10)
    try:
        while True:
            pipe.send(_fault_of(pipe.recv_bytes()))
    except (EOFError, OSError):
        return


def _fault_of(call: bytes) -> str:
    try:
        work, args = pickle.loads(call)
        work(*args)
    except Exception:
        return traceback.format_exc()
    return ""


def _end_with_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(0)
