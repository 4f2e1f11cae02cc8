"""Start-up of a job process. It is separate from `jobs`, which needs Django to be set up."""

import multiprocessing
import os
import signal
import threading

import django


def prepare() -> None:
    """Lowers the process's priority, makes it exit with the server, and sets Django up."""
    # Ctrl-C is the server's to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(10)
    threading.Thread(target=_end_with_server, daemon=True).start()
    django.setup()


def _end_with_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(0)
