import pytest
from playwright.sync_api import expect

from tests.floor.driving import at_floor, console


def test_from_a_search_to_a_played_example_and_back_through_a_chip(page_of):
    page = page_of(None, "/rules/")
    page.get_by_label("Search the rules").fill("entitlement pmm")
    expect(page.get_by_role("heading", name="for “entitlement pmm”")).to_be_visible()
    page.get_by_role("link", name="The PMM's entitlement").click()
    page.get_by_role("button", name="Show me").first.click()

    expect(page.locator("#showing-step")).to_contain_text("Step 1 of 2")
    expect(page.locator("#ladder")).to_contain_text("MM1 100")
    page.get_by_role("button", name="Next step").press("Enter")
    expect(page.locator("#feed")).to_contain_text("40% of 90 = 36")
    expect(page.locator("#ladder")).to_contain_text("MM1 64")

    floor = page.url
    page.locator("#feed").get_by_role("link", name="713.01(a)").first.click()
    expect(page.get_by_role("dialog")).to_contain_text("Priority Customers fill first")
    assert page.url == floor
    page.get_by_role("dialog").get_by_role("button", name="Show me").click()
    expect(page.locator("#showing-title")).to_contain_text("The customer came last")


@pytest.mark.parametrize(("before", "shown"), [("legging", True), ("routing", False)])
def test_a_chip_has_its_former_number_only_in_a_room_without_that_filing(
    live_room, page_of, before, shown
):
    market = f"""rules before {before}
    setup standard
    strategy VERT +1 C50 -1 C55
    quote PMM C50 10@2.00 10@2.20
    quote PMM C55 10@1.00 10@1.20
    order c1 BRK buy 5 VERT 1.05
    """
    page = at_floor(page_of(live_room(market)))
    console(page, "cancel c1")
    former = page.locator("#feed .rule-chip:text-is('O3.7(k)(4)(iv)') + .formerly").first
    expect(former).to_have_text("formerly O3.7(k)(3)(iv)")
    expect(former).to_be_visible(visible=shown)
