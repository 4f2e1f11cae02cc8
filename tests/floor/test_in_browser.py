import pytest
from playwright.sync_api import expect

from exchange.bots import seeded_market
from tests.floor.driving import (
    act_as,
    at_floor,
    console,
    fill_order,
    pick,
    rung,
    send_order,
    tab,
)
from webui.runtime.storage.journal import journal_lines

BOOK = """
setup standard
quote PMM C50 10@1.00 10@1.10
quote MM1 C50 10@0.95 10@1.15
quote PMM C55 10@0.40 10@0.50
"""


def test_a_flash_is_answered_and_its_balance_routed(live_room, live_join, page_of):
    seat = live_room(BOOK, member="BRK")
    broker = at_floor(page_of(seat))
    maker = at_floor(page_of(live_join(seat, "trainee", "MM2")))

    tab(broker, "Away quote")
    away = broker.locator("#away-ticket")
    away.get_by_label("Offer size").fill("20")
    away.get_by_label("Offer price").fill("$1.05")
    away.get_by_role("button", name="Set the quote").click()
    expect(rung(maker, "1.05")).to_contain_text("CBOE 20")

    fill_order(broker, "Buy", 12, "1.05")
    expect(broker.locator("#preview")).to_contain_text("12 routed to CBOE at 1.05")
    expect(send_order(broker, "Buy", 12, "1.05")).to_contain_text("12 exposed for 150ms at 1.05")

    card = maker.locator("#auctions .auction.running")
    card.get_by_label("Response size").fill("5")
    card.get_by_label("Response price").fill("1.05")
    card.get_by_role("button", name="Respond").click()
    expect(maker.locator("[data-panel=orders]")).to_contain_text("response")

    broker.get_by_role("button", name="Step").click()
    expect(broker.locator("#feed .hops").first).to_have_text("ISE → NES → CBOE")
    expect(broker.locator("[data-panel=orders]")).to_contain_text("12 filled at 1.05")
    expect(maker.locator("[data-panel=orders]")).to_contain_text("5 filled at 1.05")
    expect(rung(maker, "1.05")).to_contain_text("CBOE 13")  # 20, less the 7 routed


def test_a_limit_state_refuses_market_orders_until_it_ends(live_room, page_of):
    page = at_floor(page_of(live_room(BOOK, member="BRK")))
    page.locator("#states summary").click()
    page.get_by_role("button", name="Limit State").click()
    expect(page.locator(".class-tab")).to_contain_text("Limit State")

    outcome = send_order(page, "Buy", 7)
    expect(outcome).to_contain_text("Refused.")
    expect(page.locator("#order-ticket [name=qty]")).to_have_value("7")
    outcome.get_by_role("link", name="702(d)(2)").click()
    expect(page.locator("dialog[open]")).to_contain_text("Limit")
    page.keyboard.press("Escape")

    page.locator("#states summary").click()
    page.get_by_role("button", name="Normal").click()
    expect(page.locator(".class-tab")).to_have_text("XYZ Open")
    expect(send_order(page, "Buy", 7)).to_contain_text("7 filled at 1.10")


def test_an_order_from_a_click_to_its_change_cancel_and_why(live_room, page_of):
    page = at_floor(page_of(live_room(BOOK, member="BRK")))
    ticket = page.locator("#order-ticket")
    rung(page, "1.00").get_by_text("PMM 10").click()
    expect(ticket.get_by_label("Sell")).to_be_checked()
    rung(page, "1.01").locator(".bids").click()
    expect(ticket.get_by_label("Buy")).to_be_checked()
    expect(ticket.get_by_label("Price", exact=True)).to_have_value("1.01")

    ticket.get_by_text("More").click()
    ticket.get_by_label("Reserve, displaying").fill("many")
    page.keyboard.press("Enter")
    expect(ticket.locator(".outcome")).to_contain_text("Displayed size: 'many' is not")
    expect(ticket.get_by_label("Reserve, displaying")).to_have_attribute("aria-invalid", "true")
    ticket.get_by_label("Reserve, displaying").fill("4")
    page.keyboard.press("Enter")
    expect(rung(page, "1.01").locator(".mine")).to_have_text("★ BRK 4 +6 hidden")

    orders = page.locator("[data-panel=orders]")
    orders.get_by_role("button", name="Change").click()
    page.locator("#change-price").fill("1.02")
    page.keyboard.press("Enter")
    expect(rung(page, "1.02")).to_contain_text("BRK 4")
    orders.get_by_role("button", name="Why?").click()
    expect(page.locator("#why")).to_contain_text("0.08 from its 1.02")
    page.keyboard.press("Escape")
    orders.get_by_role("button", name="Cancel").click()
    expect(orders).to_contain_text("10 cancelled")

    expect(page.get_by_role("tab", name="Quote", exact=True)).to_be_hidden()
    act_as(page, "MM1")
    expect(ticket.get_by_label("Capacity")).to_be_hidden()
    orders.get_by_role("button", name="Change the quote").click()
    page.keyboard.type("0.97")
    page.keyboard.press("Enter")
    expect(rung(page, "0.97")).to_contain_text("MM1 10")
    orders.get_by_role("button", name="Cancel the quote").click()
    expect(page.locator("#ladder")).not_to_contain_text("MM1")


