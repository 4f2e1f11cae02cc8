"""What someone has typed is safe from everyone else, and an answer says when it was true."""

import pytest
from playwright.sync_api import expect

from tests.floor.driving import at_floor, console, fill_order, post_as, send_order, tab
from tests.floor.reading import post
from tests.support.rooms import signed_in

MARKET = """
setup standard
strategy VERT +1 C50 -1 C55
quote PMM C50 50@2.30 50@2.50
quote PMM C55 50@3.40 50@3.55
"""


@pytest.fixture
def room(live_room, live_join, page_of):
    instructor = live_room(MARKET)
    trainee = live_join(instructor, "trainee", "BRK")
    return at_floor(page_of(instructor)), trainee, at_floor(page_of(trainee))


def test_a_ticket_being_edited_keeps_its_series_and_an_idle_one_loses_its_price(room):
    instructor, trainee, page = room
    note, title = page.locator("#ticket-note"), page.locator("#series-title")
    ticket = fill_order(page, "Sell", 5, "2.45")
    post_as(instructor, "clock/", follow="C55")
    expect(note).to_contain_text("The instructor has moved to C55. Your ticket has not changed.")
    page.keyboard.press("Enter")
    expect(ticket.locator(".outcome")).to_contain_text("5 resting at 2.45")

    # Once it is sent the screen follows, and a second Enter does not sell into the 3.40 bid.
    expect(title).to_have_text("C55")
    expect(note).to_contain_text("moved to C55, so the price was cleared")
    expect(ticket.locator("[name=price]")).to_have_value("")
    expect(ticket.locator(".outcome")).to_contain_text("As of 09:30:00, in C50")

    # A market order has no price to clear, so it is stopped once.
    fill_order(page, "Sell", 5)
    post_as(instructor, "clock/", follow="C50")
    note.get_by_role("button", name="Go there now").click()
    sent = trainee.room.entries.count()
    ticket.get_by_role("button", name="Send order").click()
    expect(ticket.locator(".outcome")).to_contain_text("Not sent. The screen was moved to C50")
    assert trainee.room.entries.count() == sent


def test_a_ticket_says_when_its_market_moves_or_halts(room):
    instructor, _, page = room
    note = page.locator("#ticket-note")
    fill_order(page, "Sell", 5, "2.45")
    console(instructor, "quote PMM C50 50@2.46 50@2.50")
    expect(note).to_contain_text("from 2.30 × 2.50 to 2.46 × 2.50")
    tab(page, "Spread")
    expect(page.locator("#spread-terms")).to_contain_text("The legs make")
    page.locator("#spread-ticket [name=net]").fill("-1.00")
    tab(page, "Auction")
    page.get_by_label("What to auction").select_option("VERT")
    page.get_by_label("Net crossing price").fill("-1.00")
    expect(page.locator("#auction-ticket [data-bid]")).to_have_attribute("data-name", "VERT")
    console(instructor, "quote PMM C55 50@3.20 50@3.35")
    expect(note).to_contain_text("to -0.89 × -0.70")  # 2.46 − 3.35, and 2.50 − 3.20
    tab(page, "Spread")
    console(instructor, "halt XYZ")
    expect(note).to_contain_text("VERT has been halted")
    tab(page, "Order")
    expect(note).to_contain_text("C50 has been halted")


def test_a_reset_or_a_new_seat_is_told_before_anything_is_sent(room):
    instructor, trainee, page = room
    note = page.locator("#ticket-note")
    console(page, "order b BRK buy 1 C50 2.00")
    expect(page.locator("#console .outcome")).to_contain_text("As of")
    ticket = fill_order(page, "Buy", 5, "2.35")
    post_as(instructor, "reset/")
    expect(note).to_contain_text("The room was reset")
    expect(page.locator("#console .outcome")).to_be_empty()

    seat = f"class/seats/{trainee.pk}/"
    post_as(instructor, seat, name="Tess", role="trainee", member="BRK2")
    expect(note).to_contain_text("You now trade as BRK2, not BRK")
    page.keyboard.press("Enter")
    expect(ticket.locator(".outcome")).to_contain_text("Not sent.")
    page.keyboard.press("Enter")
    expect(ticket.locator(".outcome")).to_contain_text("5 resting at 2.35")

    fill_order(page, "Sell", 7, "2.49")
    post_as(instructor, seat, name="Tess", role="instructor", member="BRK2")
    expect(page.get_by_label("Acting as")).to_be_visible()
    expect(note).to_contain_text("changed your role")
    expect(ticket.locator("[name=price]")).to_have_value("2.49")
    expect(ticket.get_by_label("Sell", exact=True)).to_be_checked()


