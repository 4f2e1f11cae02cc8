"""Sleep, consoles, folders, settings and backups, as people have them."""

import asyncio
import os
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from http.client import HTTPConnection
from types import SimpleNamespace

import pytest
from channels import layers
from django.conf import settings

from tests.runtime.remote import Load, control, follow_link, order
from webui import environment, folders
from webui.benchmarks.processes import Sandbox
from webui.benchmarks.visitor import Visitor
from webui.database.sqlite3.base import CONNECTIONS, Pool
from webui.runtime.worker import clock


def manage(*argv, **env):
    command = [sys.executable, folders.ASSETS / "manage.py", *argv]
    return subprocess.run(command, env=os.environ | env, capture_output=True, errors="replace")


def test_a_reader_still_hears_after_a_sleep_that_outlasts_a_message(monkeypatch):
    async def run():
        layer = layers.InMemoryChannelLayer(**settings.CHANNEL_LAYERS["default"]["CONFIG"])
        await layer.send("web", {"n": 0})
        reader = asyncio.ensure_future(layer.receive("engine"))
        await asyncio.sleep(0)
        await layer.send("engine", {"n": 1})
        monkeypatch.setattr(layers, "time", SimpleNamespace(time=lambda: time.time() + 86_400))
        # Another channel's reader wakes first, and tidies up.
        await layer.send("web", {"n": 2})
        await layer.receive("web")
        await layer.send("engine", {"n": 3})
        return await asyncio.wait_for(reader, 10)

    assert asyncio.run(run()) == {"n": 1}


def test_a_rooms_clock_does_not_count_sleep(monkeypatch):
    machine = SimpleNamespace(seconds=0)
    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=lambda: machine.seconds))
    room = clock.Clock(0)
    room.set(0, 2)
    seen = []
    for machine.seconds in (1, 3_601, 3_602):
        seen.append(room.now)
    assert seen == [2_000, 2_000, 4_000]
    assert room.seconds_until(6_000) == 1


def test_slow_work_cannot_keep_the_database_from_others():
    pool = Pool()
    held = [pool.take(lambda: sqlite3.connect(":memory:")) for _ in range(CONNECTIONS + 1)]
    assert len(set(held)) == CONNECTIONS + 1
    for each in held:
        pool.give_back(each)
    assert pool.take(pytest.fail) in held
    with pytest.raises(sqlite3.ProgrammingError, match="closed"):
        held[-1].execute("SELECT 1")


@pytest.mark.slow
def test_a_folder_with_any_name_works_on_any_console_and_its_backup_restores(tmp_path):
    data, saved = tmp_path / "Łukasz's 教室 #1 100%41 [a]?mode=memory", tmp_path / "Ł's copy.db"
    console = {"PYTHONIOENCODING": "cp1252"}
    with Sandbox("demo", "--data", str(data), env=console) as server:
        teacher = follow_link(server.announced)
        control(teacher, mood="busy", speed=10, slow="off")
        assert order(teacher, "kept")[0] == 200
        with Load([teacher]) as load:
            load.wait_for_more()
            assert manage("backup", saved, "--data", data, **console).returncode == 0
        assert "exists already" in manage("backup", saved, "--data", data).stderr
    assert (data / "rooms.db").exists()
    with closing(sqlite3.connect(saved)) as copy:
        assert copy.execute("PRAGMA integrity_check").fetchone() == ("ok",)
    (tmp_path / "restored").mkdir()
    shutil.copy(saved, tmp_path / "restored" / "rooms.db")
    with Sandbox("demo", "--data", str(tmp_path / "restored")) as server:
        assert order(follow_link(server.announced), "kept")[1]["repeated"]


