"""Making, resetting, archiving and deleting rooms."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from exchange.model.catalogue import PRESETS
from tests.support.rooms import new_instructor
from webui.errors import Forbidden
from webui.rooms.models import Room
from webui.runtime.storage.journal import journal_lines
from webui.runtime.web.client import configure, submit


@pytest.fixture
def make(client_of):
    def post(user=None, **fields):
        fields = {"name": "Tuesday", "start": "empty"} | fields
        response = client_of(user or new_instructor()).post("/rooms/new/", fields, follow=True)
        return response.context.get("room"), response.text

    return post


@pytest.mark.parametrize("preset", PRESETS, ids=lambda preset: preset.key)
def test_a_preset_is_a_rulebook_that_stood(make, preset):
    room, page = make(rulebook=preset.key)
    assert set(room.before) == set(preset.before)
    assert room.code in page and "never existed" not in page


def test_a_mix_that_never_stood_says_so(make, client_of):
    room, page = make(rulebook="mix", filings=["routing", "pim"])
    assert set(room.before) == {"protections", "directed", "legging"}
    assert "never existed: it has the second text of Rule 723(b) without SR-ISE-2017-03" in page
    assert "Never existed" in client_of(room.owner).get("/rooms/").text


def test_the_live_market_has_bots(make):
    room, _ = make(start="market", rulebook="before-all")
    assert (room.mood, room.paused, len(room.before)) == ("calm", False, 5)


def test_a_scenario_keeps_its_rules_unless_others_are_chosen(make):
    text = "rules before pim\r\nsetup standard\r\norder b1 BRK buy 1 C50 1.00\r\n"
    room, _ = make(start="scenario", upload=SimpleUploadedFile("a.scn", text.encode("utf-16")))
    assert (room.before, journal_lines(room.id)[-1]) == (["pim"], "order b1 BRK buy 1 C50 1.00")
    assert make(start="scenario", scenario=text, rulebook="current")[0].before == []


def test_a_bad_scenario_names_its_line_and_keeps_the_form(make):
    upload = SimpleUploadedFile("a.scn", b"setup standard\nordr b1")
    room, page = make(start="scenario", upload=upload, rulebook="mix", filings=["pim"])
    assert room is None
    assert "line 2: &#x27;ordr&#x27; is not a command; did you mean order?" in page
    assert "ordr b1</textarea>" in page and 'value="pim" checked' in page


def test_a_copy_needs_xray_and_a_trainees_is_private(make, make_room, join):
    source = make_room("rules before legging\nsetup standard")
    trainee = join(source)
    submit(trainee, "order b1 T1 buy 1 C50 1.00")
    copy, _ = make(trainee.user, start="copy", source=source.room_id)
    assert (copy.kind, copy.before, copy.seats.count()) == ("practice", ["legging"], 1)
    assert journal_lines(copy.id) == journal_lines(source.room_id)
    configure(source.room, xray=False)
    assert "need a seat with X-ray" in make(trainee.user, start="copy", source=source.room_id)[1]


def test_a_stranger_gets_a_private_room_that_nobody_can_join(client_of):
    client = client_of(None)
    room = client.post("/rooms/new/", {"name": "Mine", "start": "empty"}, follow=True).context[
        "room"
    ]
    assert room.kind == "practice"
    assert "No class has that code" in client_of(None).get(f"/join/{room.code}/").text
    assert client.post(f"/rooms/{room.id}/class/invite/").status_code == 403


def test_reset_archive_restore_and_delete(make_room, join, client_of):
    instructor = make_room()
    trainee, desk, at = join(instructor), client_of(instructor), f"/rooms/{instructor.room_id}/"
    submit(trainee, "order b1 T1 buy 1 C50 1.00")

    desk.post(f"{at}reset/")
    past = Room.objects.get(owner=instructor.user, archived=True)
    assert journal_lines(past.id)[-1].startswith("order b1")
    assert past.name in desk.get("/rooms/").text
    assert not submit(trainee, "order b1 T1 buy 2 C50 1.00").rejected

    desk.post(f"{at}archive/", {"archived": "on"})
    with pytest.raises(Forbidden, match="archived"):
        submit(trainee, "cancel b1")
    assert "That class has ended" in client_of(None).get(f"/join/{instructor.room.code}/").text
    desk.post(f"{at}archive/", {"archived": "off"})
    assert not submit(trainee, "cancel b1").rejected

    assert "cannot be blank" in desk.post(f"{at}rename/", {"name": " "}, follow=True).text
    assert "<h1>Friday" in desk.post(f"{at}rename/", {"name": "Friday"}, follow=True).text

    assert client_of(join(instructor, "instructor")).post(f"{at}delete/").status_code == 403
    desk.post(f"{at}delete/")
    assert client_of(trainee).get(at).status_code == 404
