"""A class's connections, under the limits of the systems that laptops have."""

import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from pathlib import Path

import psutil
import pytest
from websockets.exceptions import InvalidStatus

from tests.runtime.helpers import eventually
from tests.runtime.remote import control, follow_link, order, watching
from webui import open_files
from webui.benchmarks.processes import Process
from webui.folders import ASSETS

pytestmark = pytest.mark.slow


@pytest.fixture
def stack():
    open_files.raise_limit()
    with ExitStack() as stack:
        yield stack


def start(stack, system, folder):
    script = str(Path(__file__).with_name("systems.py"))
    flags = ["demo", "--no-browser", "--port", "0", "--data", str(folder)]
    argv = [sys.executable, script, system, *flags]
    server = stack.enter_context(Process(argv, r"http://\S+\n", {"PYTHONPATH": str(ASSETS)}))
    teacher = follow_link(server.announced)
    control(teacher, paused="on")
    return server, teacher


def kept_alive(stack, visitor):
    connection = HTTPConnection(visitor.url.removeprefix("http://"), timeout=60)
    stack.enter_context(closing(connection))
    assert fetch(connection) == 200
    return connection


def fetch(connection):
    connection.request("GET", "/static/base/live.js")
    answer = connection.getresponse()
    answer.read()
    return answer.status


@pytest.mark.parametrize(("system", "people"), [("mac", 60), ("windows", 90), ("locked-down", 60)])
def test_a_class_with_seven_connections_each_is_served(stack, tmp_path, system, people):
    server, teacher = start(stack, system, tmp_path)
    screens, idle = [], []
    for _ in range(people):
        idle += [kept_alive(stack, teacher) for _ in range(6)]
        screens.append(stack.enter_context(watching(teacher)))
    with ThreadPoolExecutor(60) as threads:
        answers = list(threads.map(lambda n: order(teacher, f"o{n}"), range(60)))
    assert [status for status, _ in answers] == [200] * 60
    for screen in screens:
        screen.reach(max(receipt["seq"] for _, receipt in answers))
    # Each connection to the database takes two; sixty of them would take 120.
    files = psutil.Process(server.pid).open_files()
    assert sum("rooms.db" in file.path for file in files) < 80
    if system == "mac":
        assert fetch(idle[0]) == 200
    else:
        assert idle[0].sock.recv(1) == b""
    assert server.running and "Traceback" not in server.output


def test_live_pages_cannot_crowd_orders_out(stack, tmp_path):
    server, teacher = start(stack, "locked-down", tmp_path)
    with ExitStack() as pages:
        with pytest.raises(InvalidStatus, match="503"):
            for _ in range(256):
                pages.enter_context(watching(teacher, panels=()))
        assert order(teacher, "crowded")[0] == 200
        assert "live pages" in server.output

    def gets_in():
        try:
            with watching(teacher) as screen:
                return screen.until(bool)
        except InvalidStatus:
            return False

    eventually(gets_in)
