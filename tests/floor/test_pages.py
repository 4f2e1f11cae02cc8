import re
from pathlib import Path

from django.conf import settings

from tests.floor.reading import words
from webui.base.templatetags.ui import terms, whole_names


def nav(response):
    return words(
        re.search(r'<nav aria-label="Main">.*?</nav>', response.text, re.DOTALL)[0]
    ).split()


def test_the_top_bar_offers_what_the_seat_may_open(make_room, join, client_of):
    seat = make_room()
    assert {"Floor", "Operations", "Admin", "Desk"} <= set(nav(client_of(seat).get("/")))
    trainees = nav(client_of(join(seat, "trainee")).get("/"))
    assert "Floor" in trainees
    assert "Desk" not in trainees
    assert "Floor" not in nav(client_of(None).get("/"))


def test_floor_leads_back_to_the_room_last_shown(make_room, client_of):
    first = make_room()
    second = make_room(owner=first.user)
    client = client_of(first)
    assert f'href="{second.room.get_absolute_url()}">Floor' in client.get("/").text
    client.get(first.room.get_absolute_url())
    assert f'href="{first.room.get_absolute_url()}">Floor' in client.get("/").text


def test_a_rooms_name_stays_text(make_room, client_of):
    seat = make_room(name="<b>Class</b>")
    for path in ("/", seat.room.get_absolute_url()):
        assert "<b>Class" not in client_of(seat).get(path).text


def test_a_term_explains_itself_once_and_the_rest_stays_text():
    marked = terms("<i>PMM</i> and PMM, not PMMs")
    assert marked.count('data-term="PMM"') == 1
    assert words(marked) == "<i> PMM </i> and PMM, not PMMs"
    assert whole_names("<b>XYZ-50C") == '&lt;b&gt;<span class="nowrap">XYZ-50C</span>'


def test_every_term_that_a_template_names_is_in_the_glossary():
    named = {
        key
        for path in Path(settings.TEMPLATES[0]["DIRS"][0]).rglob("*.html")
        for key in re.findall(r'{% term "([^"]+)"', path.read_text(encoding="utf-8"))
    }
    assert len(named) > 10
    assert [key for key in named if "data-term" not in terms(key)] == []
