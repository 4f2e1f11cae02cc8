"""The whole product end to end, on the real start command with data of its own."""

from playwright.sync_api import expect

from tests.floor.driving import act_as, at_floor, console, pick, rung, send_order, tab

# A class of its own, in the seeded room, whose every figure is known.
MARKET = """class TST penny
series C50 TST 2027-01-15 call 50
series C55 TST 2027-01-15 call 55
member LEAD pmm TST
member SECOND cmm TST
set TST pim-period 1s
open TST
quote LEAD C50 50@2.40 50@2.50
quote LEAD C55 50@0.75 50@0.85
strategy VERT +1 C50 -1 C55"""


def start_pim(page):
    tab(page, "Auction")
    ticket = page.locator("#auction-ticket")
    ticket.get_by_label("Buy", exact=True).check()
    ticket.locator("[name=qty]").fill("100")
    ticket.locator("[name=price]").fill("2.48")
    ticket.get_by_role("button", name="Start auction").click()


def test_two_browsers_trade_halt_change_a_rule_and_outlive_a_restart(start_server, open_page):
    server = start_server()
    one = open_page(server.url)
    one.goto(server.announced)
    at_floor(one, series=None)
    two = open_page(server.url, storage_state=one.context.storage_state())
    two.goto(one.url)
    at_floor(two, series=None)

    one.get_by_label("Bots").select_option("off")
    expect(two.get_by_label("Bots")).to_have_value("off")
    console(one, MARKET)
    for page, member in ((one, "BRK"), (two, "SECOND")):
        page.locator("#class-TST").click()
        pick(page, "C50")
        act_as(page, member)

    # An order from one appears in the other's ladder.
    send_order(one, "Buy", 7, "2.35")
    expect(rung(two, "2.35")).to_contain_text("★ BRK 7")

    # A spread at 1.70 bids 1.70 + 0.75 in one leg and offers 2.50 − 1.70 in the other.
    tab(one, "Spread")
    spread = one.locator("#spread-ticket")
    spread.locator("[name=strategy]").select_option("VERT")
    spread.locator("[name=qty]").fill("8")
    spread.locator("[name=net]").fill("1.70")
    spread.get_by_role("button", name="Send spread").click()
    expect(two.locator("#chain [data-legging]")).to_contain_text(["2.45", "0.80"])
    rung(two, "2.45").locator(".legging").click()
    two.locator("#order-ticket [name=qty]").fill("8")
    two.get_by_role("button", name="Send order").click()
    expect(one.locator("[data-panel=orders]")).to_contain_text("8 filled at 1.70")
    expect(one.locator("#chain [data-legging]")).to_have_count(0)

    # A PIM is answered at a hundredth of real speed. At full speed the clock slows for it too.
    one.get_by_label("Speed").select_option("0.01")
    expect(two.get_by_label("Speed")).to_have_value("0.01")
    start_pim(one)
    card = two.locator("#auctions .auction.running")
    card.get_by_label("Response size").fill("30")
    card.get_by_label("Response price").fill("2.47")
    card.get_by_role("button", name="Respond").click()
    expect(two.locator("[data-panel=orders]")).to_contain_text("response")
    two.get_by_label("Speed").select_option("1")
    expect(two.locator("#pace")).to_have_text("Slow motion")
    expect(two.locator("[data-panel=orders]")).to_contain_text("30 filled at 2.47")

    # A halt ends another.
    one.get_by_role("button", name="Pause").click()
    expect(one.locator("#pace")).to_have_text("Paused")
    start_pim(one)
    expect(two.locator("#auctions .auction.running")).to_be_visible()
    one.get_by_role("button", name="Halt TST").click()
    for page in (one, two):
        expect(page.locator("#class-TST")).to_contain_text("Halted")
        expect(page.locator("#feed")).to_contain_text("723(d)(5)")
    one.get_by_role("button", name="Reopen TST").click()
    expect(two.locator("#class-TST")).to_contain_text("Open")

    # A range of 0.05 stops a sweep at 2.55, where 0.15 would have let it reach 2.60.
    console(two, "quote LEAD C50 - 10@2.50\norder a BRK2 sell 10 C50 2.55")
    send_order(two, "Sell", 10, "2.60")
    one.get_by_role("link", name="Admin").click()
    one.get_by_role("link", name="Acceptable Trade Range").first.click()
    one.get_by_label("Acceptable Trade Range for TST", exact=True).fill("0.05")
    one.keyboard.press("Enter")
    expect(rung(two, "2.55")).to_contain_text("ATR limit")
    one.get_by_role("link", name="Floor", exact=True).click()
    outcome = send_order(at_floor(one), "Buy", 30, "2.60")
    expect(outcome).to_contain_text("10 filled at 2.50 and 10 at 2.55, then 10 cancelled")

    # While the server is down nothing pretends to be sent, and afterwards all is as it was.
    assert not one.problems + two.problems
    panels = ("#ladder", "#chain", "#feed", "[data-panel=orders]")
    before = [one.locator(panel).text_content() for panel in panels]
    assert server.stop() == 0
    expect(two.locator("#banner")).to_contain_text("Reconnecting")
    expect(send_order(two, "Sell", 1, "2.70")).to_contain_text("No answer.")
    server.start()
    expect(two.locator("#banner")).to_be_hidden()
    one.reload()
    for panel, text in zip(panels, before, strict=True):
        expect(one.locator(panel)).to_have_text(text)
    send_order(one, "Buy", 1, "2.36")
    expect(rung(two, "2.36")).to_contain_text("BRK 1")
    expect(rung(two, "2.65")).to_contain_text("ATR limit")  # 2.60 + 0.05

    for page in (one, two):
        assert all("ERR_CONNECTION" in each or "fetch" in each for each in page.problems)
        page.problems.clear()
