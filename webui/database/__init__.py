"""Django's two database backends, each with a pool. Closing a connection hands it back."""

from django.db import connection


def release() -> None:
    """Hands this thread's connection back. Call it before waiting, so that others can have it."""
    if not connection.in_atomic_block:
        connection.close()


def release_remote() -> None:
    """`release` for a thread that lasts, whose connection would not outlive a server's restart."""
    if connection.vendor != "sqlite":
        release()
