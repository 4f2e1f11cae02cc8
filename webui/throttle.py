"""Rate limits, counted in the cache so that several web processes share them."""

import hashlib
import time
from contextlib import suppress

from django.conf import settings
from django.core.cache import cache
from django.http import HttpRequest
from redis import RedisError

from webui.errors import OverLimit
from webui.limits import Rate


def attempt(rate: Rate, key: str) -> None:
    """Counts one attempt, and refuses it if it is past the limit."""
    counter = _counter(rate, key)
    # Without Redis no room answers anyway. ValueError is a counter that has just expired.
    with suppress(RedisError, ValueError):
        cache.add(counter, 0, rate.seconds)
        if cache.incr(counter) > rate.most:
            raise too_many(rate)


def check(rate: Rate, key: str) -> None:
    """Refuses if the attempts are used up, and counts nothing."""
    with suppress(RedisError):
        if cache.get(_counter(rate, key), 0) >= rate.most:
            raise too_many(rate)


def client_address(request: HttpRequest) -> str:
    # Only the last entry is the proxy's own word; the sender may have made up the others.
    forwarded = request.headers.get("X-Forwarded-For", "") if settings.PUBLIC_URL else ""
    return forwarded.rpartition(",")[2].strip() or str(request.META.get("REMOTE_ADDR", ""))


def too_many(rate: Rate) -> OverLimit:
    """The refusal to raise when a rate is exceeded."""
    period = f"{rate.seconds // 60} minutes" if rate.seconds > 60 else f"{rate.seconds} seconds"
    return OverLimit(
        f"Too many {rate.what}: the limit is {rate.most:,} in {period}. Wait, and try again."
    )


def _counter(rate: Rate, key: str) -> str:
    return hashlib.sha256(f"{rate.what}:{key}".encode()).hexdigest()


class RateCounter:
    """A rate limit counted in memory, for what only one process handles."""

    def __init__(self, rate: Rate) -> None:
        self._rate = rate
        self._ends = 0.0
        self._used = 0

    def spend(self, count: int = 1) -> None:
        if (now := time.monotonic()) >= self._ends:
            self._ends, self._used = now + self._rate.seconds, 0
        if self._used + count > self._rate.most:
            raise too_many(self._rate)
        self._used += count
