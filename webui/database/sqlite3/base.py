"""Shares a few SQLite connections among many threads, since each takes two open files."""

import atexit
import sqlite3
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any, Final

from django.db.backends.sqlite3 import base

CONNECTIONS: Final = 16
_STUCK_SECONDS: Final = 0.25


class Pool:
    """Lends `CONNECTIONS` at a time, and one more whenever slow work has kept them all a while."""

    def __init__(self) -> None:
        self._idle: list[sqlite3.Connection] = []
        self._lent = 0
        self._last_lent_at = 0.0
        self._returned = threading.Condition()

    def take(self, connect: Callable[[], sqlite3.Connection]) -> sqlite3.Connection:
        with self._returned:
            while not self._idle and self._lent >= CONNECTIONS:
                patience = self._last_lent_at + _STUCK_SECONDS - time.monotonic()
                if patience <= 0:
                    break
                self._returned.wait(patience)
            self._lent += 1
            self._last_lent_at = time.monotonic()
            if self._idle:
                return self._idle.pop()
        try:
            return connect()
        except BaseException:
            self.give_back(None)
            raise

    def give_back(self, connection: sqlite3.Connection | None) -> None:
        """Ends a loan. `None` stands for a connection that cannot be used again."""
        with self._returned:
            self._lent -= 1
            if connection and len(self._idle) < CONNECTIONS:
                self._idle.append(connection)
            elif connection:
                connection.close()
            self._returned.notify()

    def close_idle(self) -> None:
        with self._returned:
            while self._idle:
                self._idle.pop().close()


_pools: dict[str, Pool] = {}


@atexit.register
def _close_pools() -> None:
    for pool in _pools.values():
        pool.close_idle()


class DatabaseWrapper(base.DatabaseWrapper):
    def get_new_connection(self, conn_params: dict[str, Any]) -> sqlite3.Connection:
        self._pool = _pools.setdefault(str(conn_params["database"]), Pool())
        return self._pool.take(partial(super().get_new_connection, conn_params))

    def _close(self) -> None:
        if self.connection is None:
            return
        if self.errors_occurred or self.in_atomic_block or self.connection.in_transaction:
            self._pool.give_back(None)
            self.connection.close()
        else:
            self._pool.give_back(self.connection)
