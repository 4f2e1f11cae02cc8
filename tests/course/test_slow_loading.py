"""What is typed or sent before a page's scripts have arrived is kept."""

from contextlib import contextmanager

from playwright.sync_api import expect

HTMX = "**/htmx.min.js"


@contextmanager
def still_loading(page, path):
    """Shows the page without htmx or any script after it, until the block ends."""
    waiting = []
    page.route(HTMX, lambda route: waiting.append(route))
    with page.expect_request(HTMX):
        page.goto(path, wait_until="commit")
    yield
    waiting.pop().continue_()
    page.unroute(HTMX)
    page.wait_for_load_state()


def test_an_early_answer_is_marked_and_typing_is_not_interrupted(page_of):
    page = page_of(None, "/lessons/first-trade/")
    page.get_by_role("button", name="Start").click()
    box, verdict = page.locator("#lesson input[name=answer]"), page.locator("#lesson-verdict")
    expect(box).to_be_visible()
    floor = page.url
    with still_loading(page, floor):
        box.fill("9.99")
        box.press("Enter")
        box.press("Enter")
    expect(verdict).to_contain_text("You said: 9.99. Try once more")
    assert page.url == floor

    with still_loading(page, floor):
        box.press_sequentially("1.")
    page.keyboard.type("05\n")
    expect(verdict).to_contain_text("✓ Right: 1.05")


def test_an_early_order_waits_for_its_sender_and_an_early_setting_is_saved(make_room, page_of):
    seat = make_room()
    page, floor = page_of(seat, "/lessons/"), seat.room.get_absolute_url()
    price = page.locator("#order-ticket [name=price]")
    with still_loading(page, floor):
        price.fill("0.05")
        price.press("Enter")
    expect(page.locator("#toasts")).to_contain_text("Not sent. The market was still loading.")
    expect(page.locator("#connection")).to_have_text("● Live")
    expect(price).to_have_value("0.05")

    was = seat.room.xray
    with page.expect_response("**/clock/"), still_loading(page, f"{floor}class/"):
        page.locator(f"[name=xray][value={'off' if was else 'on'}]").locator("..").click()
    seat.room.refresh_from_db()
    assert seat.room.xray != was

    page.route(HTMX, lambda route: route.fulfill(content_type="text/javascript", body=""))
    page.goto(f"{floor}operations/members/")
    page.locator("#admit input[name=name]").fill("NEWCO")
    page.keyboard.press("Enter")
    expect(page.locator("#toasts")).to_contain_text("Part of this page did not load")
    expect(page.locator("#admit input[name=name]")).to_have_value("NEWCO")
