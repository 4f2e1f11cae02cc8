"""Each auction, and a flash, from the ticket to the result. The clock is paused unless it says."""

import re

import pytest
from playwright.sync_api import expect

from tests.floor.driving import act_as, at_floor, console, send_order, tab
from tests.floor.test_every_screen import faults

MARKET = "setup standard\nquote PMM C50 10@1.00 10@1.10\n"


def start(page, mechanism, side, qty, price, *ticked):
    tab(page, "Auction")
    ticket = page.locator("#auction-ticket")
    ticket.get_by_label("Mechanism").select_option(label=mechanism)
    ticket.get_by_label(side, exact=True).check()
    ticket.get_by_label("Size", exact=True).fill(str(qty))
    ticket.get_by_label("Price", exact=True).fill(price)
    for label in ticked:
        ticket.get_by_label(label, exact=True).check()
    ticket.get_by_role("button", name="Start auction").click()
    return ticket


def respond(page, qty, price):
    page.get_by_label("Response size").fill(str(qty))
    page.get_by_label("Response price").fill(price)
    page.get_by_role("button", name="Respond").click()
    expect(page.locator(".running li.own")).to_contain_text(f"{qty} at {price}")


def step(page):
    page.locator("#step").click()
    expect(page.locator(".running")).to_have_count(0)
    return page.locator(".result").first


def got(result):
    """Each line of the allocation: who, and what they got."""
    expect(result.locator(".allocation")).to_be_visible()
    lines = [row.locator("th, td").all_inner_texts() for row in result.locator("tbody tr").all()]
    shares = [(who.split()[0], re.sub(r" of \d+", "", qty)) for who, qty, _ in lines]
    return [(who, qty) for who, qty in shares if not qty.startswith("0")]


@pytest.fixture
def broker(live_room, page_of):
    seat = live_room(MARKET, member="BRK")
    page = at_floor(page_of(seat))
    page.seat = seat
    return page


def test_a_pim_is_answered_and_improved_while_updates_leave_the_form_alone(
    broker, live_join, page_of
):
    maker = at_floor(page_of(live_join(broker.seat, "trainee", "MM1")))
    ticket = start(broker, "PIM", "Buy", 100, "1.11")
    expect(ticket.locator(".outcome")).to_contain_text("above the NBO of 1.10")
    expect(ticket.get_by_label("Hide side")).to_be_hidden()
    start(broker, "PIM", "Buy", 100, "1.07")

    size = maker.get_by_label("Response size")
    size.fill("3")
    maker.keyboard.press("End")
    broker.get_by_label("Counter-side price").fill("1.06")
    broker.get_by_role("button", name="Improve").click()
    console(broker, "wait 40ms")
    expect(maker.locator(".running")).to_contain_text(re.compile("60 ms left.*100 at 1.06", re.S))
    expect(size).to_be_focused()
    maker.keyboard.type("0")
    expect(size).to_have_value("30")
    respond(maker, 30, "1.06")

    price = maker.get_by_label("New price of")
    price.fill("1.07")
    price.press("Enter")
    expect(maker.locator(".running .refused")).to_contain_text("can only be improved")
    assert faults(maker, "a running auction") == []
    price.fill("1.05")
    price.press("Enter")
    expect(broker.locator(".running")).to_contain_text("30 at 1.05")

    step(broker)
    # The better price first; then the counter-side's 40%, and the 30 that nobody else wants.
    expected = [("MM1", "30 at 1.05"), ("BRK", "40 at 1.06"), ("BRK", "30 at 1.06")]
    assert got(maker.locator(".result")) == expected
    expect(maker.locator(".result summary")).to_be_focused()
    assert faults(maker, "a result") == []
    maker.get_by_role("button", name="Dismiss the result").click()
    expect(maker.locator(".result")).to_have_count(0)


