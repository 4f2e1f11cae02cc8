"""axe-core on every screen, in both themes. `page_of` fails a test on any console error."""

import html
import re
from urllib.parse import urljoin, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.urls import Resolver404, resolve
from playwright.sync_api import expect

from tests.floor.driving import act_as, at_floor, fill_order
from tests.support.rooms import new_instructor

BUSY = """
rules before protections directed
setup standard
stock XYZ 49.90 50.10
strategy VERT +1 C50 -1 C55
quote PMM C50 50@2.40 50@2.50
quote PMM C55 20@0.75 20@0.85
quote PMM P50 20@2.00 20@2.10
order c1 BRK2 buy 8 VERT 1.70
order s1 BRK2 sell 50 C50 2.50 show=10
order s2 BRK sell 5 C50 2.50 customer
order s3 BRK2 sell 30 C50 2.52 aon
order b1 BRK buy 20 C50 2.50 customer
order bad BRK buy 1 C50 3.01
away CBOE C50 20@2.39 5@2.49
order b2 BRK buy 5 C50 2.49 noflash
halt P55
luld XYZ straddle
pim p1 BRK2 buy 100 P50 2.05 customer
"""
# The crawl must reach these, or it has stopped checking what it is meant to.
SECTIONS = {"floor", "rulebook", "compare", "course", "classroom", "workbench", "operations"}
SECTIONS |= {"parameters", "chains", "api"}
# Only colours differ in the second theme.
AUDIT = """async (part) => {
    const found = [];
    for (const [theme, only] of [["light", {runOnly: ["color-contrast"]}], ["dark", {}]]) {
        document.documentElement.dataset.theme = theme;
        document.getAnimations().forEach((each) => each.cancel());
        const {violations} = await axe.run(part, {resultTypes: ["violations"], ...only});
        for (const {id, nodes} of violations) {
            const grave = nodes.filter(({impact}) => ["serious", "critical"].includes(impact));
            found.push(...grave.slice(0, 3).map(({target}) => `${theme}: ${id} at ${target}`));
        }
    }
    return found;
}"""


def faults(page, name, part="html"):
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    found = [f"{name}, {fault}" for fault in page.evaluate(AUDIT, part)]
    if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
        found.append(f"{name}: wider than the window")
    if "not affiliated with Nasdaq" not in page.locator("body").text_content():
        found.append(f"{name}: no notice of independence")
    return found


def screens(page, start):
    """One address for each route that links lead to from `start`, and that gives a page."""
    seen, waiting = set(), [start]
    for path in waiting:
        try:
            match = resolve(urlsplit(path).path)
        except Resolver404:
            pytest.fail(f"a link leads to {path}, which has no route")
        name = f"{match.view_name} {match.kwargs.get('section', '')}".strip()
        if name in seen or match.namespace == "admin":
            continue
        seen.add(name)
        response = page.request.get(path)
        assert response.ok, f"{path} answers {response.status}"
        download = "attachment" in response.headers.get("content-disposition", "")
        if "html" in response.headers["content-type"] and not download:
            yield name, path
            links = re.findall(r'<a\s[^>]*href="([/?][^"]*)"', response.text())
            waiting += [urljoin(path, html.unescape(link)) for link in links]


def test_every_page(live_room, page_of):
    seat = live_room(BUSY, member="BRK")
    page, stranger = page_of(seat, "/"), page_of(None)
    found, visited = [], set()
    for visitor, start in ((page, "/"), (stranger, "/sign-in/")):
        for name, path in screens(visitor, start):
            if name in visited:
                continue
            visited.add(name)
            visitor.goto(path)
            if visitor.locator("[data-panel]:visible").count():
                expect(visitor.locator("#connection")).to_have_text("● Live")
            # What is replaced in the middle of an audit has no colours to measure.
            expect(visitor.locator("[aria-busy=true]")).to_have_count(0)
            found += faults(visitor, name)
    assert found == []
    assert {name.partition(":")[0] for name in visited} >= SECTIONS


def test_every_part_of_the_floor(live_room, page_of):
    page = at_floor(page_of(live_room(BUSY, member="BRK")))
    fill_order(page, "Buy", 200, "2.50")
    expect(page.locator("#preview")).to_contain_text("If sent now")
    found, opened = faults(page, "the floor"), set()

    for member in ("BRK", "PMM"):
        act_as(page, member)
        for tab in page.get_by_role("tab").all():
            if (name := tab.inner_text()) not in opened:
                opened.add(name)
                tab.click()
                found += faults(page, f"the tab {name}", f"#{tab.get_attribute('aria-controls')}")

    act_as(page, "BRK")
    page.get_by_role("tab", name="Order", exact=True).click()
    page.get_by_role("button", name="Rewind", exact=True).click()
    page.locator("#feed [data-why]").first.click()
    expect(page.locator("#why")).to_contain_text("Its life")
    found += faults(page, "Why?", "#why")
    page.keyboard.press("Escape")
    found += faults(page, "rewound", "#rewind-bar")
    for menu in page.locator("details.menu > summary:visible").all():
        menu.click()
        found += faults(page, f"the menu {menu.inner_text()}", "details.menu[open]")
        page.keyboard.press("Escape")
    assert found == []


def test_the_screens_that_only_a_form_leads_to(page_of):
    page = page_of(new_instructor(), "/lessons/reading-a-book/")
    page.get_by_role("button", name="Start").click()
    expect(page.locator(".ladder")).to_be_visible()
    found = faults(page, "a lesson")

    page.goto("/rules/714(b)(1)/")
    page.get_by_role("button", name="Show me").first.click()
    expect(page.locator("#connection")).to_have_text("● Live")
    found += faults(page, "a rule's example", ".showing")

    page.goto("/scenarios/new/")
    page.locator("#editor textarea").fill("setup standard\nexpect state C50 halted")
    page.get_by_role("button", name="Run", exact=True).click()
    expect(page.locator("main")).to_contain_text("not met")
    found += faults(page, "a scenario's run")

    page.goto("/chains/")
    symbols = {"name": "chain.txt", "mimeType": "text/plain", "buffer": b"XYZ270115C00050000"}
    page.get_by_label("A file").set_input_files(symbols)
    page.get_by_role("button", name="Read it").click()
    expect(page.get_by_role("button", name="Make the room")).to_be_visible()
    found += faults(page, "a chain's preview")

    page.goto("/no-such-page/")
    assert "404" in page.problems.pop()
    assert found + faults(page, "not found") == []


def test_the_check_finds_a_fault(page_of):
    page = page_of(None)
    page.evaluate("document.querySelector('main').append(document.createElement('button'))")
    assert any("button-name" in fault for fault in faults(page, "a nameless button"))
