"""Rooms and people, with a real worker in this process or a real server beside it."""

import asyncio
import json
import secrets
from contextlib import ExitStack

import pytest
from django.contrib.auth.models import User
from django.core.cache import cache
from django.test import Client

from webui.base import short_runs
from webui.benchmarks.processes import Sandbox
from webui.benchmarks.visitor import Visitor
from webui.errors import BadInput
from webui.rooms.access import new_guest
from webui.rooms.models import Seat
from webui.runtime import panels
from webui.runtime.messages import Refresh, Reply, Watch
from webui.runtime.web.client import ask
from webui.runtime.web.lifecycle import add_seat, create_room
from webui.runtime.web.link import link
from webui.runtime.worker.worker import Worker

_served_elsewhere = set()


def new_instructor():
    name = f"instructor-{secrets.token_hex(4)}"
    return User.objects.create_user(name, first_name="Instructor", is_staff=True)


def new_room(script="setup standard", *, name="Test room", owner=None, **options):
    options.setdefault("paused", True)
    return create_room(owner or new_instructor(), name, script, **options)


def new_seat(room, role="trainee", member=None):
    room = room.room if isinstance(room, Seat) else room
    name = f"{role.capitalize()} {room.seats.filter(role=role).count() + 1}"
    return add_seat(room, new_guest(name), role, name, member)


def signed_in(who, **options):
    client = Client(**options)
    if who is not None:
        client.force_login(who.user if isinstance(who, Seat) else who)
    return client


def send(visitor, text, client_id=""):
    """Gives the API's status, with its receipt or else its complaint."""
    path = f"/api/v1/rooms/{visitor.room}/commands"
    answer = visitor.request(path, data={"text": text, "client_id": client_id})
    return answer.status, json.loads(answer.text) if answer.status == 200 else answer.text


class Server(Sandbox):
    def send(self, seat, text):
        status, receipt = send(Visitor.in_seat(seat, self.url), text)
        assert status == 200, receipt
        return receipt


@pytest.fixture(scope="session")
def worker(django_db_setup):
    class OwnRoomsOnly(Worker):
        def _deliver(self, request):
            # A second writer would only confuse the test.
            if request.room not in _served_elsewhere or isinstance(request.body, Refresh):
                return super()._deliver(request)
            refusal = BadInput("That room belongs to the server: use server.send or a page.")
            reply = Reply(request.id, refusal)
            return self._outbox.send(request.origin, reply)

    async def start():
        worker = OwnRoomsOnly()
        worker.take_all_shards()
        return worker

    loop = link.attach()
    worker = asyncio.run_coroutine_threadsafe(start(), loop).result()
    yield worker
    asyncio.run_coroutine_threadsafe(worker.stop(), loop).result()


@pytest.fixture
def engine(worker, monkeypatch):
    """A real worker in this process, and the database."""
    # One garbage collection in a long test run can use up a short run's time, and make it a job.
    monkeypatch.setattr(short_runs, "QUICK_SECONDS", 10)
    cache.clear()
    return worker


@pytest.fixture
def make_room(engine):
    """`make_room(script, **options of create_room)` gives the instructor's seat. It is paused."""
    return new_room


@pytest.fixture
def join(engine):
    """`join(room, role, member=None)` gives a new person's seat."""
    return new_seat


@pytest.fixture
def client_of(engine):
    """`client_of(seat, user or None)` gives Django's test client, signed in."""
    return signed_in


def _drawn(scene, viewer, name):
    # An unknown or forbidden panel must fail, or a test that something is absent could not.
    (panel,) = panels.allowed((name,), viewer.role)
    return panels.render(panel, scene.room, panel.query(scene, viewer))


@pytest.fixture
def draw(engine):
    """`draw(seat, "ladder", series="C50")` gives a panel's HTML as that seat would see it."""
    return lambda seat, name, **watch: ask(seat, _drawn, name, watch=Watch(**watch))


@pytest.fixture(scope="session")
def server(django_db_setup):
    """The real `demo` command on this run's database. `.url`, `.send(seat, lines)`, `.stop()`."""
    with Server("demo", env={"ALLOWED_HOSTS": "office.test"}) as sandbox:
        yield sandbox


@pytest.fixture
def start_server(tmp_path):
    """`start_server(*flags)` runs `demo` on empty data of its own. `.announced` is its link."""
    with ExitStack() as servers:
        yield lambda *flags: servers.enter_context(
            Sandbox("demo", "--data", str(tmp_path / "data"), *flags)
        )


@pytest.fixture
def live_room(server):
    """As `make_room`, for a room that the server runs."""

    def make(*args, **options):
        seat = new_room(*args, **options)
        _served_elsewhere.add(seat.room_id)
        return seat

    return make


@pytest.fixture
def live_join(server):
    return new_seat
