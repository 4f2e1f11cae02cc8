"""Building and trading a strategy, and following a legging order."""

import re

from playwright.sync_api import expect

from tests.floor.driving import act_as, at_floor, tab
from tests.floor.test_every_screen import faults

MARKET = """setup standard
quote PMM C50 50@2.40 50@2.50
quote PMM C55 50@0.75 50@0.85
quote PMM C60 50@0.20 50@0.25
"""


def chain_price(page, series, side):
    return page.locator(f'#chain [data-series="{series}"][data-side="{side}"]')


def test_a_three_leg_strategy_is_built_from_the_chain_and_traded(live_room, page_of):
    page = at_floor(page_of(live_room(MARKET, member="BRK")))
    tab(page, "Builder")
    draft, ticket = page.locator("#draft"), page.locator("#spread-ticket")
    page.get_by_role("button", name="Straddle").click()
    expect(draft).to_contain_text("P50")
    page.get_by_role("button", name="Remove P50").click()
    for series, side in (("C55", "sell"), ("C60", "buy")):
        chain_price(page, series, side).click()
    page.get_by_label("Ratio of C55").fill("4")
    expect(draft).to_contain_text("wider than 3:1")
    page.get_by_label("Ratio of C55").fill("2")
    # 2.40 − 2 × 0.85 + 0.20, and 2.50 − 2 × 0.75 + 0.25.
    expect(draft.locator("tfoot")).to_contain_text("0.90 × 1.25")
    expect(draft.locator(".payoff dd")).to_have_text(["+$375", "−$125", "51.25 and 58.75"])
    assert faults(page, "the builder") == []

    page.get_by_label("Strategy name").fill("fly")
    page.get_by_role("button", name="Trade it").click()
    expect(ticket.get_by_label("Strategy")).to_have_value("FLY")
    expect(ticket.get_by_label("Net price")).to_be_focused()
    page.keyboard.type("1.25\n")
    expect(page.locator("#feed")).to_contain_text(
        "bought 10 FLY at a net 1.25 by legging in: bought 10 C50 at 2.50, sold 20 C55 at 0.75 "
        "and bought 10 C60 at 0.25"
    )

    ticket.get_by_label("Net price").fill("1.10")
    ticket.get_by_role("button", name="Send spread").click()
    expect(page.locator(".depth")).to_contain_text(re.compile(r"Bid 1.10\s*★ BRK o\d+ 10"))
    assert faults(page, "the depth") == []
    act_as(page, "MM1")
    page.get_by_role("button", name="10 @ 1.10").click()
    ticket.get_by_role("button", name="Send spread").click()
    expect(page.locator("#feed")).to_contain_text("sold 10 FLY at a net 1.10 on the complex book")
    expect(page.locator(".depth")).to_contain_text("No complex orders rest here")


def test_selecting_a_legging_order_shows_its_parent_and_what_it_leans_on(live_room, page_of):
    script = MARKET + "strategy VERT +1 C50 -1 C55\norder c1 BRK buy 8 VERT 1.70"
    page = at_floor(page_of(live_room(script)), series="C60")
    leaned_on = page.locator("#chain .leaned-on")
    expect(page.locator("#legging")).to_contain_text("1.70 net + 0.75 bid in C55 = 2.45")
    expect(leaned_on).to_have_count(0)

    chain_price(page, "C50", "sell").click()
    expect(leaned_on).to_have_text("55 call bid 0.75")
    expect(page.locator("#legging .picked")).to_contain_text("BRK c1")
    expect(page.locator(".depth .picked")).to_have_text("BRK c1 8")

    page.locator("#legging").get_by_role("button", name="Sell 8 C55 at 0.80").click()
    expect(leaned_on).to_have_text("50 call offer 2.50")
    expect(page.locator("#ladder .picked")).to_contain_text("c1")
