from playwright.sync_api import expect

from exchange.scenario.runner import run

TRADE = "setup standard\nquote MM1 C50 - 10@1.10\norder b1 BRK buy 4 C50 1.10\n"


def test_a_stranger_writes_runs_saves_and_opens_a_scenario(page_of):
    page = page_of(None, "/scenarios/")
    page.get_by_role("link", name="New scenario").click()
    editor, verdict = (
        page.get_by_role("textbox", name="The scenario", exact=True),
        page.locator("#verdict"),
    )
    expect(verdict).to_contain_text("All 3 expectations are met")

    editor.fill(f"{TRADE}expct fills b1 none")
    expect(page.locator("#gutter .error")).to_have_text("4")
    expect(page.locator("#hint")).to_contain_text("did you mean expect?")
    editor.fill(f"{TRADE}expect fills b1 none")
    editor.press("Control+Enter")
    expect(verdict).to_contain_text("1 not met")
    expect(page.locator("#report")).to_contain_text("Got 4@1.10")

    with page.expect_popup() as opened:
        page.get_by_role("button", name="Floor after line 2").click()
    expect(opened.value.locator("[data-panel=ladder]")).to_contain_text("MM1 10")

    page.get_by_label("Name of the scenario").fill("Four lots")
    editor.press("Control+s")
    expect(page.locator("#saving")).to_have_text("Saved")
    page.goto("/scenarios/")
    page.get_by_role("link", name="Four lots", exact=True).click()
    expect(editor).to_have_value(f"{TRADE}expect fills b1 none")


def test_a_long_room_is_recorded_run_and_reduced_through_jobs(live_room, page_of):
    seat = live_room(TRADE + "quote MM2 P50 1@1.00 -\nwait 1ms\n" * 1600)
    bench = f"/rooms/{seat.room_id}/bench/"
    page = page_of(seat, bench)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the scenario").click()
    assert download.value.suggested_filename == "test-room.scn" and page.url.endswith(bench)
    result = run(download.value.path().read_text(encoding="utf-8"))
    assert result.checks and not result.failures

    page.goto(bench)
    page.get_by_role("button", name="Open in the editor").click()
    expect(page.locator("#verdict")).to_contain_text("too long to run as you type")
    page.get_by_role("button", name="Run", exact=True).click()
    expect(page.locator("#verdict")).to_contain_text(
        f"All {len(result.checks)} expectations are met"
    )

    page.goto(bench)
    page.get_by_label("Order's id").fill("b1")
    page.get_by_role("button", name="Reduce").click()
    expect(page.locator("#verdict")).to_contain_text("All 2 expectations are met")
    assert TRADE in page.locator("textarea").input_value()
