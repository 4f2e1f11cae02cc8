"""Runs daphne, with or without a worker inside it."""

import asyncio
import gc
import sys
import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from daphne.server import Server, twisted_loop
from django.conf import settings
from twisted.internet import defer
from twisted.internet.error import CannotListenError

from webui import limits
from webui.runtime import jobs, wire
from webui.runtime.web import connections, incoming, shortcut
from webui.runtime.web.gateway import CUT_OFF, Application
from webui.runtime.web.link import link
from webui.runtime.worker.worker import Worker


class _Server(Server):  # type: ignore[misc]
    def create_application(self, protocol: Any, scope: dict[str, Any]) -> Any:
        if scope["type"] == "websocket":
            scope[shortcut.SCOPE_KEY] = partial(shortcut.try_send, protocol)
        else:
            scope[CUT_OFF] = protocol.loseConnection
        return super().create_application(protocol, scope)


def serve(
    application: Application,
    host: str,
    port: int,
    worker: Worker | None,
    ready: Callable[[int], None],
) -> str:
    """Serves until interrupted. Gives the reason if it could not listen, and otherwise ""."""
    # Importing daphne chose the reactor, which is why it is looked up here.
    reactor: Any = sys.modules["twisted.internet.reactor"]
    server = _Server(
        application,
        endpoints=["replaced by the listener below"],
        request_buffer_size=256 * 1024,
        verbosity=0,
        # Django's reloader keeps the main thread, which alone may handle signals.
        signal_handlers=threading.current_thread() is threading.main_thread(),
        # Past the limit itself, a message gets a sentence; past this, the socket is closed.
        websocket_max_message_size=4 * limits.SOCKET_MESSAGE_BYTES,
    )

    most = connections.capacity(twisted_loop)
    listener = connections.Listener(host, port, incoming.Factory(server), reactor, most)
    server.endpoints = []
    try:
        listener.startListening()
    except CannotListenError as error:
        return str(error.socketError)

    def start() -> None:
        if worker and settings.REDIS_URL:
            wire.spawn(worker.share_rooms())
        elif worker:
            worker.take_all_shards()
        ready(listener.getHost().port)  # type: ignore[no-untyped-call]

    async def finish() -> None:
        jobs.stop_processes()
        if worker:
            await worker.stop()

    claim_link()
    reactor.callWhenRunning(twisted_loop.call_soon, start)
    reactor.addSystemEventTrigger(
        "before", "shutdown", lambda: defer.Deferred.fromFuture(asyncio.ensure_future(finish()))
    )
    tune_interpreter()
    server.run()
    # A task that is still pending when the interpreter exits can crash it.
    if leftover := asyncio.all_tasks(twisted_loop):
        for task in leftover:
            task.cancel()
        twisted_loop.run_until_complete(asyncio.wait(leftover, timeout=2))
    return ""


def claim_link() -> None:
    """Must come before any room is saved. The in-memory layer cannot wake another thread's loop."""
    if link.attach(twisted_loop) is not twisted_loop:
        raise RuntimeError("The link to the workers was started outside the server's loop.")


def tune_interpreter() -> None:
    # Views run in threads, and by default each holds the loop up for 5 ms at a time.
    # Windows waits in whole milliseconds, so with less a thread that wants its turn would spin.
    sys.setswitchinterval(0.001 if sys.platform == "win32" else 0.0002)
    # A collection stops every thread, so the youngest are kept small. The older ones are rare: they
    # scan what rooms hold, and a preview's copy of a market should be dead before it meets one.
    gc.freeze()
    gc.set_threshold(4_000, 100, 50)
