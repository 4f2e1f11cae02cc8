import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from msgspec import msgpack
from playwright.sync_api import expect

from exchange.compare import Variant
from webui import limits
from webui.compare.models import SavedComparison
from webui.compare.ready import comparisons
from webui.compare.saving import compare_and_save
from webui.runtime.storage.journal import journal_lines
from webui.runtime.web.client import configure

SWEEP = comparisons()["narrow-or-wide-range"].text
RANGES = {"name_0": "atr", "left_0": "$.05", "right_0": "0.15"}


@pytest.fixture
def visitor(client_of):
    return client_of(None)


def post(client, **data):
    return client.post(reverse("compare:new"), {"scenario": SWEEP, **RANGES, **data})


def test_every_ready_comparison_has_a_page_linked_from_the_first(visitor):
    first = visitor.get("/compare/").content.decode()
    for slug in comparisons():
        path = reverse("compare:ready", args=[slug])
        assert path in first
        assert b"First difference" in visitor.get(path).content


def test_a_finding_that_rests_on_an_assumption_says_so(visitor):
    assert b"is our reading" in visitor.get("/compare/ready/halt-and-pim/").content


def test_a_comparison_has_a_link_that_anyone_can_open_and_change(visitor, client_of):
    link = post(visitor, title="<b>Mine</b>").url
    stranger = client_of(None)
    page = stranger.get(link).content.decode()
    assert "20 more filled; average price 0.05 worse" in page
    assert "<b>Mine" not in page
    form = stranger.get("/compare/", {"like": link.split("/")[3]}).context["form"]
    assert (form["left_0"].value(), form["scenario"].value()) == ("0.05", SWEEP)


def test_a_result_stored_in_a_shape_that_is_no_longer_read_is_worked_out_again(visitor):
    link = post(visitor).url
    SavedComparison.objects.filter(pk=link.split("/")[3]).update(result=msgpack.encode({"old": 1}))
    assert "20 more filled; average price 0.05 worse" in visitor.get(link).text


def test_only_its_maker_deletes_it(visitor, client_of, make_room):
    link = post(visitor).url
    assert client_of(make_room()).post(link + "delete/").status_code == 404
    visitor.post(link + "delete/")
    assert visitor.get(link).status_code == 404


def test_a_mix_of_filings_says_that_it_never_existed(visitor):
    link = post(visitor, left="mix", left_filings=["legging"], right="current").url
    assert b"This mix never existed" in visitor.get(link).content


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"scenario": "setup standard\nordr b1"}, "line 2:"),
        ({"scenario": " "}, "Type a scenario"),
        ({"right_0": "0.05"}, "The two sides are the same"),
        ({"left_0": "wide"}, "wide"),
        ({"left_0": "0"}, "atr must be at least 0.01, not 0.00"),
        ({"name_0": ""}, "choose the parameter"),
        ({"name_1": "atr", "left_1": "1"}, "atr is given twice"),
        ({"room": "elsewhere"}, "a seat with X-ray"),
    ],
)
def test_bad_input_names_its_cause_and_is_kept(visitor, data, message):
    response = post(visitor, **data)
    form = response.context["form"]
    assert response.status_code == 400
    assert message in form.errors.as_text()
    assert all(form[name].value() == value for name, value in data.items())


def test_an_upload_with_an_error_is_shown_in_the_editor(visitor):
    upload = SimpleUploadedFile("a.scn", "setup standard\r\nhalt ABC".encode("utf-16"))
    form = post(visitor, upload=upload).context["form"]
    assert "line 2: ABC" in form.errors.as_text()
    assert "halt ABC" in form["scenario"].value()


def test_there_is_a_limit_on_how_many_are_kept(visitor, monkeypatch):
    monkeypatch.setattr(limits, "COMPARISONS_PER_PERSON", 1)
    assert [post(visitor).status_code for _ in range(2)] == [302, 429]


def test_a_rooms_comparison_is_only_for_those_with_xray_there(make_room, join, client_of):
    seat = make_room(SWEEP)
    trainee = join(seat.room, "trainee")
    sides = Variant(None, {"atr": 5}), Variant()
    link = compare_and_save(None, seat.user_id, "", "", seat.room_id, sides)
    key = SavedComparison.objects.get(room=seat.room).pk
    paths = (link, f"/compare/?like={key}", f"/compare/?room={seat.room_id}")

    def statuses(who):
        client = client_of(who)
        opened = client.post(f"/compare/open/?like={key}", {"at": "left 99"})
        return [*(client.get(path).status_code for path in paths), opened.status_code]

    assert statuses(trainee) == [200, 200, 200, 302]
    configure(seat.room, xray=False)
    assert statuses(trainee) == [403] * 4
    assert statuses(make_room()) == statuses(None) == [404] * 4
    assert post(client_of(trainee), room=seat.room_id).status_code == 400


def test_a_side_opens_on_the_floor_as_it_stood_at_a_line(visitor):
    row = comparisons()["sweep"].result.rows[2]
    response = visitor.post("/compare/open/?ready=sweep", {"at": f"left {row.number}"})
    lines = journal_lines(response.url.split("/")[2])
    assert (lines[0], lines[-1]) == ("rules before protections pim directed legging", row.command)
    assert visitor.post("/compare/open/?ready=sweep", {"at": "up ²"}).status_code == 404


def test_one_sweep_before_and_after_sr_ise_2017_03(page_of):
    page = page_of(None, "/compare/")
    page.get_by_label("Scenario", exact=True).fill(
        "setup standard\nquote PMM C50 10@0.90 10@1.00\nquote MM1 C50 - 10@1.50\n"
        "order b1 BRK buy 20 C50 1.50 customer"
    )
    page.get_by_label("Rulebook on the left").select_option(label="After SR-ISE-2016-27")
    page.get_by_label("Rulebook on the right").select_option(label="After SR-ISE-2017-03")
    page.get_by_role("button", name="Compare").click()

    cells = page.get_by_role("row", name="b1 BRK: buy 20").get_by_role("cell")
    expect(cells.nth(0)).to_have_text("Filled 10 at 1.00, 10 at 1.50")
    expect(cells.nth(1)).to_contain_text("10 cancelled 714(b)(1)(ii)")
    expect(cells.nth(2)).to_contain_text("10 fewer filled; average price 0.25 better")
    first = page.locator("#line-4")
    expect(first).to_contain_text("First difference")
    expect(first).to_contain_text("1.15, the NBO of 1.00 plus the 0.15 range")
    expect(first.locator(".ladder-top").nth(1)).to_contain_text("MM1 10")

    page.emulate_media(media="print")
    expect(page.get_by_role("button", name="Print")).to_be_hidden()
    expect(first.locator(".ladder-top").nth(1)).to_be_visible()


def test_a_rooms_history_is_compared_as_a_job(live_room, page_of):
    seat = live_room(SWEEP)
    page = page_of(seat, f"/compare/?room={seat.room_id}")
    expect(page.get_by_label("Scenario", exact=True)).to_be_hidden()
    page.get_by_label("Parameter", exact=True).first.select_option("atr")
    page.get_by_label("On the right", exact=True).first.fill("0.05")
    page.get_by_role("button", name="Compare").click()
    expect(page.get_by_role("row", name="b1 BRK: buy 40")).to_contain_text("20 fewer filled")
