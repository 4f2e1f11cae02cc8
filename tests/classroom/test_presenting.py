"""Situations in real browsers. `rehearsal.py` has the checks that take minutes."""

import re

from playwright.sync_api import expect

from tests.classroom.watching import (
    OLD_RULES,
    PHONE,
    PROJECTOR,
    ZOOMED,
    play,
    present,
    press,
    shuffled,
    start,
)
from tests.floor.driving import at_floor
from tests.floor.test_every_screen import faults
from webui.rooms.models import Room
from webui.runtime.messages import BOTS
from webui.runtime.storage import narrations


def test_every_situation_in_a_row_shows_what_its_captions_say(floors):
    play(shuffled(16), floors(), "floor")
    # The bots were at work in the middle of each.
    room = Room.objects.latest("created")
    senders = list(room.entries.order_by("seq").values_list("sender", flat=True))
    for each in narrations.read(room.id, room.resets).narrations:
        assert BOTS in senders[each.captions[0].seq : each.captions[-1].seq], each.name


def test_so_do_those_of_the_old_rules(floors):
    play(shuffled(16, OLD_RULES), floors(OLD_RULES), "floor")


def test_on_small_screens_the_caption_its_subject_and_the_clock_are_in_view(floors):
    names = ("better-price-away", "legging-orders", "risk-trip")
    play(names, floors(instructors=ZOOMED, trainees=PHONE), "small")


def test_a_presenter_changes_the_range_goes_back_and_ends_in_the_walkthrough(floors):
    page, trainee = pages = floors()
    present(pages)
    play(("strategy-protection", "atr-sweep"), pages, "presenting")

    caption = page.locator("#staged-caption")
    expect(caption).to_contain_text("the other 20 were cancelled")
    page.get_by_label("Acceptable Trade Range").fill("0.05")
    press(page, "text=Set and play again")
    expect(caption).to_contain_text("with a range of 0.05")
    expect(trainee.locator("#situation")).to_contain_text("Acceptable Trade Range: 0.05")
    page.keyboard.press("PageDown")
    expect(caption).to_contain_text("the other 30 were cancelled")

    press(page, "#staged-back")
    expect(page.locator("#connection")).to_have_text("Rewound")
    expect(caption).to_contain_text("The offers are thin")
    expect(page.locator("#ladder .offers .place")).to_have_count(5)
    press(page, "#staged-next")
    expect(caption).to_contain_text("the other 30 were cancelled")
    page.locator("#staged-next").click()
    expect(page.locator("#connection")).to_have_text("● Live")
    press(page, "#staged-next")
    assert faults(page, "a presented situation") == []
    page.get_by_role("link", name="Walk through").click()
    expect(page).to_have_url(re.compile(r"/walkthrough/n\d+/"))
    expect(page.locator("main")).to_contain_text("714(b)(1)")


def test_a_server_that_is_killed_in_a_halt_puts_the_room_back(start_server, open_page):
    server = start_server()
    page = open_page(server.url, viewport=PROJECTOR)
    page.goto(server.announced)
    start(at_floor(page, series=None), "halt-in-auction")
    for _ in range(3):
        press(page, "#staged-next")
    expect(page.locator("#class-XYZ")).to_contain_text("Halted")
    server.kill()
    server.start()
    expect(page.locator("#staged-caption")).to_contain_text("was interrupted")
    expect(page.locator("#class-XYZ")).to_contain_text("Open")
    press(page, "#staged-back")
    expect(page.locator("#staged-caption")).to_contain_text("The halt ended the PIM")
    expect(page.locator("#class-XYZ")).to_contain_text("Halted")
    page.locator("#staged-again").click()
    expect(page.locator("#staged-caption")).to_contain_text("A customer’s order bids")
    assert all("ERR_CONNECTION" in each or "fetch" in each for each in page.problems)
    page.problems.clear()
