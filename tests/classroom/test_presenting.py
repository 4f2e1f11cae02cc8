"""Situations in real browsers: at every caption, the screen shows what the caption speaks of.

Set SCREENSHOTS to a folder to keep a picture of each.
"""

import os
import re
from pathlib import Path
from random import Random

import pytest
from playwright.sync_api import expect

from exchange.bots import HOME_SERIES, SITUATIONS, seeded_market
from exchange.bots.script import UNPLANNED
from tests.floor.driving import at_floor
from tests.floor.test_every_screen import faults
from webui.rooms.models import Room

ON_SCREEN = Path(__file__).with_name("on_screen.js").read_text(encoding="utf-8")
FIGURE = re.compile(r"(?<![\w.])\d+(?:\.\d+)?")
PROJECTOR = {"width": 1280, "height": 720}
ZOOMED = {"width": 853, "height": 480}  # the projector at 150%
PHONE = {"width": 390, "height": 664}


@pytest.fixture
def floors(live_room, live_join, page_of):
    """An instructor's and a trainee's floor, in a room with bots on and X-ray off."""

    def floors(before=(), instructors=PROJECTOR, trainees=PROJECTOR):
        seat = live_room(seeded_market(before), before=before, mood="calm", member="BRK")
        Room.objects.filter(pk=seat.room_id).update(xray=False, seed=16)
        viewports = ((seat, instructors), (live_join(seat.room), trainees))
        pages = [page_of(who, viewport=size, reduced_motion="reduce") for who, size in viewports]
        return [at_floor(page, HOME_SERIES) for page in pages]

    return floors


def start(page, name):
    page.get_by_text("Make it happen", exact=True).click()
    page.get_by_label("Pause the clock, so that").check()
    page.locator(f'#situations [value="{name}"]').click()
    expect(page.locator("#situation")).to_have_attribute("data-name", name)
    expect(page.locator("#situations")).not_to_have_attribute("open", "")


def card_of(page):
    return page.evaluate("({...document.querySelector('#situation').dataset})")


def press(page, button):
    """Presses a button on the card, and waits for the card to move on."""
    was = card_of(page)
    page.locator(button).click()
    moved = "(was) => Object.keys(was).some((x) => window.situation.dataset[x] !== was[x])"
    page.wait_for_function(moved, arg=was)


def problems_on(page, card, *, figures):
    screen = page.evaluate(ON_SCREEN, card)
    caption = screen["text"]
    found = [x for x in ("subject", "marked", "told", "caption", "clock") if not screen[x]]
    if screen["spot"] != screen["look"]:
        found.append(f"the highlight is on {screen['spot']}")
    if figures and (missing := set(FIGURE.findall(caption)) - set(screen["figures"])):
        found.append(f"{sorted(missing)} not on the screen")
    numbers = [int(each[1:]) for each in screen["cards"] if re.fullmatch(r"n\d+", each)]
    if len(screen["cards"]) > 1 or any(number <= int(card["began"]) for number in numbers):
        found.append(f"other cards: {screen['cards']}")
    if screen["toasts"] or caption == UNPLANNED.text:
        found.append("a toast, or not as planned")
    return found and f"{found} at “{caption}”"


def play(name, pages, label, *, figures=True):
    """Steps through a situation, and returns what was wrong on any page at any caption."""
    instructor, found = pages[0], []
    start(instructor, name)
    while not (card := card_of(instructor))["ended"]:
        for who, page in zip(("instructor", "trainee"), pages, strict=True):
            where = f"{label}-{who}-{name}-{card['number']}"
            # The marks and the panels may come in separate frames.
            for _ in range(5):
                if not (problems := problems_on(page, card, figures=figures)):
                    break
                page.wait_for_timeout(200)
            else:
                found.append(f"{where}: {problems}")
                print(found[-1], flush=True)
            if folder := os.environ.get("SCREENSHOTS"):
                page.screenshot(path=f"{folder}/{where}.jpg", quality=70)
        press(instructor, "#staged-next")
    return found


def test_every_situation_in_a_row_shows_what_its_captions_say(floors):
    names = [name for name, each in SITUATIONS.items() if each.applies(())]
    Random(16).shuffle(names)
    pages, found = floors(), []
    for name in names:
        found += play(name, pages, "floor")
        # The bots trade for a moment between one and the next.
        seq = pages[0].locator("#scrub").get_attribute("max")
        pages[0].locator("#step").click()
        expect(pages[0].locator("#scrub")).not_to_have_attribute("max", seq)
    assert not found, "\n".join(found)


def test_so_do_those_of_the_old_rules(floors):
    pages = floors(("directed", "protections"))
    names = [name for name, each in SITUATIONS.items() if not each.applies(())]
    found = [problem for name in names for problem in play(name, pages, "floor")]
    assert not found, "\n".join(found)


def test_on_small_screens_the_caption_its_subject_and_the_clock_are_in_view(floors):
    pages = floors(instructors=ZOOMED, trainees=PHONE)
    names = ("better-price-away", "legging-orders", "risk-trip", "stock-halt")
    found = [x for name in names for x in play(name, pages, "small", figures=False)]
    assert not found, "\n".join(found)


def test_a_presenter_changes_the_range_goes_back_and_ends_in_the_walkthrough(floors):
    page, trainee = pages = floors()
    start(page, "allocation")
    for each in pages:
        each.get_by_role("button", name="Present", exact=True).click()
    expect(page.locator("#order-ticket")).to_be_hidden()
    names = ("legging-orders", "pim", "risk-trip", "atr-sweep")
    found = [problem for name in names for problem in play(name, pages, "presenting")]
    assert not found, "\n".join(found)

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
