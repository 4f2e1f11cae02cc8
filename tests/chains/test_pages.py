"""The import's pages, with its real jobs."""

import time
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from playwright.sync_api import expect

from exchange.scenario.runner import run
from tests.floor.driving import at_floor, send_order
from tests.floor.reading import words
from tests.support.rooms import new_instructor
from webui.limits import CHAIN_ROWS, SERIES_PER_ROOM, UPLOAD_BYTES

FILES = Path(__file__).parent / "files"
CHOICE = {"name": "Imported", "rules": "before-all", "mood": "off"}


def finished(client, response):
    """The URL that a job redirects to when it ends."""
    for _ in range(1200):
        if (answer := client.get(response.url)).status_code == 302:
            return answer.url
        assert "notice bad" not in answer.text
        time.sleep(0.05)
    pytest.fail("the job never finished")


@pytest.fixture
def stranger(client_of):
    return client_of(None)


def upload(client, name):
    with (FILES / name).open("rb") as file:
        return finished(client, client.post("/chains/", {"file": file}))


@pytest.mark.slow
def test_a_stranger_answers_the_questions_and_gets_a_room(stranger, client_of):
    asked = upload(stranger, "stacked.csv")
    assert "does not say when these options expire" in stranger.get(asked).text
    assert client_of(new_instructor()).get(asked).status_code == 404
    answers = {"symbol": "idx", "expiry": "6/7/21", "date_order": "mdy"}
    doubtful = stranger.post(asked, answers).text
    assert "could be 2021-06-07 or 2021-07-06" in doubtful
    assert 'value="idx"' in doubtful

    chosen = finished(stranger, stranger.post(asked, answers | {"expiry": "18 Jun 2021"}))
    assert "Skipped line 6: 'Saved from" in words(stranger.get(chosen).text)
    choice = CHOICE | {"expiries": "2021-06-18", "lowest": "2200", "stock": "2,210.46"}
    assert "No series has" in stranger.post(chosen, choice | {"lowest": "3000"}).text
    market = run(stranger.post(chosen, choice | {"download": ""}).text).session.market
    assert list(market.books) == ["IDX210618C02210000", "IDX210618P02210000"]
    assert (str(market.date), len(market.before)) == ("2021-06-03", 5)
    assert market.classes["IDX"].stock[1] == 221046

    floor = finished(stranger, stranger.post(chosen, choice))
    assert floor.endswith("?series=IDX210618C02210000")
    assert "Imported" in stranger.get(floor).text


@pytest.mark.slow
def test_what_is_no_chain_says_why_and_keeps_what_was_pasted(stranger):
    failed = finished(stranger, stranger.post("/chains/", {"pasted": "Symbol,<b>Name\nWDG,x"}))
    page = stranger.get(failed).text
    assert "a list of classes" in page
    assert "Symbol,&lt;b&gt;Name" in page


@pytest.mark.slow
def test_more_series_than_a_room_holds_are_refused_before_it_is_made(stranger):
    symbols = "\n".join(f"WDG270115C{n:05d}000" for n in range(1, SERIES_PER_ROOM + 2))
    chosen = finished(stranger, stranger.post("/chains/", {"pasted": symbols}))
    assert "a room lists at most" in stranger.post(chosen, CHOICE | {"expiries": "2027-01-15"}).text


@pytest.mark.slow
def test_a_file_with_too_many_lines_is_refused(stranger):
    long = SimpleUploadedFile("long.txt", b"WDG270115C00050000\n" * (CHAIN_ROWS + 1))
    failed = finished(stranger, stranger.post("/chains/", {"file": long}))
    assert "and the limit is" in stranger.get(failed).text


def test_an_upload_needs_one_source_within_the_limit(stranger):
    assert "one or the other" in stranger.post("/chains/", {}).text
    large = SimpleUploadedFile("large.csv", b"x" * (UPLOAD_BYTES + 1))
    assert "over the limit" in stranger.post("/chains/", {"file": large}).text


def test_from_a_chain_upload_to_a_trade_to_a_scenario_that_passes(page_of):
    page = page_of(new_instructor(), "/chains/")
    page.get_by_label("A file").set_input_files(FILES / "side_by_side.csv")
    page.get_by_role("button", name="Read it").click()
    expect(page.get_by_role("heading", name="8 series chosen")).to_be_visible()
    page.get_by_label("17 Apr 2026").uncheck()
    page.get_by_label("Lowest strike").fill("$50")
    expect(page.get_by_role("heading", name="4 series chosen")).to_be_visible()
    expect(page.locator("#series tr.selected")).to_contain_text("1.13 1.15 50")
    page.get_by_role("button", name="Make the room").click()

    page.wait_for_url("**/rooms/*/*")
    at_floor(page, series=None)
    series = "WDG260320C00050000"
    expect(page.locator(".ladder")).to_have_attribute("data-of", series)
    expect(page.locator("#ladder")).to_contain_text("BOT-MM")
    # Well through the file's offer of 1.15, wherever the bots have drifted.
    send_order(page, "Buy", 1, "1.60")
    page.get_by_role("tab", name="Positions").click()
    expect(page.locator("[data-panel=positions]")).to_contain_text(series)

    page.locator("#room-menu summary").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download as a scenario").click()
    text = Path(download.value.path()).read_text()
    result = run(text)
    assert result.checks
    assert not result.failures
    assert "date 2026-03-03" in text
    assert len(result.session.market.books) == 4
    fills = list(result.session.history.fills_of("BRK"))
    assert sum(fill.qty for fill in fills) == 1
    assert all(100 <= fill.price <= 135 for fill in fills)


def test_columns_are_corrected_when_asked_and_again_in_the_preview(page_of):
    page = page_of(new_instructor(), "/chains/")
    page.get_by_label("Or paste").fill("Contract,G,B,<i>Late\nWDG270115C00050000,1.10,1.20,1.30")
    page.get_by_role("button", name="Read it").click()
    expect(page.get_by_role("alert")).to_contain_text("No column was found for the bid or ask")
    page.get_by_role("button", name="Read it again").click()
    expect(page.locator("main")).to_contain_text("Correct a column or an answer")
    page.get_by_label("Column 2, G").select_option("bid")
    page.get_by_label("Column 3, B").select_option("ask")
    page.get_by_role("button", name="Read it again").click()
    expect(page.locator("#series tr.selected")).to_contain_text("1.10 1.20 50")
    expect(page.locator(".unread")).to_have_text("Not read: '<i>Late'.")
    page.get_by_text("Check or correct the columns").click()
    page.get_by_label("Column 4").select_option("ask")
    page.get_by_role("button", name="Read it again").click()
    expect(page.locator("#series tr.selected")).to_contain_text("1.10 1.30 50")
    expect(page.locator(".unread")).to_have_text("Not read: 'B'.")
