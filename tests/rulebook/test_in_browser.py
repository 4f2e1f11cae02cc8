from playwright.sync_api import expect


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
