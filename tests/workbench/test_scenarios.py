import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.support.rooms import new_instructor
from webui import limits
from webui.base import fields
from webui.rooms.access import new_guest
from webui.runtime.storage.journal import journal_lines
from webui.workbench import library

TRADE = "setup standard\nquote MM1 P55 - 10@1.10\norder b1 BRK2 buy 4 P55 1.10\n"
PAGE = {"Accept": "text/html"}


@pytest.fixture
def user(engine):
    return new_instructor()


@pytest.fixture
def tester(user, client_of):
    return client_of(user)


def press(tester, button, text, **more):
    return tester.post(f"/scenarios/editor/{button}/", {"text": text, **more}, headers=PAGE)


def test_every_error_is_reported_at_its_line(tester):
    report = press(tester, "check", f"{TRADE}hlat XYZ\n\ncancel <b>\ncancel b2").context["report"]
    assert [error.line for error in report.errors] == [4, 6, 7]


def test_a_run_shows_each_expectation_and_what_was_got(tester):
    response = press(tester, "run", f"{TRADE}expect status b1 filled\nexpect fills b1 none # <b>")
    assert (response.context["report"].met, response.context["report"].first_unmet) == (1, 5)
    assert "Got <code>4@1.10</code>" in response.text and "# &lt;b&gt;" in response.text


def test_the_floor_opens_at_a_line_whatever_follows_it(tester, user):
    response = press(tester, "floor", f"{TRADE}halt XYZ\nnot finished", line="3")
    room = user.rooms.get()
    assert response.url == f"/rooms/{room.id}/?series=P55&member=BRK2"
    assert journal_lines(room.id)[-1] == "order b1 BRK2 buy 4 P55 1.10" and room.paused


def test_an_upload_becomes_a_room_however_it_was_saved(tester, user):
    data = TRADE.replace("1.10", "$1,10").replace("\n", "\r\n").upper().encode("utf-16")
    tester.post("/scenarios/upload/", {"file": SimpleUploadedFile("Odd.scn", data), "room": ""})
    room = user.rooms.get()
    assert (room.name, journal_lines(room.id)[-3:]) == ("Odd", TRADE.splitlines())


def test_an_upload_with_an_error_opens_in_the_editor(tester, user):
    file = SimpleUploadedFile("a.scn", f"{TRADE}cancel b2".encode())
    draft = tester.post("/scenarios/upload/", {"file": file, "room": ""}).context["draft"]
    assert draft.text == f"{TRADE}cancel b2" and "line 4: no order" in draft.notice
    assert not user.rooms.exists()


@pytest.mark.parametrize(
    ("data", "cause"), [(b"\x89PNG\0\r\n", "not a text file"), (b"", "empty"), (b"#" * 99, "limit")]
)
def test_a_bad_upload_names_its_cause(tester, monkeypatch, data, cause):
    monkeypatch.setattr(fields, "UPLOAD_BYTES", 50)
    response = tester.post("/scenarios/upload/", {"file": SimpleUploadedFile("a.scn", data)})
    assert cause in response.context["form"].errors["file"][0]


@pytest.mark.parametrize(
    ("limit", "most", "cause"),
    [
        ("SCENARIO_LINES", 2, "at most 2 lines"),
        ("RUN_EVENTS", 3, "limit of 3 events"),
        ("SIMULATED_MS", 86_400_000, "At line 4 the run passes the limit of 1 days"),
        ("SERIES_PER_ROOM", 4, "At line 1 the run passes the limit of 4 series"),
    ],
)
def test_past_a_limit_the_text_comes_back_with_the_cause(tester, monkeypatch, limit, most, cause):
    monkeypatch.setattr(limits, limit, most)
    response = press(tester, "floor", f"{TRADE}wait 25h")
    assert cause in response.context["problem"]
    assert response.context["draft"].text == f"{TRADE}wait 25h"


def test_saved_scenarios_are_private(tester, user, client_of):
    first = press(tester, "save", f"# My <title>\n{TRADE}").json()
    assert (
        press(tester, "save", TRADE, saved=first["saved"], name="Mine").json()["url"]
        == first["url"]
    )
    other = client_of(new_guest("Guest"))
    assert other.get(first["url"]).status_code == 404
    assert other.post(f"{first['url']}delete/").status_code == 404
    assert press(other, "save", "wait 1s", saved=first["saved"]).json()["saved"] != first["saved"]
    assert [(each.name, each.text) for each in user.scenarios.all()] == [("Mine", TRADE)]
    tester.post(f"{first['url']}delete/")
    assert not user.scenarios.exists()


def test_only_instructors_can_open_a_lessons_answers(tester, user, client_of):
    (lessons,) = (files for shelf, files in library.shipped(user).items() if shelf.key == "lessons")
    guest = client_of(new_guest("Guest"))
    assert tester.get(lessons[0].url).context["draft"].text == lessons[0].text
    assert guest.get(lessons[0].url).status_code == 404
    assert lessons[0].url not in guest.get("/scenarios/").text
    assert guest.post("/scenarios/coverage/", {"shelf": "lessons"}).status_code == 400


def test_search_looks_inside_the_files(tester):
    shelves = tester.get("/scenarios/?q=SOLICIT+halt").context["shelves"]
    texts = [file.text.lower() for _, files in shelves for file in files]
    assert texts and all("solicit" in text and "halt" in text for text in texts)


def test_the_coverage_of_a_set_of_files(tester):
    saved = press(tester, "save", TRADE, name="Trade").json()
    wrong = SimpleUploadedFile("wrong.scn", b"setup standard\nhalt XYZ\nexpect state C50 open")
    chosen = {"file": f"saved/{saved['saved']}", "files": [wrong]}
    coverage = tester.post("/scenarios/coverage/", chosen).context["coverage"]
    places = {rule.rule: rule.place for topic in coverage.topics for rule in topic.rules}
    assert places["713.01(a)"] == ("Trade, line 3", f"{saved['url']}#line-3")
    assert (places["702(a)(3)"].label, places["710"]) == ("wrong.scn, line 2", None)
    assert [verdict.problem for verdict in coverage.failing] == [
        "expected state C50 open, got halted"
    ]
