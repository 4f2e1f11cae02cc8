"""The what-if as a person uses it."""

from playwright.sync_api import expect

from tests.whatif.markets import LADDER


def test_change_slide_click_and_take_home(live_room, page_of, open_page, tmp_path):
    seat = live_room(LADDER)
    page = page_of(seat, f"/rooms/{seat.room_id}/walkthrough/b1/")
    page.get_by_role("link", name="What if").click()
    variant, slider = page.locator(".whatif-variant"), page.get_by_role("slider", name="Size")
    expect(page.locator(".sweep-boundaries li")).to_have_count(4)

    page.get_by_role("textbox", name="Size", exact=True).fill("60")
    page.keyboard.press("Enter")
    expect(variant.locator("h2")).to_have_text("Size 60")
    expect(slider).to_have_attribute("aria-valuetext", "60: ★ BRK2 5, PMM 22, MM1 22, MM2 11")
    slider.press("ArrowRight")
    expect(variant.locator("h2")).to_have_text("Size 61")
    page.reload()
    expect(variant.locator("h2")).to_have_text("Size 61")

    with page.expect_download() as download:
        page.get_by_role("link", name="Take home").click()
    download.value.save_as(saved := tmp_path / "saved.html")
    offline = open_page(None, offline=True)
    offline.goto(saved.as_uri())
    offline.get_by_role("slider").press("End")
    expect(offline.locator("[data-value]")).to_contain_text("120 filled")

    page.locator("[data-target]").click(position={"x": 1, "y": 50})
    expect(page.get_by_text("What if: Size 1.")).to_be_visible()


def test_a_chart_that_arrives_late_leaves_the_slider_in_hand(live_room, page_of):
    seat = live_room(LADDER)
    page = page_of(seat, f"/rooms/{seat.room_id}/walkthrough/b1/")
    page.get_by_role("link", name="What if").click()
    chart, slider = page.locator("#sweep"), page.get_by_role("slider", name="Size")
    expect(slider).to_be_visible()
    held = []
    address = page.locator("#question").get_attribute("data-sweep-url")
    page.route(lambda url: f"{address}?" in url, lambda route: held.append(route), times=1)

    page.get_by_role("textbox", name="Size", exact=True).fill("60")
    page.keyboard.press("Enter")
    expect(chart).to_have_attribute("aria-busy", "true")
    slider.press("ArrowRight")
    expect(page.locator(".whatif-variant h2")).to_have_text("Size 61")
    held[0].continue_()
    expect(chart).not_to_have_attribute("aria-busy", "true")
    page.keyboard.press("ArrowRight")
    expect(page.locator(".whatif-variant h2")).to_have_text("Size 62")


def test_admin_tries_a_setting_before_saving_it(live_room, page_of):
    seat = live_room(LADDER)
    page = page_of(seat, f"/rooms/{seat.room_id}/parameters/atr/")
    row = page.locator("#scope-XYZ")
    row.get_by_role("textbox").fill("0.15")
    row.get_by_role("link", name="Try").click()
    page.get_by_role("link", name="b1: BRK buys 140").click()
    expect(page.locator(".whatif-variant .whatif-outcome")).to_contain_text("140")
    expect(page.locator(".sweep-boundaries li")).to_have_count(3)
    page.get_by_role("button", name="Set Acceptable Trade Range to 0.15 for XYZ").click()
    expect(page.locator("#toasts")).to_contain_text("0.15")
