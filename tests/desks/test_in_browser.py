"""A risk removal, the PMM's desk and Directed Orders, with no use of the console."""

from playwright.sync_api import expect

from tests.floor.driving import act_as, at_floor, fill_order, send_order, tab
from tests.floor.test_every_screen import faults


def submit_in(form, button, **fields):
    for label, value in fields.items():
        form.get_by_label(label, exact=True).fill(value)
    form.get_by_role("button", name=button, exact=True).click()


def test_a_risk_removal_a_market_wide_one_and_re_entry(live_room, page_of):
    page = at_floor(
        page_of(live_room("setup standard\nquote MM1 C50 50@1.00 50@1.10", member="BRK"))
    )
    tab(page, "Risk")
    row, dialog = page.locator("#risk-MM1"), page.locator("#thresholds")
    page.get_by_label("Set the thresholds of MM1").click()
    expect(dialog.get_by_label("Volume")).to_have_value("5000")
    submit_in(page.locator("#class-risk"), "Set thresholds", Volume="many")
    expect(dialog.locator(".refused")).to_contain_text("Volume:")
    submit_in(page.locator("#class-risk"), "Set thresholds", Volume="20", Period="60s")
    dialog.get_by_label("Count removals on ISE Gemini").check()
    submit_in(page.locator("#market-wide-risk"), "Set market-wide", Removals="1")
    expect(row).to_contain_text("0/1 in 60s, with Gemini")
    assert faults(page, "the thresholds") == []
    page.keyboard.press("Escape")

    send_order(page, "Buy", 15, "1.10")
    expect(page.get_by_label("MM1 volume")).to_have_attribute("value", "75")
    send_order(page, "Buy", 6, "1.10")
    expect(page.locator("#risk")).to_contain_text("reached 21, over the threshold of 20")
    expect(page.locator("#ladder .place")).to_have_count(0)

    page.get_by_label("Set the thresholds of MM1").click()
    dialog.get_by_role("button", name="Report a removal on ISE Gemini").click()
    expect(page.locator("#risk")).to_contain_text("removed in every class")
    page.keyboard.press("Escape")
    expect(row).to_contain_text("Removed")
    page.get_by_label("Let MM1 re-enter").click()
    expect(row).to_contain_text("0/1 in 60s")


def test_the_pmm_fills_part_of_a_held_order_and_its_back_up_releases_the_rest(live_room, page_of):
    script = """rules before protections
    setup standard
    set XYZ price-levels 1
    quote MM1 C50 10@0.90 10@1.00
    quote MM2 C50 10@0.85 50@1.20"""
    page = at_floor(page_of(live_room(script, member="BRK")))
    send_order(page, "Buy", 30, "1.30")
    card, feed = page.locator("#inbox"), page.locator("#feed")
    card.get_by_role("button", name="Act as PMM").click()
    submit_in(card, "Fill", **{"Size to fill": "8", "Price to fill at": "1.20"})
    expect(card.locator(".refused")).to_contain_text("under this exchange’s best offer of 1.20")
    assert faults(page, "a held order") == []
    submit_in(card, "Fill", **{"Price to fill at": "1.15"})
    expect(feed).to_contain_text("bought 8 C50 at 1.15")
    expect(card.get_by_role("heading")).to_contain_text("Buy 12")

    tab(page, "PMM")
    for button, standing_in in (("Volunteer", "C50"), ("Withdraw", "–"), ("Volunteer", "C50")):
        page.get_by_role("button", name=f"{button} MM2").click()
        expect(page.locator("#volunteer-MM2 td").nth(1)).to_have_text(standing_in)
    card.get_by_role("button", name="Act as MM2").click()
    submit_in(card, "Release")
    expect(feed).to_contain_text("bought 12 C50 at 1.20")
    expect(card).to_be_hidden()


def test_one_directed_order_goes_into_the_pim_and_one_is_released(live_room, page_of):
    script = "rules before directed\nsetup standard\nquote MM1 C50 20@1.00 20@1.10"
    page = at_floor(page_of(live_room(script, member="BRK")))
    card = page.locator("#inbox")
    tab(page, "Directed")
    page.get_by_role("button", name="Accept Directed Orders for MM1").click()
    expect(page.locator("#election-MM1")).to_contain_text("Accepting")

    def direct():
        act_as(page, "BRK")
        ticket = fill_order(page, "Buy", 10, "1.10")
        ticket.locator("summary").click()
        ticket.locator("[name=directed]").select_option("MM1")
        page.keyboard.press("Escape")
        ticket.get_by_role("button", name="Send order").click()
        card.get_by_role("button", name="Act as MM1").click()
        expect(card).to_contain_text("1000 ms left")

    direct()
    expect(card.get_by_label("Crossing price")).to_have_value("1.10")
    assert faults(page, "a Directed Order") == []
    submit_in(card, "Enter into PIM", **{"Crossing price": "1.08"})
    expect(page.locator(".running")).to_contain_text("Counter-side MM1 10 at 1.08")
    page.locator("#step").click()
    expect(page.locator(".result")).to_contain_text("bought 10 C50 at 1.08")

    direct()
    card.get_by_role("button", name="Release to the book").click()
    expect(page.locator(".running header")).to_contain_text("Directed")
    page.locator("#step").click()
    expect(page.locator(".result").first).to_contain_text("bought 10 C50 at 1.10")