def test_a_block_s_hidden_terms_never_reach_a_member(broker, live_join, page_of):
    broker.locator("summary", has_text=broker.seat.room.name).click()
    broker.get_by_label("X-ray for the class").uncheck()
    broker.keyboard.press("Escape")
    maker, frames = page_of(live_join(broker.seat, "trainee", "MM1"), "/"), []
    maker.on("websocket", lambda socket: socket.on("framereceived", lambda f: frames.append(f)))
    maker.goto(broker.seat.room.get_absolute_url())
    at_floor(maker)
    expect(maker.locator("#view [value=xray]")).to_be_disabled()

    ticket = start(broker, "Block", "Buy", 7351, "1.87", "Hide side", "Hide price", "Hide size")
    expect(ticket.get_by_label("Auto-match", exact=True)).to_be_hidden()
    expect(maker.locator(".running h2")).to_have_text("Buy or sell C50")
    expect(maker.get_by_label("Response price")).to_have_value("")
    respond(maker, 60, "1.08")
    # The most trades at 1.10, where the PMM's 10 join the response.
    assert got(step(broker)) == [("MM1", "60"), ("PMM", "10")]
    expect(broker.locator(".result")).to_contain_text("70 C50 at 1.10")
    assert got(maker.locator(".result")) == [("MM1", "60")]
    assert any("Buy or sell" in frame for frame in frames)
    assert not [f for f in frames if re.search(r"\b7,?(351|281)\b|\b1\.87\b|BRK", f)]


def test_a_facilitation_is_cancelled_and_another_auto_matches(broker):
    start(broker, "Facilitation", "Sell", 100, "1.02")
    broker.locator(".running").get_by_role("button", name="Cancel").click()
    expect(broker.locator(".result")).to_contain_text("No trade")

    start(broker, "Facilitation", "Sell", 100, "1.02", "Auto-match")
    expect(broker.locator(".running")).to_contain_text("auto-match")
    act_as(broker, "MM1")
    respond(broker, 99, "1.03")
    broker.get_by_role("button", name="Cancel response").click()
    expect(broker.locator(".running li.own")).to_have_count(0)
    respond(broker, 20, "1.04")
    assert got(step(broker)) == [
        ("MM1", "20 at 1.04"),
        ("BRK", "20 at 1.04"),
        ("BRK", "40 at 1.02"),
        ("BRK", "20 at 1.02"),
    ]


def test_a_solicitation_counts_down_in_slow_motion_and_crosses(broker):
    tab(broker, "Auction")
    broker.get_by_label("Mechanism").select_option("solicit")
    expect(broker.locator("#auction-ticket [name=qty]")).to_have_value("500")
    start(broker, "Solicitation", "Buy", 500, "1.05")
    act_as(broker, "MM1")
    respond(broker, 499, "1.04")
    console(broker, "wait 70ms")
    bar = broker.get_by_label("Time left")
    expect(bar).to_have_js_property("value", 300)
    broker.evaluate(
        """bar => new MutationObserver(() => (window.seen ??= new Set()).add(bar.value))
            .observe(bar, {attributes: true})""",
        bar.element_handle(),
    )
    broker.locator("#pause").click()
    # One short of the whole order, so the better price is passed over.
    assert got(broker.locator(".result")) == [("BRK", "500")]
    between_milliseconds = [v for v in broker.evaluate("[...seen]") if 0 < v < 300 and v % 10]
    assert between_milliseconds


def test_a_flash_is_answered_and_the_rest_is_routed(broker):
    console(broker, "away CBOE C50 - 20@1.05")
    send_order(broker, "Buy", 15, "1.08")
    expect(broker.locator(".running h2")).to_have_text("Buy 15 C50, limit 1.08, flashed at 1.05")
    act_as(broker, "MM1")
    respond(broker, 4, "1.05")
    result = step(broker)
    assert got(result) == [("MM1", "4")]
    expect(result.locator("summary")).to_contain_text("11 routed")
    expect(result.locator(".hops")).to_have_text(["ISE → NES → CBOE", "CBOE → NES → ISE → BRK"])
