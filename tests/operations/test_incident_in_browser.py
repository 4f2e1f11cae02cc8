from playwright.sync_api import expect

from tests.floor.driving import at_floor, fill_order
from webui.rooms.models import Room


def press(page, name):
    page.get_by_role("button", name=name).click()


def test_an_incident_from_a_late_away_fill_to_its_liquidation(live_room, live_join, page_of):
    seat = live_room("setup standard\naway CBOE C50 10@0.95 10@1.05")
    Room.objects.filter(pk=seat.room_id).update(xray=False)
    staff = page_of(seat, f"/rooms/{seat.room_id}/operations/router/")
    staff.get_by_label("Time for another exchange’s answer").fill("30s")
    press(staff, "Set it")
    expect(staff.get_by_text("Other exchanges answer after 30s")).to_be_visible()

    member = at_floor(page_of(live_join(seat, "trainee", "BRK")))
    ticket = fill_order(member, "Buy", 10, "1.05")
    ticket.get_by_role("button", name="Send order").click()
    expect(ticket.locator("[data-outcome=done]")).to_be_visible()
    press(staff, "Step")  # to the end of the flash
    expect(staff.locator("[data-panel=office-routes]")).to_contain_text("Buy 10 C50 at 1.05")

    staff.get_by_role("link", name="Incidents", exact=True).click()
    staff.get_by_label("A systems issue at").select_option("away")
    press(staff, "Open an incident")
    incident = staff.locator("#incident-I1")
    expect(staff.get_by_label("For incident").first).to_have_value("I1")
    press(staff, "Cancel with notice")
    expect(incident).to_contain_text("yet to answer for 10 contracts")

    member.get_by_role("link", name="Operations").click()
    expect(member.locator("[data-panel=office-notices]")).to_contain_text("staff cancelled 10 of")

    press(staff, "Step")  # to CBOE's answer
    expect(incident).to_contain_text("E1 Long 10 C50 at 1.05")
    expect(incident).to_contain_text("must be liquidated")
    press(staff, "Liquidate all")
    expect(incident).to_contain_text("Best bid 0.95")

    # A price half typed outlives a redraw of its panel.
    price = staff.get_by_label("The broker’s price for E1")
    price.fill("0.97")
    press(staff, "Open an incident")
    expect(staff.locator("#incident-I2")).to_be_visible()
    expect(price).to_have_value("0.97")
    price.press("Enter")
    expect(incident).to_contain_text("Sold at 0.97, a loss of $80.00")
    expect(incident.locator("header")).to_contain_text("Liquidated")
    incident.get_by_text("The record of decisions").click()
    expect(incident.locator(".log li")).to_have_count(6)
    expect(incident.locator(".log li").first).to_contain_text("(1.05 − 0.97) × 10 × 100 = $80.00")

    expect(member.locator("#incident-I1")).to_contain_text("Over")
    expect(member.locator("main")).not_to_contain_text("E1")
