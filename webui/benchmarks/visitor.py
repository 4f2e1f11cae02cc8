"""A signed-in person who uses a server as a browser would, with no browser."""

import http.client
import json
import secrets
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode, urlsplit

from django.conf import settings
from django.test import Client
from websockets.asyncio.client import connect

from webui.rooms.models import Seat


class Visitor:
    def __init__(self, seat: Seat, url: str) -> None:
        self.seat, self.url = seat, url
        client = Client()
        client.force_login(seat.user)
        session, token = client.cookies[settings.SESSION_COOKIE_NAME].value, secrets.token_hex(16)
        self.headers = {
            "Cookie": f"{settings.SESSION_COOKIE_NAME}={session}; csrftoken={token}",
            "X-CSRFToken": token,
            "Origin": url,
        }

    @property
    def socket_url(self) -> str:
        return f"ws://{urlsplit(self.url).netloc}/rooms/{self.seat.room_id}/socket/"

    def request(
        self, path: str, form: Mapping[str, object] | None = None, *, data: Any = None
    ) -> tuple[int, str]:
        """A POST of a form or of JSON data, or else a GET. Gives the status and the text."""
        body, kind = None, "application/x-www-form-urlencoded"
        if form is not None:
            body = urlencode(form)
        elif data is not None:
            body, kind = json.dumps(data), "application/json"
        connection = http.client.HTTPConnection(urlsplit(self.url).netloc, timeout=60)
        try:
            headers = {**self.headers, "Content-Type": kind}
            connection.request("GET" if body is None else "POST", path, body, headers)
            response = connection.getresponse()
            return response.status, response.read().decode()
        finally:
            connection.close()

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
