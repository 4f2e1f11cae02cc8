"""Each form that is being typed in, against each thing that someone else can do to the room.

A few pairs run by default. Set EVERY_PAIR=1 to try them all.
"""

import os
import re
from itertools import product

import pytest
from playwright.sync_api import expect

from tests.floor.driving import at_floor, post_as, tab
from webui.rooms.models import Room

MARKET = """
setup standard
strategy VERT +1 C50 -1 C55
quote PMM C50 50@2.30 50@2.50
quote PMM C55 50@0.70 50@0.90
order mine BRK buy 10 C50 2.20
"""
ZOOMED = {"width": 853, "height": 480}  # where the page scrolls
AUCTION = "block k BRK2 buy 60 C50 2.40"
# The member, what opens the form, the field, what is typed, and the command that it must send.
FORMS = {
    "order": ("BRK", "Order", "#order-ticket [name=price]", "2.31", r"BRK sell 10 C50 2\.31"),
    "quote": ("MM1", "Quote", "#quote-ticket [name=bid]", "2.31", r"quote MM1 C50 \d+@2\.31"),
    "spread": ("BRK", "Spread", "#spread-ticket [name=net]", "1.45", r"BRK buy 10 VERT 1\.45"),
    "auction": ("BRK", "Auction", "#auction-ticket [name=price]", "2.41", r"100 C50 2\.41"),
    "change": ("BRK", "", "#change-price", "2.21", r"modify mine price=2\.21"),
    "console": ("BRK", "", "#console-line", "order z BRK sell 3 C55 0.95", r"sell 3 C55 0\.95"),
    "response": ("MM1", "", ".respond [name=price]", "2.39", r"MM1 k \d+ 2\.39"),
}
# What the trainee's screen says once it has heard.
SAID = {
    "stage": "One order, four sellers",
    "halt": "Halted",
    "follow": "instructor",
    "rewind": "The instructor has rewound. Your ticket has not changed.",
    "branch": "The class has moved to another room. Your ticket has not changed.",
}
# These stop the first sending, with these words.
STOPPED = {"reset": "was reset", "carry-on": "fresh history", "member": "You now trade as"}
STOPPED |= {"role": "changed your role", "brought": "The class has moved to this room"}
PAIRS = [
    ("stage", "order"),
    ("restart", "quote"),
    ("role", "spread"),
    ("brought", "change"),
    ("rewind", "console"),
    ("halt", "response"),
]
if os.environ.get("EVERY_PAIR"):
    PAIRS = list(product((*SAID, *STOPPED, "restart"), FORMS))
COUNT_RESETS = "addEventListener('live:frame', (x) => (window.resets = x.detail.state.resets))"
LISTEN = "addEventListener('command', (x) => console.log('answer', x.detail.outcome.textContent))"


def interrupt(how, instructor, trainee, page, server):
    seat = f"class/seats/{trainee.pk}/"
    match how:
        case "stage":
            post_as(instructor, "stage/", situation="allocation", series="P50", stepwise="on")
        case "follow":
            post_as(instructor, "clock/", follow="P50")
        case "rewind":
            post_as(instructor, "clock/", follow="C50")
            instructor.locator("#rewind").click()
        case "halt":
            server.send(trainee.room.seats.get(role="instructor"), "halt XYZ")
        case "reset" | "carry-on":
            post_as(instructor, f"{how}/")
        case "member":
            other = {"BRK": "BRK2", "MM1": "MM2"}[trainee.member]
            post_as(instructor, seat, name="Tess", role="trainee", member=other)
            expect(page.locator("#own-member")).to_have_text(other)
        case "role":
            post_as(instructor, seat, name="Tess", role="instructor", member=trainee.member)
            expect(page.locator("#acting")).to_have_value(trainee.member)
        case "branch" | "brought":
            instructor.locator("#rewind").click()
            instructor.get_by_role("button", name="Branch a room from here").click()
            instructor.get_by_role("button", name="Bring the class").click()
            expect(page.locator("#ticket-note")).to_contain_text(SAID["branch"])
        case "restart":
            server.kill()
            expect(page.locator("#connection")).to_have_text("Offline")
            server.start()
            for each in (page, instructor):
                expect(each.locator("#connection")).to_have_text("● Live")
                each.problems.clear()
    if how == "brought":
        # An open dialog covers the button.
        page.locator("#ticket-note button").dispatch_event("click")
        branch = Room.objects.get(branched_from=trainee.room)
        expect(page.locator("body")).to_have_attribute("data-room", branch.pk)


@pytest.mark.parametrize(("how", "form"), PAIRS)
def test_what_was_typed_is_sent_as_it_was_or_stopped_with_the_reason(
    live_room, live_join, page_of, server, how, form
):
    member, pane, selector, typed, command = FORMS[form]
    seat = live_room(MARKET + (AUCTION if form == "response" else ""))
    trainee = live_join(seat, "trainee", member)
    instructor, page = at_floor(page_of(seat), None), at_floor(page_of(trainee, viewport=ZOOMED))
    if pane:
        tab(page, pane)
    elif form == "change":
        page.get_by_label("Change mine").click()
    field = page.locator(selector)
    field.fill(typed)
    page.evaluate(COUNT_RESETS)

    interrupt(how, instructor, trainee, page, server)
    expect(page.locator("main")).to_contain_text(SAID.get(how, ""))
    if form == "response" and how in ("halt", "carry-on"):  # both end the auction
        expect(page.locator("#toasts")).to_contain_text("The card that you were typing in has gone")
        return
    expect(field).to_have_value(typed)
    expect(field).to_be_focused()
    if pane:
        expect(field).to_be_in_viewport()
    if how in ("reset", "carry-on"):
        page.wait_for_function("() => window.resets")
    sent = trainee.room.entries.filter(seat=trainee.pk)
    with page.expect_console_message(lambda message: message.text.startswith("answer")) as answer:
        page.evaluate(LISTEN)
        page.keyboard.press("Enter")
    if how in STOPPED:
        assert "Not sent." in answer.value.text and STOPPED[how] in answer.value.text
        assert not sent.exists()
        expect(field).to_have_value(typed)
    else:
        assert re.search(command, sent.get().line)