def test_the_past_is_no_news_and_its_messages_stay_in_it(room):
    instructor, _, page = room
    console(instructor, "quote PMM C50 50@2.00 50@2.90")
    expect(page.locator("#ladder-card")).to_contain_text("2.90")
    outcome = send_order(page, "Buy", 5, "1.90")
    page.locator("#rewind").click()
    expect(outcome).to_be_empty()
    ticket = fill_order(page, "Buy", 5, "2.55")
    for _ in range(2):
        page.get_by_label("One command back").click()
    expect(ticket.locator(".preview")).to_contain_text("5 filled at 2.50")
    expect(page.locator("#ticket-note span")).to_be_empty()
    ticket.get_by_role("button", name="Send order").click()
    expect(outcome).to_contain_text("You are looking at the past")
    page.locator("#go-live").click()
    expect(outcome).to_be_empty()
    expect(ticket.locator(".preview")).to_contain_text("5 resting at 2.55")


def test_the_preview_follows_the_market_or_says_that_it_has_stopped(room):
    instructor, _, page = room
    ticket = fill_order(page, "Buy", 5, "2.45")
    preview = ticket.locator(".preview")
    expect(preview).to_contain_text("5 resting at 2.45")
    page.evaluate("() => { const now = performance.now(); performance.now = () => now + 60000; }")
    console(instructor, "quote PMM C50 50@2.30 50@2.44")
    expect(preview).to_contain_text("5 filled at 2.44")
    post_as(instructor, "clock/", paused="off")
    console(instructor, "quote PMM C50 50@2.30 50@2.43")
    expect(preview).to_have_text("See what this would do now")
    expect(ticket.locator(".help")).to_be_hidden()
    preview.get_by_role("button").click()
    expect(preview).to_contain_text("5 filled at 2.43")


def test_a_new_price_does_not_put_back_what_traded_meanwhile(room):
    instructor, trainee, page = room
    console(page, "order b BRK buy 10 C50 2.35")
    page.get_by_label("Change b").click()
    form = page.locator("#change")
    form.get_by_label("Price").fill("2.36")
    console(instructor, "order s BRK2 sell 6 C50 2.35")
    expect(form).to_contain_text("with 4 left")
    expect(form.get_by_label("Open size")).to_have_value("4")
    form.get_by_label("Open size").fill("3")
    console(instructor, "order t BRK2 sell 2 C50 2.35")
    expect(form).to_contain_text("with 2 left")
    page.keyboard.press("Enter")
    expect(form).to_contain_text("Not sent. The order now has 2 open, not 4.")
    form.get_by_label("Open size").fill("2")
    page.keyboard.press("Enter")
    expect(form).to_be_hidden()
    assert trainee.room.entries.latest("seq").line == "modify b price=2.36"


def test_a_sent_spread_loses_its_price_when_its_strategy_leaves_the_screen(room):
    instructor, _, page = room
    for line in (
        "class ABC penny",
        "series A1 ABC 2027-01-15 call 20",
        "series A2 ABC 2027-01-15 call 25",
        "strategy OTHER +1 A1 -1 A2",
    ):
        console(instructor, line)
    tab(page, "Spread")
    ticket = page.locator("#spread-ticket")
    expect(ticket.get_by_label("Strategy")).to_have_value("VERT")
    ticket.get_by_label("Net price").fill("0.10")
    page.keyboard.press("Enter")
    expect(ticket.locator("[data-outcome]")).to_be_visible()
    post_as(instructor, "clock/", follow="A1")
    expect(page.locator("#ticket-note")).to_contain_text("moved to OTHER, so the price was cleared")
    expect(ticket.get_by_label("Net price")).to_have_value("")


@pytest.mark.parametrize(
    ("seen", "told"),
    [({"seen_member": "BRK2"}, "You now trade as BRK, not BRK2"), ({"seen_resets": 3}, "reset")],
)
def test_the_server_refuses_a_ticket_from_a_page_that_is_behind(make_room, join, seen, told):
    trainee = join(make_room(MARKET), "trainee", "BRK")
    order = {"series": "C50", "side": "buy", "qty": 1, "price": "2.00"}
    kind, text = post(signed_in(trainee), trainee, "order", **order, **seen)
    assert kind == "invalid" and told in text
