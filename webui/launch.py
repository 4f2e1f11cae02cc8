"""Starting the sandbox: all in one, or as web processes and workers."""

import asyncio
import atexit
import logging
import queue
import signal
import sys
import threading
import webbrowser
from collections.abc import Callable
from contextlib import suppress
from logging.handlers import QueueHandler, QueueListener

from django.conf import settings
from django.core.management import call_command
from django.db import Error as DatabaseError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.urls import get_resolver
from filelock import FileLock, Timeout

from webui.base import first_instructor
from webui.routing import application
from webui.runtime import jobs
from webui.runtime.server import claim_link, serve, tune_interpreter
from webui.runtime.storage import discarding
from webui.runtime.worker.worker import Worker


def demo(host: str, port: int, *, browser: bool) -> int:
    # The system lets go of this lock however the process ends.
    lock = FileLock(settings.DATA_DIR / "lock", timeout=0)
    try:
        lock.acquire()
    except Timeout:
        sys.exit(
            f"Another sandbox is already running on the data in {settings.DATA_DIR}. "
            "Stop that one, or give this one its own --data folder and --port."
        )
    claim_link()
    if _needs_migrating():
        call_command("migrate", verbosity=0, interactive=False)
    if not settings.REDIS_URL:
        jobs.abandon_unfinished()
    discarding.finish_interrupted()
    path = first_instructor.new_start_link()

    def ready(port: int) -> None:
        url = _address(host, port) + path
        print(
            f"ISE Rules Sandbox is running, with its data in {settings.DATA_DIR}\n"
            f"This link signs you in as the instructor:\n\n    {url}\n\nPress Ctrl-C to stop.",
            flush=True,
        )
        if browser:
            threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()

    return _serve(host, port, Worker(), ready)


def web(host: str, port: int) -> int:
    _check_deployment()
    return _serve(
        host, port, None, lambda port: print(f"Serving {_listening(host, port)}", flush=True)
    )


def worker() -> int:
    _check_deployment()

    async def run() -> None:
        work = asyncio.ensure_future(Worker().share_rooms())
        loop = asyncio.get_running_loop()
        signal.signal(signal.SIGTERM, lambda *_: loop.call_soon_threadsafe(work.cancel))
        print("Worker started", flush=True)
        with suppress(asyncio.CancelledError):
            await work

    discarding.finish_interrupted()
    _log_from_a_thread()
    tune_interpreter()
    asyncio.run(run())
    return 0


def link(host: str, port: int) -> int:
    _check_database()
    print(_address(host, port) + first_instructor.new_start_link())
    return 0


def _serve(host: str, port: int, worker: Worker | None, ready: Callable[[int], None]) -> int:
    # Imports every view now, and not during the first request.
    get_resolver().check()
    _log_from_a_thread()
    connection.close()
    if failure := serve(application, host, port, worker, ready):
        reason = failure.rpartition("] ")[2].rstrip(".")
        sys.exit(f"Cannot listen on {host}, port {port}: {reason}. Try another --port or --host.")
    return 0


def _log_from_a_thread() -> None:
    """A console can stop taking output, as Windows' does while its text is selected."""
    root, records = logging.getLogger(), queue.SimpleQueue[logging.LogRecord]()
    writer = QueueListener(records, *root.handlers)
    root.handlers = [QueueHandler(records)]
    writer.start()
    atexit.register(writer.stop)


def _check_deployment() -> None:
    if not settings.REDIS_URL:
        sys.exit("Set REDIS_URL to run separate processes, or use `demo` to run all in one.")
    _check_database()
    connection.close()


def _check_database() -> None:
    if _needs_migrating():
        sys.exit("The database is not up to date. Run the `migrate` command first.")


def _needs_migrating() -> bool:
    try:
        executor = MigrationExecutor(connection)
        return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))
    except DatabaseError as error:
        sys.exit(f"Cannot read the database {connection.settings_dict['NAME']}: {error}")


def _address(host: str, port: int) -> str:
    return settings.PUBLIC_URL or _listening(host, port)


def _listening(host: str, port: int) -> str:
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
