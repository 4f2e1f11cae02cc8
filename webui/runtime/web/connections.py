"""Keeps the number of connections under what the system can hold.

A browser keeps six connections open in case it needs them, and opens another if one has gone. So
when the server is full it closes idle ones, and newcomers wait in the system's queue meanwhile.
"""

import asyncio
import logging
import selectors
import socket
import time
from itertools import islice
from typing import Any, Final

from twisted.internet import tcp

from webui import open_files

log = logging.getLogger(__name__)

# Windows has only select(), which ends the process if it is given more than 512 sockets.
_SELECT_SOCKETS: Final = 512
_OWN_SOCKETS: Final = 32
# For the database, the job processes and the files being served.
_OWN_FILES: Final = 100
# Orders go by POST, so websockets must leave some connections to requests.
_KEPT_FOR_REQUESTS: Final = 48
# A connection that has just opened, or just been answered, is about to be used.
_IDLE_SECONDS: Final = 1.0
_SHED_AT_ONCE: Final = 16
_RETRY_SECONDS: Final = 0.1
_BACKLOG: Final = min(socket.SOMAXCONN, 2048)


def capacity(loop: asyncio.AbstractEventLoop) -> int:
    """How many connections this process can hold."""
    files = open_files.raise_limit()
    most = max(files - _OWN_FILES, files // 4)
    if isinstance(getattr(loop, "_selector", None), selectors.SelectSelector):
        return min(most, _SELECT_SOCKETS - _OWN_SOCKETS)
    return most


class Connection(tcp.Server):
    """A connection that tells its listener when it is idle, and when it has gone."""

    server: "Listener"

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.server.open.add(self)
        self.note_idle()

    def note_idle(self) -> None:
        self.server.idle[self] = time.monotonic()

    def note_busy(self) -> None:
        self.server.idle.pop(self, None)

    def connectionLost(self, reason: Any) -> None:
        super().connectionLost(reason)
        self.server.forget(self)


class Listener(tcp.Port):
    """A listening socket that holds at most `most` connections."""

    transport: Any = Connection

    def __init__(self, host: str, port: int, factory: Any, reactor: Any, most: int) -> None:
        super().__init__(port, factory, _BACKLOG, host.strip("[]"), reactor)
        self.open: set[Connection] = set()
        self.idle: dict[Connection, float] = {}  # since when, the longest idle first
        self._websockets: set[Connection] = set()
        self._most = most
        self._most_websockets = most - min(_KEPT_FOR_REQUESTS, most // 3)
        self._warned = False

    def doRead(self) -> None:
        if (room := self._most - len(self.open)) > 0:
            self.numberAccepts = min(self.numberAccepts, room)
            super().doRead()  # type: ignore[no-untyped-call]
            return
        self.stopReading()  # type: ignore[no-untyped-call]
        self._shed_idle()
        asyncio.get_running_loop().call_later(_RETRY_SECONDS, self._accept_again)

    def admit_websocket(self, connection: Connection) -> bool:
        if len(self._websockets) < self._most_websockets:
            self._websockets.add(connection)
            return True
        if not self._warned:
            self._warned = True
            log.warning(
                "This system has room for %s live pages. More must wait until others are closed.",
                self._most_websockets,
            )
        return False

    def forget(self, connection: Connection) -> None:
        self.open.discard(connection)
        self.idle.pop(connection, None)
        self._websockets.discard(connection)
        if len(self.open) == self._most - 1:
            self._accept_again()

    def _accept_again(self) -> None:
        if self.connected and not self.disconnecting:
            self.startReading()  # type: ignore[no-untyped-call]

    def _shed_idle(self) -> None:
        for connection, since in list(islice(self.idle.items(), _SHED_AT_ONCE)):
            if time.monotonic() - since > _IDLE_SECONDS and not _has_unread(connection):
                del self.idle[connection]
                # It first sends what is left of its last answer.
                connection.unregisterProducer()  # type: ignore[no-untyped-call]
                connection.loseConnection()  # type: ignore[no-untyped-call]


def _has_unread(connection: Connection) -> bool:
    """Whether a request has arrived that the loop has not yet come to."""
    try:
        return bool(connection.getHandle().recv(1, socket.MSG_PEEK))
    except OSError:
        return False
