"""Makes a resend safe for a change that leaves no client id in the journal, such as staging."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from typing import Final

from django.core.cache import cache
from redis import RedisError

from webui.errors import NOT_SENT, BadInput, EngineAway, Refusal, Unconfirmed
from webui.rooms.models import Seat

_KEPT_SECONDS: Final = 3600
_STARTED, _DONE = "started", "done"
_IN_DOUBT: Final = (
    "That was sent before, and is not confirmed, so it was not sent again. "
    "Look at the room, and then repeat it if you need to."
)


def once(seat: Seat, client_id: str, change: Callable[[], object]) -> None:
    """Makes the change, unless this seat has already made it, or may have, under that id."""
    if not client_id:
        change()
        return
    key = hashlib.sha256(f"once:{seat.pk}:{client_id}".encode()).hexdigest()
    try:
        if not cache.add(key, _STARTED, _KEPT_SECONDS):
            if cache.get(key) == _DONE:
                return
            raise BadInput(_IN_DOUBT)
    except RedisError:
        raise EngineAway(NOT_SENT) from None
    try:
        change()
    except Refusal as refusal:
        if not isinstance(refusal, Unconfirmed):
            with suppress(RedisError):
                cache.delete(key)
        raise
    with suppress(RedisError):
        cache.set(key, _DONE, _KEPT_SECONDS)
