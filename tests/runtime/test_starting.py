import os
import re
import shutil
import signal
import socket
import subprocess
import sys

import psutil
import pytest

from tests.runtime.helpers import eventually
from tests.runtime.remote import control, follow_link, order, watching
from webui import bootstrap
from webui.benchmarks.processes import Process, Redis, Sandbox, find_redis, free_port
from webui.benchmarks.visitor import Visitor
from webui.folders import ASSETS


def manage(*argv, python=(sys.executable,), **env):
    command = [*python, ASSETS / "manage.py", *map(str, argv)]
    return subprocess.run(command, env=os.environ | env, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("requirement", "met"),
    [
        ("Django>=5.2,<5.3", True),
        ("channels_redis", True),
        ("Django>=5.3", False),
        ("Django<5.2", False),
        ("Django>=5.10", False),
        ("not-a-package-here>=1", False),
    ],
)
def test_requirements_are_compared_by_version(requirement, met):
    assert bootstrap.is_installed(requirement) == met


def test_a_scenario_runs_with_no_django_and_no_data(tmp_path):
    (tmp_path / "one.scn").write_text("setup standard\nexpect state C50 open\n")
    python = (sys.executable, "-X", "importtime")
    done = manage("scenario", tmp_path, python=python, ISE_SANDBOX_DATA=str(tmp_path / "data"))
    assert done.stdout.endswith("1 passed, 0 failed\n")
    assert "django" not in done.stderr and not (tmp_path / "data").exists()


def test_the_models_need_no_new_migration(django_db_setup):
    assert manage("makemigrations", "--check", "--dry-run").returncode == 0


def test_ctrl_c_exits_0_and_the_room_comes_back_as_it_was(start_server):
    server = start_server()
    addresses = [c.laddr.ip for c in psutil.Process(server.pid).net_connections() if not c.raddr]
    assert addresses == ["127.0.0.1"]
    first_link, teacher = server.announced, follow_link(server.announced)
    view = {"panels": ("chain", "ladder", "classes")}
    server.stop_signal = signal.SIGINT
    with watching(teacher, **view) as before:
        control(teacher, paused="on", speed=2, mood="busy")
        state = before.reach(order(teacher, "stays")[1]["seq"])["state"]
        assert server.stop() == 0
    assert "Traceback" not in server.output
    server.start()
    assert server.announced != first_link
    assert Visitor(server.url, "", "").request(first_link.removeprefix(server.url)).status == 403
    with watching(follow_link(server.announced), **view) as after:
        assert after.until(bool)["state"] == state
        assert after.panels == before.panels


@pytest.mark.slow
def test_a_port_in_use_is_a_clear_error(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = manage("demo", "--no-browser", "--port", port, "--data", tmp_path)
    assert (done.returncode, done.stdout) == (1, "")
    assert re.fullmatch(rf"Cannot listen on .*{port}: .*in use.*--port.*\n", done.stderr)


def test_a_second_server_on_the_same_data_is_refused(server):
    done = manage("demo", "--no-browser", "--port", 0)
    assert (done.returncode, "already running" in done.stderr) == (1, True)


def test_a_host_name_that_is_not_this_machines_is_refused(server):
    stranger = Visitor(server.url, "", "")
    assert stranger.request("/").status == 200
    stranger.headers["Host"] = "rebound.test"
    assert stranger.request("/").status == 400


@pytest.mark.slow
def test_runserver_starts_the_engine_and_restarts_on_a_change(tmp_path):
    copy = tmp_path / "checkout"
    for folder in ("exchange", "webui", "static", "templates"):
        shutil.copytree(ASSETS / folder, copy / folder)
    start = f"import os, sys; os.chdir({str(copy)!r}); os.execv(sys.executable, sys.argv[1:])"
    flags = ["runserver", str(free_port()), "--data", str(tmp_path / "data")]
    argv = [sys.executable, "-c", start, sys.executable, "-m", "webui", *flags]
    with Process(argv, r"http://\S+\n") as server:
        (reloaded,) = psutil.Process(server.pid).children()
        try:
            teacher = follow_link(server.announced)
            assert teacher.request("/health/").status == 200
            status, receipt = order(teacher, "stays")
            assert (status, receipt["repeated"]) == (200, False)
            page = copy / "templates/floor/home.html"
            changed = page.read_text("utf-8").replace("<h1>", "<h1>Edited. ")
            # The reloader must have seen the file once before it can notice a change.
            eventually(lambda: page.write_text(changed, "utf-8") and not reloaded.is_running())
            eventually(lambda: server.output.count("Press Ctrl-C") == 2)
            assert "Edited. " in teacher.request("/").text
            assert order(teacher, "stays")[1]["repeated"]
        finally:
            for child in psutil.Process(server.pid).children():
                child.kill()


@pytest.mark.slow
def test_runworker_runs_the_rooms_of_a_web_process(tmp_path):
    if not find_redis():
        pytest.skip("no Redis")
    with Redis(find_redis()) as redis:
        env = {"REDIS_URL": redis.url, "ISE_SANDBOX_DATA": str(tmp_path)}
        assert manage("migrate", **env).returncode == 0
        runworker = [sys.executable, str(ASSETS / "manage.py"), "runworker"]
        with Sandbox("web", env=env) as web, Process(runworker, "holds shards", env) as worker:
            teacher = follow_link(manage("link", **env).stdout.strip(), web.url)
            assert order(teacher, "first")[0] == 200
            assert worker.stop() == 0


def test_runworker_says_that_it_needs_redis(django_db_setup):
    done = manage("runworker")
    assert (done.returncode, "Set REDIS_URL" in done.stderr) == (1, True)
