from pathlib import Path

from playwright.sync_api import expect

from tests.runtime.remote import control, follow_link
from tests.support.rooms import send
from webui.benchmarks.processes import Sandbox


def test_a_filling_room_is_carried_on_and_shows_its_progress_as_it_opens(open_page, tmp_path):
    hold = tmp_path / "hold"
    sandbox = Sandbox("demo", "--data", str(tmp_path / "data"), env={"HOLD": str(hold)})
    sandbox.argv[1] = str(Path(__file__).with_name("small_rooms.py"))
    with sandbox:
        teacher = follow_link(sandbox.announced)
        control(teacher, paused="on")
        page = open_page(sandbox.url)
        name, value = teacher.headers["Cookie"].split(";")[0].split("=")
        page.context.add_cookies([{"name": name, "value": value, "url": sandbox.url}])
        page.goto(f"/rooms/{teacher.room}/")
        offer, notices = (
            page.get_by_role("button", name="Carry on afresh"),
            page.locator("#room-notices"),
        )
        expect(page.locator("#connection")).to_contain_text("Live")
        expect(offer).to_be_hidden()
        for _ in range(2):
            assert send(teacher, "wait 1ms\n" * 450)[0] == 200
        expect(notices).to_contain_text("its clock will stop at the last")

        hold.touch()
        offer.click()
        page.get_by_role("button", name="Carry on", exact=True).click()
        expect(page.get_by_text("The market carries on.")).to_be_visible()
        expect(page.get_by_role("progressbar", name="Opening this room")).to_have_attribute(
            "value", "200"
        )
        hold.unlink()
        expect(page.locator("#connection")).to_contain_text("Live")
        expect(page.locator("#opening")).to_be_hidden()
        expect(page.locator("#ladder .place").first).to_be_visible()
        expect(notices).to_be_empty()
        expect(offer).to_be_hidden()
