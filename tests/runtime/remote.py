"""Uses a real server from outside, as a browser would."""

import json
import secrets
import threading
import time
from contextlib import contextmanager
from http.client import HTTPException
from http.cookies import SimpleCookie
from urllib.parse import urlsplit

from django.conf import settings
from websockets.sync.client import connect

from exchange.bots import HOME_SERIES
from tests.runtime.helpers import eventually
from tests.support.rooms import send
from webui.benchmarks.visitor import Visitor


def follow_link(link, url=None):
    """Signs in by the start link, as the first instructor in the seeded room."""
    parts = urlsplit(link)
    url = url or f"http://{parts.netloc}"
    answer = Visitor(url, "", "").request(parts.path)
    return Visitor(url, _room_in(answer), session_in(answer))


def session_in(answer):
    cookies = SimpleCookie("; ".join(c.split(";")[0] for c in answer.headers.get_all("Set-Cookie")))
    return cookies[settings.SESSION_COOKIE_NAME].value


def another_room(visitor):
    answer = visitor.request(f"/rooms/{visitor.room}/branch/", {})
    # A long history is copied by a job, whose page leads on to the room when it is done.
    if not (path := answer.headers["Location"]).startswith("/rooms/"):
        eventually(lambda: visitor.request(path).status == 302)
        answer = visitor.request(path)
    return Visitor(visitor.url, _room_in(answer), visitor.session)


def _room_in(redirect):
    return redirect.headers["Location"].split("/")[2]


def control(visitor, **fields):
    answer = visitor.request(f"/rooms/{visitor.room}/clock/", fields)
    assert answer.status == 204, answer.text


def order(visitor, name, qty=1):
    """A bid too low to trade, under a client id of the same name."""
    return send(visitor, f"order {name} BRK buy {qty} {HOME_SERIES} 0.05", name)


def patched(old, sent):
    if isinstance(sent, str):
        return sent
    return "".join(part if isinstance(part, str) else old[slice(*part)] for part in sent)


class Screen:
    """A socket, with the panels that its frames add up to."""

    def __init__(self, socket):
        self.socket, self.panels, self.frames = socket, {}, []

    def say(self, **message):
        self.socket.send(json.dumps(message))

    def next(self, *, ack=True, timeout=60):
        message = json.loads(self.socket.recv(timeout))
        if message["type"] == "frame":
            self.frames.append(message)
            self.panels = ({} if message["full"] else self.panels) | {
                name: patched(self.panels.get(name), sent)
                for name, sent in message["panels"].items()
            }
            if ack:
                self.say(type="ack", n=message["n"])
        return message

    def until(self, holds, kind="frame"):
        ends = time.monotonic() + 90
        while (message := self.next())["type"] != kind or not holds(message):
            assert time.monotonic() < ends, "it never came"
        return message

    def reach(self, seq):
        return self.until(lambda frame: frame["drawn"] >= seq)


@contextmanager
def watching(visitor, panels=("ladder",), headers=None, **watch):
    headers = {**visitor.headers, **(headers or {})}
    # With a full queue the client would not read the server's answer to its close.
    options = {"proxy": None, "open_timeout": 60, "max_queue": None}
    with connect(visitor.socket_url, additional_headers=headers, **options) as ws:
        screen = Screen(ws)
        screen.say(type="watch", panels=panels, patches=True, **watch)
        yield screen


class Load:
    """Senders who retry each order, under its one client id, until it is acknowledged."""

    def __init__(self, visitors):
        self.acknowledged, self.retries, self.refused = {}, 0, []
        self._prefix = f"load{secrets.token_hex(3)}"
        self._rooms = {visitor.room for visitor in visitors}
        self._stopping = threading.Event()
        self._ends = time.monotonic() + 300
        self._threads = [threading.Thread(target=self._run, args=[each]) for each in visitors]

    def _run(self, visitor):
        while not self._stopping.wait(0.02):
            name = f"{self._prefix}-{secrets.token_hex(5)}"
            while name not in self.acknowledged:
                if time.monotonic() > self._ends:
                    return
                try:
                    status, receipt = order(visitor, name)
                except (OSError, HTTPException):
                    status = 503
                if status == 200:
                    self.acknowledged[name] = (visitor.room, receipt["seq"])
                elif status in (429, 503):
                    self.retries += 1
                    time.sleep(0.05)
                else:
                    self.refused.append(receipt)
                    return

    def wait_for_more(self, count=10):
        """Waits until more orders have been acknowledged in every room."""
        seen = set(self.acknowledged)
        while True:
            new = [room for name, (room, _) in list(self.acknowledged.items()) if name not in seen]
            if len(new) >= count and self._rooms <= set(new):
                return
            assert time.monotonic() < self._ends and not self.refused, self.refused
            time.sleep(0.02)

    def check(self, query):
        """Every acknowledged order is in the journal once, where its receipt said, with no gaps."""
        rows = query("SELECT room_id, seq, line FROM runtime_entry")
        found = [
            (line.split()[1], (room, seq))
            for room, seq, line in rows
            if line.startswith(f"order {self._prefix}")
        ]
        assert not self.refused
        assert sorted(found) == sorted(self.acknowledged.items())
        for room in self._rooms:
            numbers = sorted(seq for each, seq, _ in rows if each == room)
            assert numbers == list(range(1, len(numbers) + 1))

    def __enter__(self):
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, kind, *_):
        self._stopping.set()
        if kind:
            self._ends = 0
        for thread in self._threads:
            thread.join()
