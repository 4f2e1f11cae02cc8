"""One learner, from a miss through review to a passed assessment and its record."""

import re

from django.utils import timezone
from playwright.sync_api import expect

from tests.classroom.test_in_browser import faults, move, press, send_order
from webui.course.assessment import paper_of
from webui.course.models import Sitting


def answer(page, typed, then):
    page.locator("#lesson input[name=answer]").fill(typed)
    move(page, "Answer", then)


def test_from_a_miss_through_review_to_a_record(page_of):
    page = page_of(None, "/lessons/first-trade/", viewport={"width": 1366, "height": 768})
    page.get_by_role("button", name="Start").click()
    answer(page, "1.05", "✓ Right")
    move(page, "Next", "Walking up the book")
    answer(page, "25", "Hint.")
    answer(page, "16", "It will come back")
    expect(page.locator("#lesson-after")).to_contain_text("At 1.07, the answer is 16")
    page.get_by_role("slider", name="What if").fill("105")
    expect(page.locator("#lesson-after")).to_contain_text("At 1.05, the answer is 6")
    found = faults(page, "before and after")

    move(page, "Next", "The rest waits")
    move(page, "Next", "Sell to that bid")
    send_order(page, "Sell", 8, "1.07")
    move(page, "Check my work", "Your size, 8, is too small")
    move(page, "Undo", "○")
    send_order(page, "Sell", 9, "1.07")
    move(page, "Check my work", "✓ Done")
    move(page, "Next", "A market order")
    answer(page, "0.98", "✓ Right")
    move(page, "Next", "Your position")
    move(page, "Finish", "not yet mastered")
    expect(page.locator("#lesson-missed")).to_have_text("Walking up the book · Sell to that bid")

    move(page, "Try these with fresh numbers", "Review:")
    asked = re.search(r"for (\d+) with a limit of (1\.\d\d)", page.inner_text("#lesson-prompt"))
    assert asked.groups() != ("25", "1.07")
    offers = {"1.05": 6, "1.07": 10, "1.10": 30}
    reached = sum(size for price, size in offers.items() if price <= asked[2])
    answer(page, str(min(int(asked[1]), reached)), "✓ Right")
    move(page, "Next in my review", "Sell to that bid")
    send_order(page, "Sell", 9, "1.07")
    move(page, "Check my work", "✓ Done")
    press(page, "Finish the review")
    expect(page.locator("main")).to_contain_text(re.compile(r"Your first trade\s*✓ Mastered"))
    found += faults(page, "the lessons")

    page.get_by_role("link", name="Member support", exact=True).click()
    page.get_by_label("Your name").fill("Ada Lovelace")
    found += faults(page, "a path")
    press(page, "Take the assessment")
    expect(page.locator("h1")).to_have_text("Question 1 of 20")
    found += faults(page, "an assessment")
    for number, item in enumerate(paper_of(Sitting.objects.get(pk=page.url.split("/")[-2])), 1):
        expect(page.locator("h1")).to_have_text(f"Question {number} of 20")
        if item.key.options:
            page.get_by_role("radio").nth(item.key.options.index(item.key.right)).check()
        else:
            page.locator("input[name=answer]").fill(item.key.right)
        if item.key.rules:
            page.get_by_label("Under rule").select_option(item.key.rules[0])
        page.get_by_role("button", name="Answer").click()

    record = page.locator("#record")
    expect(record).to_contain_text("Ada Lovelace")
    expect(record).to_contain_text("✓ Passed: Member support, with 20 of 20")
    expect(record).to_contain_text(str(timezone.now().year))
    assert found + faults(page, "a record") == []
    page.emulate_media(media="print")
    expect(record).to_be_visible()
    expect(page.get_by_role("button", name="Print")).to_be_hidden()
