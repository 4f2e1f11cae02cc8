"""What the desk shows, and “Make it happen”."""

import re
from functools import partial
from types import SimpleNamespace

import ifaddr
import pytest

from exchange.bots import SITUATIONS
from tests.course.learner import words
from webui.runtime.web.client import state_of, step, submit


def test_it_shows_what_each_did_with_positions_and_violations(make_room, join, client_of):
    instructor = make_room("setup standard\nquote PMM C50 20@1.00 20@1.10")
    first, second = join(instructor), join(instructor)
    second.name = "<b>Trainee 2"
    second.save()
    submit(first, "order b1 T1 buy 7 C50 1.10 customer")
    submit(second, "order b2 T2 buy 5 C50 1.05 customer\norder s2 T2 sell 5 C50 1.05 firm")
    submit(second, "order b3 T2 buy 1 C50 3.01")

    page = client_of(instructor).get(f"/rooms/{instructor.room_id}/class/roster/").text
    one, two = (re.search(rf'"seat-{s.pk}".*?</tr>', page, re.DOTALL)[0] for s in (first, second))
    # Seven bought five cents over the midpoint.
    assert all(
        x in words(one)
        for x in ("order b1 to buy 7 C50", "7 filled at 1.10", "+7 C50", "−35.00", "Away")
    )
    assert "717(d)" not in one
    assert all(x in two for x in ("&lt;b&gt;Trainee 2", "order b3", ">710<", ">717(d)<"))


@pytest.mark.parametrize(
    ("listening", "browsing", "public", "origin", "advice"),
    [
        ("127.0.0.1", "localhost:8000", "", "http://localhost:8000", "--host 0.0.0.0"),
        ("0.0.0.0", "127.0.0.1:8000", "", "http://192.168.1.20:8000", "172.17.0.1:8000/join/"),
        ("0.0.0.0", "office.test:8000", "", "http://office.test:8000", ""),
        ("10.0.0.5", "localhost:81", "", "http://10.0.0.5:81", ""),
        ("127.0.0.1", "localhost", "https://office.test", "https://office.test", ""),
    ],
)
def test_the_link_is_one_that_others_can_use(
    make_room, client_of, settings, monkeypatch, listening, browsing, public, origin, advice
):
    ips = ["127.0.0.1", "172.17.0.1", "169.254.3.3", ("fe80::1", 0, 0), "192.168.1.20"]
    adapter = SimpleNamespace(ips=[SimpleNamespace(ip=ip) for ip in ips])
    monkeypatch.setattr(ifaddr, "get_adapters", lambda: [adapter])
    settings.LISTEN_HOST, settings.PUBLIC_URL, settings.ALLOWED_HOSTS = listening, public, ["*"]
    seat = make_room()
    page = client_of(seat).get(f"/rooms/{seat.room_id}/class/", headers={"host": browsing}).text
    assert f'value="{origin}/join/{seat.room.code}/"' in page
    assert advice in page and "169.254" not in page
    assert ("Only this machine" in page) == ("--host" in advice)


def test_the_menu_offers_what_the_rooms_rules_have(make_room, client_of):
    def offered(script):
        seat = make_room(script)
        page = client_of(seat).get(seat.room.get_absolute_url()).text
        return set(re.findall(r'name="situation" value="([^"]+)"', page))

    today, then = offered("setup standard"), offered("rules before all\nsetup standard")
    assert today | then == set(SITUATIONS)
    assert "atr-sweep" in today - then and "directed-order" in then - today


def test_staging_runs_the_clock_unless_asked_not_to_and_refuses_with_a_cause(make_room, client_of):
    def stage(seat, **fields):
        fields = {"situation": "allocation", "series": "C55"} | fields
        return words(client_of(seat).post(f"/rooms/{seat.room_id}/stage/", fields).text)

    running, stepwise = make_room(), make_room()
    stage(running)
    assert state_of(running).showing.series == "C55"
    assert not state_of(running).paused
    stage(stepwise, stepwise="on")
    assert state_of(stepwise).paused and state_of(stepwise).showing
    stage(stepwise, situation="block", stepwise="on")
    assert state_of(stepwise).showing.title == "A Block order"
    assert "no such situation" in stage(stepwise, situation="x")
    assert "No series is open" in stage(make_room("setup standard\nhalt XYZ"))


def test_ending_a_situation_puts_the_room_back_even_while_paused(make_room, client_of, draw):
    seat = make_room()
    post = partial(client_of(seat).post, f"/rooms/{seat.room_id}/stage/")
    post({"situation": "router-outage", "stepwise": "on"})
    step(seat.room)
    assert "Down" in draw(seat, "office-router")
    post({"end": "on"})
    assert "Down" not in draw(seat, "office-router")
    assert state_of(seat).showing is None


def test_the_first_class_plays_from_the_desk(make_room, client_of):
    seat, halted = (
        make_room("rules before all\nsetup standard"),
        make_room("setup standard\nhalt XYZ"),
    )
    page = client_of(seat).get(f"/rooms/{seat.room_id}/class/").text
    offered = re.findall(r'name="situation" value="([^"]+)"', page)
    assert "price-levels" in offered and "atr-sweep" not in offered

    def play(seat):
        fields = {"situation": "pim", "from_desk": "on"}
        return client_of(seat).post(f"/rooms/{seat.room_id}/stage/", fields, follow=True)

    assert play(seat).redirect_chain == [(seat.room.get_absolute_url(), 302)]
    assert state_of(seat).showing.title == SITUATIONS["pim"].title
    assert "No series is open" in play(halted).text
