"""A signed-in person who uses a server as a browser would, with no browser."""

import http.client
import json
import secrets
from collections.abc import Mapping
from typing import Any, NamedTuple, Self
from urllib.parse import urlencode, urlsplit

from django.conf import settings
from django.test import Client
from websockets.asyncio.client import connect

from webui.rooms.models import Seat


class Answer(NamedTuple):
    status: int
    text: str
    headers: http.client.HTTPMessage


def encoded(form: Mapping[str, object] | None, data: Any) -> tuple[bytes | None, str]:
    """A request's body and its content type."""
    if data is not None:
        return json.dumps(data).encode(), "application/json"
    return None if form is None else urlencode(form).encode(), "application/x-www-form-urlencoded"


class Visitor:
    def __init__(self, url: str, room: str, session: str) -> None:
        self.url, self.room, self.session = url, room, session
        token = secrets.token_hex(16)
        self.headers = {
            "Cookie": f"{settings.SESSION_COOKIE_NAME}={session}; csrftoken={token}",
            "X-CSRFToken": token,
            "Origin": url,
        }

    @classmethod
    def in_seat(cls, seat: Seat, url: str) -> Self:
        """A visitor signed in as the seat's user. The server must share this process's database."""
        client = Client()
        client.force_login(seat.user)
        return cls(url, seat.room_id, client.cookies[settings.SESSION_COOKIE_NAME].value)

    def request(
        self, path: str, form: Mapping[str, object] | None = None, data: Any = None
    ) -> Answer:
        """POSTs `form`, or `data` as JSON. With neither, sends a GET."""
        return self.send(path, *encoded(form, data))

    def send(self, path: str, body: bytes | None, kind: str) -> Answer:
        connection = http.client.HTTPConnection(urlsplit(self.url).netloc, timeout=60)
        try:
            headers = {**self.headers, "Content-Type": kind}
            connection.request("GET" if body is None else "POST", path, body, headers)
            response = connection.getresponse()
            return Answer(response.status, response.read().decode(), response.headers)
        finally:
            connection.close()

    @property
    def socket_url(self) -> str:
        return f"ws://{urlsplit(self.url).netloc}/rooms/{self.room}/socket/"

    def socket(self) -> connect:
        return connect(
            self.socket_url,
            additional_headers=self.headers,
            compression=None,
            max_size=None,
            open_timeout=60,
            ping_interval=None,
            proxy=None,
        )
