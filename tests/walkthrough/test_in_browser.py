"""From "Why?" to a walkthrough, through it by keys, and home in a file that works offline."""

import re
from pathlib import Path

from playwright.sync_api import expect

from exchange.scenario.runner import run
from tests.floor.driving import act_as, at_floor, tab
from tests.floor.test_every_screen import faults

SWEEP = (Path(__file__).parent / "sweep.scn").read_text()
PROJECTOR, PHONE = {"width": 1280, "height": 720}, {"width": 360, "height": 740}


def sentence(page):
    return page.locator(".walk-sentence:visible")


def test_why_leads_to_steps_that_keys_move_through_and_links_keep(live_room, page_of):
    page = at_floor(page_of(live_room(SWEEP), viewport=PROJECTOR))
    page.locator('[data-why="b1"]:visible').first.click()
    page.get_by_role("link", name="Walk through it").click()
    expect(sentence(page)).to_contain_text("entered order b1")

    for key, step in (("ArrowRight", 2), ("PageDown", 3), ("End", 6), ("PageUp", 5), ("Home", 1)):
        page.keyboard.press(key)
        expect(page).to_have_url(re.compile(f"#step-{step}$"))
        assert page.evaluate("document.documentElement.scrollHeight <= innerHeight + 1")
    page.get_by_role("link", name="4 Routed").click()
    expect(page.locator(".walk [role=status]")).to_contain_text("routed 15")
    page.reload()
    expect(sentence(page)).to_contain_text("routed 15")
    assert not faults(page, "on a projector")
    page.set_viewport_size(PHONE)
    page.get_by_role("button", name="Next").click()
    expect(sentence(page)).to_contain_text("bought 10 C50 at 1.15")
    assert not faults(page, "on a phone")


def test_a_trade_opens_as_the_floor_is_being_looked_at(live_room, page_of):
    page = at_floor(page_of(live_room(SWEEP)))
    act_as(page, "MM1")
    page.locator('#view input:not([value="xray"])').check(force=True)
    tab(page, "Trades")
    page.get_by_title("Walk through trade 3").click()
    expect(sentence(page)).to_have_text("Your quote sold 40 C50 at 1.10.")
    expect(page.locator(".walk")).not_to_contain_text("BRK")


def test_a_saved_file_works_with_the_network_off(live_room, page_of, open_page, tmp_path):
    seat = live_room(SWEEP)
    page = page_of(seat, f"{seat.room.get_absolute_url()}walkthrough/b1/")
    with page.expect_download() as saved:
        page.get_by_role("link", name="Take home").click()
    file = tmp_path / saved.value.suggested_filename
    saved.value.save_as(file)

    home, asked = open_page(None, offline=True), []
    home.on("request", lambda request: asked.append(request.url.partition("#")[0]))
    home.goto(f"{file.as_uri()}#step-5")
    home.keyboard.press("ArrowRight")
    expect(sentence(home)).to_contain_text("could go no further than 1.20")
    home.locator(".walk-rule .rule-chip:visible").click()
    expect(home.get_by_role("dialog")).to_contain_text("Filed text")
    home.keyboard.press("Escape")
    with home.expect_download() as scenario:
        home.get_by_role("button", name="Save it").click()
    result = run(Path(scenario.value.path()).read_text(encoding="utf-8"))
    assert result.checks and not result.failures
    assert {url for url in asked if not url.startswith(("data:", "blob:"))} == {file.as_uri()}

    home.emulate_media(media="print")
    expect(sentence(home)).to_have_count(6)