def test_live_updates_leave_focus_text_scroll_and_open_rows_alone(live_room, page_of):
    orders = "".join(f"order x{n} BRK2 buy 1 C50 0.{60 + n}\n" for n in range(20))
    # The halt removes legging orders in other series, which the feed folds.
    spread = """
        quote PMM P55 10@1.00 10@1.10
        quote PMM P50 10@0.40 10@0.50
        strategy V +1 P55 -1 P50
        order c1 BRK2 buy 1 V 0.62
        halt P50
    """
    seat = live_room(BOOK + orders + spread, member="BRK")
    page, other = at_floor(page_of(seat)), at_floor(page_of(seat))

    page.locator("#feed summary").first.click()
    fill_order(page, "Buy", 3, "0.9")
    console(other, "order n1 BRK2 buy 2 C50 1.01")
    expect(page.locator("#feed")).to_contain_text("order n1")
    expect(page.locator("#feed details[open]")).to_have_count(1)
    page.keyboard.type("7")
    expect(page.locator("#order-ticket [name=price]")).to_have_value("0.97")

    def place(locator):
        return locator.bounding_box()["y"]

    page.locator("#feed").evaluate("feed => feed.scrollTop = 200")
    expect(page.locator("#feed")).to_have_attribute("data-held", "")
    page.locator("#ladder").dispatch_event("wheel")
    rung(page, "0.70").evaluate("row => row.scrollIntoView({block: 'center'})")
    before = place(rung(page, "0.70")), place(page.locator("#feed li").last)
    console(other, "order n2 BRK2 sell 2 C50 1.90")
    expect(rung(page, "1.90")).to_contain_text("BRK2 2")
    after = place(rung(page, "0.70")), place(page.locator("#feed li").last)
    assert after == pytest.approx(before, abs=1)
    page.get_by_role("button", name="Show newer").click()
    expect(page.locator("#feed li").first).to_contain_text("order n2")


def test_rewind_shows_the_past_sends_nothing_and_branches(live_room, page_of):
    seat = live_room(BOOK + "order b1 BRK buy 4 C50 1.10\nhalt XYZ", member="BRK")
    page = at_floor(page_of(seat))
    page.keyboard.press("r")
    page.keyboard.press(",")
    expect(rung(page, "1.10")).to_contain_text("PMM 6")
    page.get_by_role("button", name="One command back").click()
    expect(rung(page, "1.10")).to_contain_text("PMM 10")
    expect(page.locator("#moment")).to_contain_text("quote PMM C55")
    expect(send_order(page, "Buy", 1, "1.10")).to_contain_text("You are looking at the past")

    page.get_by_role("button", name="Return to live").click()
    expect(page.locator(".class-tab")).to_contain_text("Halted")
    page.locator("#feed li", has_text="order b1").locator(".when").click()
    expect(rung(page, "1.10")).to_contain_text("PMM 6")
    page.get_by_role("button", name="Branch a room from here").click()
    expect(page).to_have_title("Test room, branched · ISE Rules Sandbox")
    expect(rung(at_floor(page), "1.10")).to_contain_text("PMM 6")
    assert journal_lines(seat.room_id)[-1] == "halt XYZ"


def test_the_class_follows_the_instructor_and_loses_xray(live_room, live_join, page_of):
    seat = live_room(BOOK)
    instructor = at_floor(page_of(seat))
    trainee = at_floor(page_of(live_join(seat, "trainee", "BRK")))
    expect(rung(trainee, "1.10")).to_contain_text("PMM 10")

    instructor.locator("#room-menu summary").click()
    instructor.get_by_label("Everyone follows my series").click()
    expect(trainee.locator("#following")).to_be_visible()
    instructor.get_by_label("X-ray for the class").click()
    expect(rung(trainee, "1.10").locator(".offers")).to_have_text("10")
    expect(trainee.get_by_label("X-ray")).to_be_disabled()
    pick(instructor, "C55")
    expect(trainee.locator("#series-title")).to_have_text("C55")


