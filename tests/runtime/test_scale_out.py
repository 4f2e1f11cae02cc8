"""Two web processes and two workers on real Redis, with SQLite or PostgreSQL, and their faults."""

import json
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from types import SimpleNamespace

import psycopg
import pytest

from tests.runtime.helpers import eventually
from tests.runtime.remote import Load, another_room, control, follow_link, order, watching
from webui.benchmarks.processes import Process, Redis, Sandbox, find_redis, free_port
from webui.benchmarks.visitor import Visitor
from webui.folders import ASSETS
from webui.runtime.wire import SHARDS, shard_of

pytestmark = pytest.mark.slow


class Postgres(Process):
    stop_signal = signal.SIGINT
    # It refuses to run as root.
    user = "postgres" if os.name == "posix" and os.geteuid() == 0 else None

    def __init__(self, folder):
        found = [shutil.which("initdb"), *sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))]
        if not any(found):
            pytest.skip("no PostgreSQL")
        self.programs, port = Path(next(filter(None, found))).resolve().parent, free_port()
        if self.user:
            shutil.chown(folder, self.user)
        initdb = [self.programs / "initdb", "-D", folder, "-U", "sandbox", "-A", "trust", "-N"]
        subprocess.run(initdb, user=self.user, cwd=folder, check=True, capture_output=True)
        self.url = f"postgres://sandbox@127.0.0.1:{port}/postgres"
        options = ["-D", folder, "-h", "127.0.0.1", "-p", str(port), "-k", ""]
        super().__init__([str(self.programs / "postgres"), *options], "ready to accept")


