"""Plays situations in real browsers, and checks that the screen shows what each caption speaks of.

Set SCREENSHOTS to a folder to keep a picture of each.
"""

import os
import re
from pathlib import Path
from random import Random

from playwright.sync_api import expect

from exchange.bots import SITUATIONS
from exchange.bots.script import UNPLANNED

ON_SCREEN = Path(__file__).with_name("on_screen.js").read_text(encoding="utf-8")
MOVED = "(was) => Object.keys(was).some((x) => window.situation.dataset[x] !== was[x])"
OLD_RULES = ("directed", "protections")
FIGURE = re.compile(r"BOT-\w+|(?<![\w.])\d+(?:\.\d+)?")
PROJECTOR = {"width": 1280, "height": 720}
ZOOMED = {"width": 853, "height": 480}  # the projector at 150%
PHONE = {"width": 390, "height": 664}


def start(page, name, *, own_pace=True):
    page.get_by_text("Make it happen", exact=True).click()
    page.get_by_label("Pause the clock, so that").set_checked(own_pace)
    page.locator(f'#situations [value="{name}"]').click()
    expect(page.locator("#situation")).to_have_attribute("data-name", name)
    expect(page.locator("#situations")).not_to_have_attribute("open", "")


def card_of(page):
    return page.evaluate("({...document.querySelector('#situation').dataset})")


def press(page, button):
    """Presses a button on the card, and waits for the card to move on."""
    was = card_of(page)
    page.locator(button).click()
    page.wait_for_function(MOVED, arg=was)


class Watcher:
    """Reads one page at each caption, and notes what it fails to show."""

    def __init__(self, page, who, label):
        self.page, self.name, self.found = page, f"{label}-{who}", []
        self.whole_floor = label in ("floor", "running")
        self.last = None

    def check(self, card):
        where = f"{self.name}-{card['name']}-{card['number']}"
        before = self.last if card["number"] != "1" else None
        # The marks and the panels may come in separate frames.
        for _ in range(10):
            self.last = self.page.evaluate(ON_SCREEN, card)
            if self.last is None:
                self.found.append(f"{where}: the clock went on before it could be read")
                return
            if not (problems := list(self._problems(self.last, before, card))):
                break
            self.page.wait_for_timeout(100)
        else:
            self.found.append(f"{where}: {problems} at “{self.last['text']}”")
        if folder := os.environ.get("SCREENSHOTS"):
            self.page.screenshot(path=f"{folder}/{where}.jpg", quality=80)

    def _problems(self, screen, before, card):
        caption, look = screen["text"], screen["look"]
        yield from (x for x in ("subject", "marked", "caption", "clock") if not screen[x])
        if screen["spot"] != look:
            yield f"the highlight is on {screen['spot']}"
        if missing := named_in(caption) - named_in(" ".join(screen["inSubject"])):
            yield f"{sorted(missing)} not in the subject"
        away = look == "ladder" and "CBOE" in caption
        if (away or look in ("chain", "complex-book", "risk")) and not screen["marks"]:
            yield "nothing is marked"
        if look == "feed" and set(screen["stories"]) <= set(before["stories"] if before else ()):
            yield "nothing new in the feed"
        if card["number"] == "1" and screen["stories"]:
            yield "the set-up is in the feed"
        # A story of the stock is that of every series.
        if card["story"] != "classes" and any(x not in screen["legs"] for x in screen["toldOf"]):
            yield f"the feed tells of {sorted(set(screen['toldOf']))}"
        numbers = [int(each[1:]) for each in screen["cards"] if re.fullmatch(r"n\d+", each)]
        if len(screen["cards"]) > 1 or any(number <= int(card["setUp"]) for number in numbers):
            yield f"other cards: {screen['cards']}"
        if screen["toasts"] or caption == UNPLANNED.text:
            yield "a toast, or not as planned"
        yield from screen["longNames"]
        if self.whole_floor:
            yield from (x for x in ("strategy", "uncut") if not screen[x])
            if before and (missing := named_in(before["then"]) - set(screen["onFloor"])):
                yield f"{sorted(missing)} were to come next"


def named_in(text):
    return set(FIGURE.findall(text))


def watchers_of(pages, label):
    roles = ("instructor", "trainee")
    return [Watcher(page, who, label) for who, page in zip(roles, pages, strict=True)]


def play(names, pages, label):
    """Steps through situations, and fails with all that was wrong on any page at any caption."""
    watchers = watchers_of(pages, label)
    for name in names:
        start(pages[0], name)
        while not (card := card_of(pages[0]))["ended"]:
            for watcher in watchers:
                watcher.check(card)
            press(pages[0], "#staged-next")
    assert not (found := [x for each in watchers for x in each.found]), "\n".join(found)


def shuffled(seed, before=()):
    """Every situation of today's rules, or those that only the older ones have."""
    names = [name for name, each in SITUATIONS.items() if each.applies(before)]
    names = [name for name in names if not (before and SITUATIONS[name].applies(()))]
    Random(seed).shuffle(names)
    return names


def present(pages):
    start(pages[0], "allocation")
    for each in pages:
        each.get_by_role("button", name="Present", exact=True).click()
    expect(pages[0].locator("#order-ticket")).to_be_hidden()
