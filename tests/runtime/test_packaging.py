"""A wheel, installed and used far from the checkout."""

import subprocess
import sys

import pytest

from tests.runtime.remote import follow_link, order
from webui.benchmarks.processes import Process, free_port
from webui.folders import ASSETS

pytestmark = pytest.mark.slow


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.skipif(sys.platform != "linux", reason="moves the user's data folder the Linux way")
def test_the_wheel_gives_a_command_that_works_anywhere(tmp_path, monkeypatch):
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ASSETS)
    site = tmp_path / "site"
    install = ("install", "--no-deps", "--no-index", "--no-compile", "--target", site)
    run(sys.executable, "-m", "pip", *install, *tmp_path.glob("*.whl"))
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("ISE_SANDBOX_DATA")
    monkeypatch.setenv("PYTHONPATH", str(site))
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "share"))
    command = str(site / "bin" / "ise-sandbox")

    lessons = len(list((ASSETS / "webui" / "lessons").rglob("*.scn")))
    assert run(command, "scenario", site / "webui" / "lessons").endswith(
        f"{lessons} passed, 0 failed\n"
    )
    demo = [command, "demo", "--no-browser", "--port", str(free_port())]
    with Process(demo, r"http://\S+\n") as server:
        teacher = follow_link(server.announced)
        for path in ("/", f"/rooms/{teacher.room}/", "/static/base/live.js"):
            assert teacher.request(path).status == 200
        assert order(teacher, "packaged")[0] == 200
    assert (tmp_path / "share" / "ise-sandbox" / "rooms.db").exists()