def manage(env, *argv):
    command = [sys.executable, ASSETS / "manage.py", *argv]
    done = subprocess.run(command, env=os.environ | env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@contextmanager
def deployed(env, query, postgres=None):
    if not find_redis():
        pytest.skip("no Redis")
    with ExitStack() as stack:
        redis = stack.enter_context(Redis(find_redis()))
        env = env | {"REDIS_URL": redis.url}
        manage(env, "migrate")
        workers = [stack.enter_context(Sandbox("worker", env=env)) for _ in range(2)]
        webs = [stack.enter_context(Sandbox("web", env=env)) for _ in range(2)]
        here = follow_link(manage(env, "link").strip(), webs[0].url)
        there = Visitor(webs[1].url, here.room, here.session)
        yield SimpleNamespace(**locals())


@pytest.fixture(scope="module")
def on_sqlite(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")

    def query(sql):
        with closing(sqlite3.connect(folder / "rooms.db", timeout=30)) as database:
            return database.execute(sql).fetchall()

    with deployed({"ISE_SANDBOX_DATA": str(folder)}, query) as site:
        yield site


@pytest.fixture(scope="module")
def on_postgresql():
    with tempfile.TemporaryDirectory() as folder, Postgres(folder) as postgres:

        def query(sql):
            with psycopg.connect(postgres.url, autocommit=True) as database:
                cursor = database.execute(sql)
                return cursor.fetchall() if cursor.description else None

        with deployed({"DATABASE_URL": postgres.url}, query, postgres) as site:
            yield site


@pytest.fixture
def site(request):
    """On SQLite, unless the test names its databases."""
    return request.getfixturevalue(f"on_{getattr(request, 'param', 'sqlite')}")


def on(*databases):
    return pytest.mark.parametrize("site", databases, indirect=True)


def holders(site):
    now = "now()" if site.postgres else "strftime('%Y-%m-%d %H:%M:%f', 'now')"
    leases = site.query(
        f"SELECT name, holder FROM runtime_lease WHERE name LIKE 'shard.%' AND expires > {now}"
    )
    return {int(name.split(".")[1]): holder for name, holder in leases}


def evenly_shared(site):
    held = list(holders(site).values())
    return len(held) == SHARDS and all(held.count(each) == SHARDS / 2 for each in held)


def writer_of(site, visitor):
    """The worker that holds the room, or None while it changes hands."""
    name = holders(site).get(shard_of(visitor.room))
    return next((worker for worker in site.workers if f"Worker {name} " in worker.output), None)


def healthy(visitor):
    return visitor.request("/health/").status == 200


def taken(visitor, name):
    """An order's receipt. On a loaded machine a lease can lapse, and the order be sent again."""

    def answered():
        status, answer = order(visitor, name)
        assert status in (200, 503), answer
        return status == 200 and answer

    return eventually(answered)


def test_workers_share_the_rooms_and_an_order_reaches_the_other_web_process(site):
    eventually(lambda: evenly_shared(site) and healthy(site.here))
    with watching(site.there) as screen:
        screen.reach(taken(site.here, "across")["seq"])
    assert taken(site.there, "across")["repeated"]


def test_a_standby_takes_over_from_a_killed_worker_again_and_again(site):
    control(site.here, mood="busy", slow="off")
    with watching(site.there) as screen, Load([site.here, site.there] * 2) as load:
        for _ in range(2):
            load.wait_for_more()
            eventually(lambda: evenly_shared(site))
            victim = eventually(lambda: writer_of(site, site.here))
            victim.kill()
            load.wait_for_more()
            assert eventually(lambda: writer_of(site, site.here)) is not victim
            # Coming back, it is a second worker for rooms that already have one.
            victim.start()
        load.wait_for_more()
        assert screen.reach(taken(site.here, "after")["seq"])["state"]["notices"] == []
    load.check(site.query)
    control(site.here, mood="off")


@on("postgresql")
def test_a_frozen_worker_that_wakes_after_its_takeover_cannot_fork_the_journal(site):
    eventually(lambda: evenly_shared(site))
    with Load([site.here, site.there] * 2) as load:
        load.wait_for_more()
        sleeper = eventually(lambda: writer_of(site, site.here))
        # It freezes in the middle of a write, where a transaction would keep its locks.
        with psycopg.connect(site.postgres.url) as database:
            database.execute("LOCK runtime_entry IN SHARE MODE")
            eventually(lambda: site.query("SELECT 1 FROM pg_locks WHERE NOT granted"))
            os.kill(sleeper.pid, signal.SIGSTOP)
        try:
            load.wait_for_more()
        finally:
            os.kill(sleeper.pid, signal.SIGCONT)
        load.wait_for_more(40)
    load.check(site.query)


def test_people_are_told_while_redis_is_down_and_all_goes_on_after(site):
    with watching(site.there) as screen:
        screen.until(bool)
        failures = site.webs[0].output.count("Cannot read")
        site.redis.kill()
        # Until the web process has noticed, it can only say that an order is not confirmed.
        eventually(lambda: site.webs[0].output.count("Cannot read") > failures)
        status, answer = order(site.here, "meanwhile")
        assert (status, "nothing was sent" in str(answer)) == (503, True)
        assert not healthy(site.here)
        screen.until(bool, "away")
        site.redis.start()
        eventually(lambda: healthy(site.here))
        screen.reach(taken(site.here, "later")["seq"])
    assert not site.query("SELECT 1 FROM runtime_entry WHERE client_id = 'meanwhile'")


@on("postgresql")
def test_frozen_workers_do_not_look_like_a_dead_database(site):
    eventually(lambda: evenly_shared(site) and healthy(site.here))
    with ThreadPoolExecutor(30) as threads:
        for worker in site.workers:
            os.kill(worker.pid, signal.SIGSTOP)
        try:
            answers = threads.map(lambda n: order(site.here, f"frozen{n}"), range(30))
            reports = [json.loads(site.here.request("/health/").text) for _ in range(2)]
        finally:
            for worker in site.workers:
                os.kill(worker.pid, signal.SIGCONT)
    assert [(each["database"], each["answering"]) for each in reports] == [(True, 0)] * 2
    assert not [answer for _, answer in answers if "database" in str(answer)]


@on("postgresql")
def test_the_first_order_after_postgresql_restarts_is_taken(site):
    # Or a bot's command would be the first to meet the dead connection.
    eventually(lambda: evenly_shared(site) and healthy(site.here))
    control(site.here, paused="on")
    taken(site.here, "before")
    site.postgres.stop()
    site.postgres.start()
    eventually(lambda: healthy(site.here) and evenly_shared(site))
    assert order(site.here, "first-after")[0] == 200


@on("postgresql")
def test_rooms_go_on_after_postgresql_restarts(site):
    site.postgres.stop()
    status, answer = order(site.here, "no-database")
    assert (status, "database" in json.loads(answer)["detail"]) == (503, True)
    site.postgres.start()
    eventually(lambda: order(site.here, "no-database")[0] == 200)
    assert len(site.query("SELECT 1 FROM runtime_entry WHERE client_id = 'no-database'")) == 1


def test_a_long_quiet_spell_on_redis_breaks_nothing(site):
    room = another_room(site.here)
    eventually(lambda: evenly_shared(site) and healthy(site.here) and healthy(site.there))
    processes = [*site.workers, *site.webs]
    logs = [process.output.count("Cannot read") for process in processes]
    time.sleep(16)
    taken(room, "at-last")
    assert [process.output.count("Cannot read") for process in processes] == logs


def test_the_deployment_check_is_clean_behind_a_tls_proxy(site):
    env = site.env | {"PUBLIC_URL": "https://sandbox.example.com"}
    assert "no issues" in manage(env, "check", "--deploy", "--fail-level", "WARNING")