def test_a_folder_may_start_with_a_tilde_and_may_not_be_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ISE_SANDBOX_DATA", "~monday class")
    assert folders.data_folder() == tmp_path / "~monday class"
    with monkeypatch.context() as windows:
        # Windows takes any name to have a home beside the user's own.
        windows.setattr(os.path, "expanduser", lambda name: name.replace("~", f"{tmp_path}/Users/"))
        assert folders.data_folder() == tmp_path / "~monday class"
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("ISE_SANDBOX_DATA", "~/class")
    assert folders.data_folder() == tmp_path / "class"
    (tmp_path / "file").touch()
    monkeypatch.setenv("ISE_SANDBOX_DATA", "file")
    with pytest.raises(SystemExit, match="Cannot use the data folder"):
        folders.data_folder()


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("PUBLIC_URL", "sandbox.example.com"),
        ("PUBLIC_URL", "sandbox.example.com:8000"),
        ("PUBLIC_URL", "https://example.com/sandbox"),
        ("PUBLIC_URL", "https://example.com:port"),
        ("PUBLIC_URL", "https://me:secret@example.com"),
        ("REDIS_URL", "127.0.0.1:6379"),
        ("REDIS_URL", "redis://:secret@localhost:port"),
        ("DATABASE_URL", "localhost/sandbox"),
        ("DATABASE_URL", "mysql://me:secret@localhost/sandbox"),
    ],
)
def test_an_address_that_cannot_work_is_refused(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(SystemExit, match=f"^{name} is not an address") as refusal:
        environment.public_url(), environment.redis_url(), environment.database()
    assert "secret" not in str(refusal.value)


@pytest.mark.parametrize(
    ("command", "name", "value"),
    [("demo", "PUBLIC_URL", "sandbox.example.com"), ("web", "REDIS_URL", "127.0.0.1:6379")],
)
def test_the_refusal_comes_at_the_start_as_one_sentence(django_db_setup, command, name, value):
    server = Sandbox(command, env={name: value})
    server.ready = "://127|Ctrl-C"
    sentence = rf"did not start:\n{name} is not an address.*://.*\n$"
    with pytest.raises(RuntimeError, match=sentence), server:
        pass


@pytest.mark.slow
def test_a_console_that_takes_no_output_stops_no_room(tmp_path):
    demo = [sys.executable, folders.ASSETS / "manage.py", "demo", "--no-browser", "--port", "0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*demo, "--data", tmp_path], **pipes) as server:
        try:
            teacher = follow_link(next(x.strip() for x in server.stdout if "http://" in x))
            # Each wrong host is logged, and together they are more than a pipe holds.
            for _ in range(20):
                with closing(HTTPConnection(teacher.url[7:], timeout=30)) as stranger:
                    stranger.request("GET", "/", headers={"Host": "x" * 5_000})
                    assert stranger.getresponse().status == 400
            assert order(teacher, "heard")[0] == 200
            server.terminate()
            assert server.stderr.read().count("x" * 5_000) >= 20
        finally:
            server.kill()


def test_addresses_are_read_as_a_browser_would_send_them(monkeypatch):
    monkeypatch.setenv("PUBLIC_URL", "HTTPS://Sandbox.Example.com:443/")
    monkeypatch.setenv("ALLOWED_HOSTS", "a.test:8001, http://b.test/ [::1]:80 [::2] .c.test")
    assert environment.public_url() == "https://sandbox.example.com"
    assert environment.allowed_hosts() == ["a.test", "b.test", "[::1]", "[::2]", ".c.test"]


@pytest.mark.slow
def test_health_answers_directly_behind_a_tls_proxy(tmp_path):
    server = Sandbox("demo", "--data", str(tmp_path), env={"PUBLIC_URL": "https://sandbox.test"})
    server.ready = "Press Ctrl-C"
    with server:
        checker = Visitor(server.url, "", "")
        with closing(HTTPConnection("127.0.0.1", server.port, timeout=60)) as by_name:
            by_name.request("GET", "/health/", headers={"Host": "sandbox.test"})
            assert by_name.getresponse().status == 200
        assert (checker.request("/health/").status, checker.request("/").status) == (200, 301)