def test_the_console_completes_recalls_helps_and_keeps_a_typo(live_room, page_of):
    page = at_floor(page_of(live_room(BOOK)))
    line = page.locator("#console-line")
    page.keyboard.press("/")
    page.keyboard.type("hal")
    page.keyboard.press("Tab")
    expect(line).to_have_value("halt ")
    page.keyboard.type("X")
    page.keyboard.press("Tab")
    expect(line).to_have_value("halt XYZ ")
    page.keyboard.press("Enter")
    expect(line).to_have_value("")
    page.keyboard.press("ArrowUp")
    expect(line).to_have_value("halt XYZ")

    line.fill("opn XYZ")
    line.press("Enter")
    expect(page.locator("#console .outcome")).to_contain_text("did you mean open?")
    expect(line).to_have_value("opn XYZ")
    console(page, "help quote")
    expect(page.locator("#console-help dt").first).to_contain_text("quote MEMBER SERIES")


def test_a_newcomer_gets_a_tour_once_and_can_trade_by_keyboard(live_room, page_of):
    page = page_of(live_room(BOOK, member="BRK"))
    page.get_by_role("button", name="Show me").click()
    expect(page.locator("#chain-card")).to_have_class("card spotlight")
    page.keyboard.press("Escape")
    page.reload()
    expect(rung(page, "1.10")).to_contain_text("PMM 10")
    expect(page.locator("#tour")).to_be_hidden()

    page.locator("#ladder-card header").get_by_text("NBBO").focus()
    expect(page.get_by_role("tooltip")).to_contain_text("best bid and offer", ignore_case=True)

    for key in ("c", "ArrowDown", "ArrowDown", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#series-title")).to_have_text("C55")
    for key in ("b", "3", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#order-ticket .outcome")).to_contain_text("3 filled at 0.50")
    page.keyboard.press("Escape")
    page.keyboard.press("p")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    expect(page.locator("#clock")).not_to_have_text("09:30:00.000")


def test_an_answer_that_is_lost_does_not_double_the_order(live_room, page_of):
    seat = live_room(BOOK, member="BRK")
    page = at_floor(page_of(seat))

    def lose_the_answer(route):
        route.fetch()
        route.abort()

    page.route("**/order/", lose_the_answer, times=1)
    expect(send_order(page, "Buy", 2, "1.01")).to_contain_text("No answer.")
    page.get_by_role("button", name="Send order").click()
    expect(page.locator("#order-ticket [data-outcome=done]")).to_be_visible()
    assert sum(line.startswith("order") for line in journal_lines(seat.room_id)) == 1
    assert all("fetch" in problem or "ERR_FAILED" in problem for problem in page.problems)
    page.problems.clear()


def test_a_click_before_the_scripts_have_loaded_is_not_sent_without_its_token(page_of):
    page, held = page_of(None, "/lessons/reading-a-book/"), []
    page.route("**/base/commands.js", lambda route: held.append(route))
    with page.expect_response("**/htmx.min.js"):
        page.get_by_role("button", name="Start").click(no_wait_after=True)
    page.wait_for_timeout(500)
    assert held
    with page.expect_request("**/rooms/**") as sent:
        page.locator("#lesson").get_by_role("button", name="Next").click(no_wait_after=True)
        held[0].continue_()
    assert sent.value.method == "POST" and sent.value.headers["x-csrftoken"]
    expect(page.locator("#lesson-heading")).to_have_text("Calls and puts")


def test_the_floor_is_drawn_however_late_htmx_loads(live_room, page_of):
    seat = live_room("setup standard\nquote PMM C50 10@1.00 10@1.10")
    page, held, sockets = page_of(seat, "/"), [], []
    page.on("websocket", lambda socket: sockets.append(socket))
    page.route("**/htmx.min.js", lambda route: held.append(route))
    page.goto(seat.room.get_absolute_url(), wait_until="commit")
    page.get_by_role("tab", name="Trades").click(no_wait_after=True)
    page.wait_for_timeout(1000)
    assert not sockets, "a frame could have come with nothing to draw it"
    held.pop().continue_()
    expect(page.locator("#ladder")).to_contain_text("PMM")


def test_no_class_tab_or_badge_is_cut_off_on_a_projector(live_room, page_of):
    news = "router down\nluld XYZ straddle\nhalt ABC"
    seat = live_room(seeded_market(()), name="A room with quite a long name")
    page = at_floor(page_of(seat, viewport={"width": 1280, "height": 720}), None)
    classes = page.locator('[data-panel="classes"]')
    console(page, news)
    expect(classes).to_contain_text("Halted")
    assert classes.evaluate("(row) => row.scrollWidth - row.clientWidth") == 0
