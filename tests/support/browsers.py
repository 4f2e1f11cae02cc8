"""Real Chromium pages, which fail their test if the console shows an error."""

import os

import pytest
from django.conf import settings
from playwright.sync_api import Error, expect, sync_playwright

from tests.support.rooms import signed_in
from webui.commands.test import NO_CHROMIUM, find_chromium
from webui.rooms.models import Seat

# Generous, since it only matters when a test fails or the machine is crowded.
PATIENCE_MS = 30_000
_missing = pytest.StashKey[bool]()


def pytest_terminal_summary(terminalreporter, config):
    if config.stash.get(_missing, False):
        terminalreporter.section("no browser", "!", red=True, bold=True)
        terminalreporter.line(NO_CHROMIUM, red=True, bold=True)


@pytest.fixture(scope="session")
def browser(request):
    """In it, the host name office.test leads to loopback."""
    # Playwright's loop makes Django take this thread for an async one.
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(
                executable_path=find_chromium() or os.environ.get("CHROMIUM"),
                args=["--host-resolver-rules=MAP office.test 127.0.0.1"],
            )
        except Error:
            request.config.stash[_missing] = True
            pytest.skip("no Chromium")
        yield chromium
        chromium.close()


@pytest.fixture
def open_page(browser):
    """`open_page(base_url, **context options)` gives a page in a browser of its own.

    A test that causes console errors on purpose checks and clears `page.problems`.
    """
    pages = []

    def open_(base_url, **options):
        options.setdefault("viewport", {"width": 1366, "height": 768})
        context = browser.new_context(base_url=base_url, **options)
        context.set_default_timeout(PATIENCE_MS)
        page = context.new_page()
        problems = page.problems = []
        context.on("console", lambda m: m.type == "error" and problems.append(m.text))
        context.on("weberror", lambda error: problems.append(str(error.error)))
        pages.append(page)
        return page

    yield open_
    problems = [problem for page in pages for problem in page.problems]
    for page in pages:
        page.context.close()
    assert not problems, "the browser's console shows errors"


@pytest.fixture
def page_of(server, open_page):
    """`page_of(seat, user or None, path=None)` is signed in, and at the path or the seat's room."""

    def page_of(who, path=None, **options):
        page = open_page(server.url, **options)
        if who is not None:
            name = settings.SESSION_COOKIE_NAME
            session = signed_in(who).cookies[name].value
            page.context.add_cookies([{"name": name, "value": session, "url": server.url}])
        page.goto(path or (who.room.get_absolute_url() if isinstance(who, Seat) else "/"))
        return page

    return page_of
