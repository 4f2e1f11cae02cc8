"""One data folder and database serve the whole run, and each test makes rooms of its own.

The worker, the servers and the tests all write to that database, so nothing is rolled back.
"""

import atexit
import os
import shutil
import signal
import tempfile

import django
import pytest
from django.core.management import call_command

os.environ["ISE_SANDBOX_DATA"] = tempfile.mkdtemp(prefix="ise-sandbox-tests-")
atexit.register(shutil.rmtree, os.environ["ISE_SANDBOX_DATA"], ignore_errors=True)
for name in ("REDIS_URL", "DATABASE_URL", "PUBLIC_URL"):
    os.environ.pop(name, None)
os.environ["DJANGO_SETTINGS_MODULE"] = "webui.settings"
django.setup()
# A background job inherits an ignored Ctrl-C, and would pass that on to the servers under test.
signal.signal(signal.SIGINT, signal.default_int_handler)

pytest_plugins = ["tests.support.rooms", "tests.support.browsers"]


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="count a skipped test as failed")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_setupnodes():
    # Each process must choose its own data folder before Django reads its settings.
    del os.environ["DJANGO_SETTINGS_MODULE"]


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker(pytest.mark.browser)
        elif {"server", "start_server"} & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)
    yield
    # Playwright leaves a loop running in this thread, which would trip any later `asyncio.run`.
    items.sort(key=lambda item: "browser" in item.fixturenames)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and not hasattr(report, "wasxfail") and item.config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", f"Skipped: {report.longrepr[2]}"
    return report


@pytest.fixture(scope="session")
def django_db_setup(django_db_blocker):
    django_db_blocker.unblock()
    call_command("migrate", verbosity=0)


@pytest.fixture
def _django_db_helper(django_db_setup):
    """Replaces pytest-django's, whose transaction would lock the worker out."""
