"""What only a browser can measure on the floor: scales, tints, cut labels and tooltips."""

import pytest
from playwright.sync_api import expect

from tests.floor.driving import at_floor, rung

BOOK = """
setup standard
strategy XYZ-STRADDLE +1 C50 +1 P50
quote PMM C50 100@1.00 10@1.10
quote MM1 C50 - 70@1.11
quote MM2 C50 - 50@1.13
away CBOE C50 - 20@1.11
order b BRK2 buy 20 C50 1.11
"""
CLEAR = "rgba(0, 0, 0, 0)"


def test_the_floor_draws_nothing_that_misleads(live_room, page_of):
    page = at_floor(page_of(live_room(BOOK, member="BRK")))
    page.set_viewport_size({"width": 1280, "height": 720})
    page.locator("#view").get_by_text("Member").click()

    # A note and an away quote share the row of the 60.
    expect(rung(page, "1.11")).to_contain_text("10 traded")
    bars = [rung(page, price).locator(".others") for price in ("1.00", "1.11", "1.13")]
    expect(bars[1]).to_have_text("60")
    whole, *others = (bar.bounding_box()["width"] for bar in bars)
    assert [width / whole for width in others] == pytest.approx([0.6, 0.5], abs=0.02)
    note, bar = rung(page, "1.11").locator(".story").bounding_box(), bars[1].bounding_box()
    assert note["x"] - bar["x"] - bar["width"] < 12 or note["y"] > bar["y"] + 12

    cell = rung(page, "1.12").locator(".offers")
    cell.hover()
    expect(cell).not_to_have_css("background-color", CLEAR)
    page.locator("#ladder").dispatch_event("pointerleave")  # as if it had never moved there
    expect(cell).to_have_css("background-color", CLEAR)

    tag = page.locator("#ladder .buy-limit .badge")
    tag.locator("[data-term]").hover()
    expect(page.locator("#term-tip")).to_be_visible()
    tag.evaluate("""(tag) => {
        const [ladder, row] = [tag.closest("#ladder"), tag.closest("tr")];
        const heading = ladder.querySelector("thead").offsetHeight;
        ladder.scrollTop = row.offsetTop + row.offsetHeight / 2 - heading;
    }""")
    expect(page.locator("#term-tip")).to_be_hidden()
    expect(tag).to_be_hidden()

    name = page.get_by_role("button", name="XYZ-STRADDLE", exact=True)
    assert name.bounding_box()["height"] < 24

    page.locator("#feed").evaluate("(feed) => (feed.style.maxHeight = '14px')")
    expect(page.locator("#feed li").first).to_be_hidden()
