"""Reads the addresses in the environment. One that cannot work ends the start with a sentence."""

import os
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
from redis.connection import parse_url


def public_url() -> str:
    """`PUBLIC_URL` as a browser writes an origin: in lower case, with no default port."""
    if not (url := os.environ.get("PUBLIC_URL", "").strip().rstrip("/").lower()):
        return ""
    try:
        parts = urlsplit(url)
        default_port = {"http": 80, "https": 443}[parts.scheme]
        origin = f"{parts.scheme}://{parts.netloc}"
        if parts.hostname and url == origin and not {"@", " "} & set(url) and parts.port != 0:
            return url.removesuffix(f":{default_port}")
    except (KeyError, ValueError):
        pass
    raise _unusable("PUBLIC_URL", "https://sandbox.example.com, with no path")


def host_of(address: str) -> str:
    """The host in an address, as ALLOWED_HOSTS needs it: with no scheme and no port."""
    host = address.rpartition("://")[2].partition("/")[0]
    name, _, port = host.rpartition(":")
    return name if name and port.isdecimal() else host


def allowed_hosts() -> list[str]:
    return list(map(host_of, os.environ.get("ALLOWED_HOSTS", "").replace(",", " ").split()))


def redis_url() -> str:
    if url := os.environ.get("REDIS_URL", "").strip():
        try:
            parse_url(url)  # type: ignore[no-untyped-call]
        except ValueError:
            raise _unusable("REDIS_URL", "redis://localhost:6379") from None
    return url


def database() -> dict[str, Any]:
    """Django's settings for `DATABASE_URL`, which are none if it is not set."""
    if not (url := os.environ.get("DATABASE_URL", "").strip()):
        return {}
    try:
        found = dict(dj_database_url.parse(url))
        if str(found["ENGINE"]).endswith((".postgresql", ".sqlite3")):
            return found
    except (KeyError, ValueError):
        pass
    raise _unusable("DATABASE_URL", "postgres://sandbox@localhost/sandbox")


def _unusable(name: str, example: str) -> SystemExit:
    # The value is left out, since it may hold a password.
    return SystemExit(f"{name} is not an address that can be used. Write it like {example}.")
