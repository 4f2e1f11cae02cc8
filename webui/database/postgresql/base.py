"""Checks each connection as it leaves the pool."""

from typing import Any

from django.db.backends.postgresql import base
from psycopg import OperationalError


class DatabaseWrapper(base.DatabaseWrapper):
    """Replaces every dead connection on meeting one.

    The pool's own check pauses for longer after each, so after a restart it runs out of time.
    """

    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        pool: Any = self.pool
        connection = super().get_new_connection(conn_params)
        try:
            pool.check_connection(connection)
        except OperationalError:
            pool.putconn(connection)
            pool.check()
            return super().get_new_connection(conn_params)
        return connection
