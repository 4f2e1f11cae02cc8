"""An instructor takes a trainee through a halt in the stock, a rotation and a PIM on a spread."""

import re

from playwright.sync_api import expect

from tests.floor.driving import at_floor, console, send_order, tab
from tests.floor.test_every_screen import faults
from webui.rooms.models import Room

MARKET = """setup standard
strategy VERT +1 C50 -1 C55
quote PMM C50 20@2.00 20@2.10
"""


def picture(card):
    """Each row as its buyers, price, sellers and contracts that would trade."""
    rows = card.locator(".interest tbody tr").all_inner_texts()
    return [tuple(row.split()[:4]) for row in rows]


def test_a_class_goes_through_a_stock_halt_a_rotation_and_a_pim_on_a_spread(
    live_room, live_join, page_of
):
    seat = live_room(MARKET, member="BRK")
    Room.objects.filter(pk=seat.room_id).update(xray=False)
    teacher = at_floor(page_of(seat))
    trainee = at_floor(page_of(live_join(seat, "trainee", "MM1")))

    teacher.locator("#states summary").click()
    teacher.get_by_role("button", name="Halt the stock").click()
    teacher.keyboard.press("Escape")
    expect(trainee.locator(".class-tab")).to_contain_text("Stock halted")
    expect(send_order(teacher, "Buy", 50, "2.21")).to_contain_text("50 resting at 2.21")

    teacher.get_by_role("button", name="Resume XYZ").click()
    card = trainee.locator(".rotation.running")
    expect(card).to_contain_text(re.compile("Waiting.*valid quote", re.S))
    expect(trainee.locator("#other-rotations")).to_contain_text("C55")

    # The range ends at 2.10 + 0.10, where 20 pair and 30 buyers are left.
    console(teacher, "quote PMM C50 20@2.00 20@2.10")
    expect(card).to_contain_text("20 paired at 2.20, with 30 more to buy")
    assert ("50", "2.20", "20", "20") in picture(card)
    teacher.locator("#step").click()
    expect(card).to_contain_text("2 of 3")
    assert faults(trainee, "an imbalance") == []

    expect(card.get_by_label("Answer size")).to_have_value("30")
    expect(card.get_by_label("Answer price")).to_have_value("2.20")
    card.get_by_role("button", name="Answer").click()
    expect(teacher.locator(".rotation.running")).to_contain_text("would open at 2.20")
    teacher.locator("#step").click()
    opening = trainee.locator(".rotation.result")
    expect(opening).to_contain_text("Opened: 50 traded at 2.20")
    expect(opening.locator(".allocation")).to_contain_text(re.compile(r"MM1.*30\s+of 30", re.S))
    expect(opening).not_to_contain_text("PMM")
    assert ("50", "2.20", "50", "50") in picture(opening)
    assert faults(trainee, "an opening") == []

    for series, quote in (("C50", "20@2.10 20@2.30"), ("C55", "20@0.60 20@0.70")):
        console(teacher, f"quote PMM {series} {quote}")
    tab(teacher, "Auction")
    ticket = teacher.locator("#auction-ticket")
    ticket.get_by_label("What to auction").select_option("VERT")
    ticket.get_by_label("Guaranteed share").fill("25")
    ticket.get_by_label("Counter-side parties").fill("BRK2")
    ticket.get_by_label("Net crossing price").fill("1.55")
    expect(ticket.locator(".preview")).to_contain_text("100 filled at 1.55")
    ticket.get_by_role("button", name="Start auction").click()

    auction = trainee.locator(".auction.running")
    expect(auction).to_contain_text("Buy 100 VERT at 1.55")
    expect(auction).to_contain_text("Legs 1.40 × 1.70")
    auction.get_by_label("Response size").fill("90")
    auction.get_by_role("button", name="Respond").click()
    expect(teacher.locator(".auction.running")).to_contain_text("90 at 1.55")
    teacher.locator("#step").click()

    # The counter-side asked for 25% of 100, which leaves 75 for the response.
    result = teacher.locator(".auction.result")
    expect(result).to_contain_text("100 traded at 1.55")
    expect(result.locator(".allocation")).to_contain_text(re.compile(r"25 of 100.*75 of 90", re.S))
    expect(result).to_contain_text("BRK2")
    own = trainee.locator(".auction.result")
    expect(own).to_contain_text(re.compile(r"75.*C50 at \d\.\d\d.*C55 at \d\.\d\d", re.S))
    expect(own).not_to_contain_text("BRK")
    assert faults(teacher, "a PIM on a spread") == []


def test_the_answer_follows_each_imbalance_message_but_keeps_what_was_typed(live_room, page_of):
    crossed = "halt C50\nquote PMM C50 20@2.00 20@2.10\norder b1 BRK buy 50 C50 2.21\nrotate C50"
    page = at_floor(page_of(live_room(MARKET + crossed, member="MM1")))
    card = page.locator(".rotation.running")
    expect(card.get_by_label("Answer size")).to_have_value("30")
    card.get_by_label("Answer price").fill("2.19")

    console(page, "order s1 BRK2 sell 8 C50 2.15")
    console(page, "wait 250ms")
    expect(card).to_contain_text("28 paired at 2.20, with 22 more to buy")
    expect(card.get_by_label("Answer size")).to_have_value("22")
    expect(card.get_by_label("Answer price")).to_have_value("2.19")
