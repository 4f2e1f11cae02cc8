"""A whole class in real browsers, under an office network's host name and over plain HTTP."""

import csv
import io
import re
from pathlib import Path

from playwright.sync_api import expect

from tests.floor.driving import at_floor, pick, rung, send_order
from tests.floor.test_every_screen import faults


def press(page, name, within="body"):
    page.locator(within).get_by_role("button", name=name, exact=True).click()


def move(page, name, then):
    press(page, name, "#lesson")
    expect(page.locator("#lesson")).to_contain_text(then)


def take_the_first_lesson(page):
    page.get_by_role("link", name="Lessons").click()
    page.get_by_role("button", name="Start: Reading a book").first.click()
    expect(page.locator(".spotlight")).to_have_id("chain-card")
    move(page, "Next", "The chain")
    move(page, "Next", "Bids and offers")
    expect(page.locator(".spotlight")).to_have_id("ladder-card")
    move(page, "Next", "Reading the chain")
    page.keyboard.type("5.50")
    move(page, "Answer", "✓ Right")
    move(page, "Next", "The best bid")
    expect(rung(page, "1.02")).to_contain_text("MM1")
    found = faults(page, "a question")

    # By keyboard alone: the answer's box has the focus, and Enter sends it.
    page.keyboard.type("1.08")
    page.keyboard.press("Enter")
    expect(page.locator("#lesson-verdict")).to_contain_text("Try once more")
    page.keyboard.type("1.00")
    page.keyboard.press("Enter")
    expect(page.locator("#lesson-verdict")).to_contain_text("The answer: 1.02")
    move(page, "Next", "Size adds up")
    page.keyboard.type("25")
    move(page, "Answer", "✓ Right")

    move(page, "Next", "Join the book")
    expect(page.locator("#preview")).to_have_text("The preview is off during a question.")
    send_order(page, "Buy", 5, "1.01")
    move(page, "Check my work", "✗ Not yet")
    found += faults(page, "a failed task")
    move(page, "Undo", "○")
    expect(page.locator("#ladder .mine")).to_have_count(0)
    send_order(page, "Buy", 5, "1.03")
    expect(rung(page, "1.03")).to_contain_text("BRK")
    move(page, "Check my work", "✓ Done")
    move(page, "Next", "What happened, and why")
    move(page, "Finish", "you had 2 of 4 right")
    assert found == []


def test_a_class(start_server, open_page, monkeypatch):
    monkeypatch.setenv("ALLOWED_HOSTS", "office.test")
    server = start_server()
    office = server.url.replace("127.0.0.1", "office.test")
    instructor, first, second = (open_page(office) for _ in range(3))

    instructor.goto(server.announced.replace("127.0.0.1", "office.test"))
    assert not instructor.evaluate("isSecureContext")
    instructor.get_by_role("link", name="Rooms").click()
    instructor.get_by_role("link", name="New room").click()
    instructor.get_by_label("Name of the room").fill("Tuesday class")
    instructor.get_by_label("An empty book").check()
    instructor.get_by_label("SR-ISE-2016-27: ").uncheck()
    expect(instructor.locator("#never-existed")).to_contain_text("This mix never existed")
    instructor.get_by_label("Rulebook").select_option("current")
    expect(instructor.get_by_label("SR-ISE-2016-27: ")).to_be_checked()
    press(instructor, "Make the room")

    # One joins by the link, and the other by the code.
    link = instructor.get_by_label("The join link").input_value()
    assert link.startswith(f"{office}/join/")
    press(instructor, "Copy")
    expect(instructor.get_by_role("button", name="Copied")).to_be_visible()
    first.goto(link)
    second.goto("/join/")
    second.get_by_label("Join code").fill(instructor.locator("#join-code").inner_text().lower())
    for page, name in ((first, "Trainee 1"), (second, "Trainee 2")):
        page.get_by_label("Your name").fill(name)
        press(page, "Join")
        at_floor(page)
    send_order(first, "Buy", 7, "0.21")
    expect(rung(second, "0.21")).to_contain_text("T1")
    row = instructor.locator("#roster tr", has_text="Trainee 1")
    expect(row).to_contain_text("On the floor")
    expect(row).to_contain_text("to buy 7 C50 at 0.21")

    instructor.get_by_role("radiogroup", name="X-ray for the class").get_by_label("Off").check()
    expect(rung(second, "0.21")).not_to_contain_text("T1")
    instructor.get_by_role("link", name="Go to the floor").click()
    at_floor(instructor)
    instructor.locator("#room-menu > summary").click()
    instructor.get_by_label("Everyone follows my series").check()
    pick(instructor, "P50")
    expect(second.locator(".ladder")).to_have_attribute("data-of", "P50")

    # A staged halt, walked through with Step.
    instructor.get_by_text("Make it happen", exact=True).click()
    instructor.get_by_label("Pause the clock, so that").check()
    instructor.get_by_role("button", name="A halt in mid-auction").click()
    expect(first.locator("#staged")).to_contain_text("A halt in mid-auction")
    tab = instructor.locator(".class-tab")
    for _ in range(20):
        if "Halted" in tab.inner_text():
            break
        was = instructor.locator("#scrub").get_attribute("max")
        instructor.locator("#step").click()
        expect(instructor.locator("#scrub")).not_to_have_attribute("max", was)
    for page in (instructor, first, second):
        expect(page.locator(".class-tab")).to_contain_text("Halted")
    expect(instructor.locator("#feed")).to_contain_text("723(d)(5)")

    # Back to before the halt, and into a room of its own from there.
    press(instructor, "Rewind")
    for _ in range(20):
        was = instructor.locator("#moment").inner_text()
        press(instructor, "One command back")
        expect(instructor.locator("#moment")).not_to_have_text(was)
        if "Halted" not in tab.inner_text():
            break
    class_floor = instructor.url
    press(instructor, "Branch a room from here")
    expect(instructor).not_to_have_url(class_floor)
    at_floor(instructor)
    expect(tab).to_contain_text("Open")
    expect(rung(instructor, "0.21")).to_contain_text("T1")
    expect(first.locator(".class-tab")).to_contain_text("Halted")

    take_the_first_lesson(first)
    instructor.goto(f"{class_floor}class/")
    instructor.get_by_role("link", name="Progress in the lessons").click()
    expect(instructor.locator("#people tr", has_text="Trainee 1")).to_contain_text("2/4")
    expect(instructor.locator("#missed")).to_contain_text("The best bid")
    assert faults(instructor, "progress") == []
    with instructor.expect_download() as download:
        instructor.get_by_role("link", name="Download as CSV").click()
    text = Path(download.value.path()).read_text(encoding="utf-8-sig")
    finished = [row for row in csv.DictReader(io.StringIO(text)) if row["status"] == "finished"]
    assert [(row["name"], row["lesson"]) for row in finished] == [("Trainee 1", "reading-a-book")]

    # Another day, in another browser.
    first.goto("/account/")
    later = open_page(office)
    later.goto(first.get_by_label("Your personal link").input_value())
    press(later, "Continue as Trainee 1")
    later.get_by_role("link", name="Lessons").click()
    expect(later.locator("main")).to_contain_text(re.compile(r"Reading a book\s*Seen"))
