"""A room's walkthroughs as pages and as files."""

import base64
import gzip
import html
import re
from pathlib import Path

import pytest
from django.urls import reverse

from exchange.scenario.runner import run
from webui.base import take_home
from webui.runtime import jobs

SWEEP = (Path(__file__).parent / "sweep.scn").read_text()


def url(seat, key, name="order"):
    return reverse(f"walkthrough:{name}", args=[seat.room_id, key])


def words(response):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", "", response.content.decode())).split())


def test_the_page_tells_each_step_with_no_inline_code(make_room, client_of):
    seat = make_room(SWEEP)
    response = client_of(seat).get(url(seat, "B1"))
    assert "120 bought, 20 cancelled" in words(response)
    assert "5 + 30 + 40 + 20 = 95, so 140 − 95 = 45 left" in words(response)
    assert "1.20: its range ends here (1.10 + 0.10)" in words(response)
    assert not re.search(r"<style|\sstyle=|<script>", response.content.decode())


def test_the_file_carries_a_scenario_that_reproduces_it(make_room, client_of):
    seat = make_room(SWEEP)
    response = client_of(seat).get(url(seat, "b1", "order-file"))
    assert response["Content-Disposition"] == 'attachment; filename="walkthrough-b1.html"'
    scenario = re.search(r'<pre id="scenario"[^>]*>(.*?)</pre>', response.content.decode(), re.S)[1]
    result = run(html.unescape(scenario))
    assert "expect status b1 cancelled 20 by 714(b)(1)(ii)" in scenario
    assert result.checks and not result.failures


def test_a_long_scenario_is_carried_compressed(make_room, client_of, monkeypatch):
    monkeypatch.setattr(take_home, "_READABLE_SCENARIO", 10)
    seat = make_room(SWEEP)
    file = client_of(seat).get(url(seat, "b1", "order-file")).content.decode()
    packed = re.search(r'data-packed="([^"]+)"', file)[1]
    result = run(gzip.decompress(base64.b64decode(packed)).decode())
    assert result.checks and not result.failures


def test_a_rewound_room_tells_the_order_so_far(make_room, client_of):
    seat = make_room(SWEEP)
    entered = seat.room.entries.get(line__startswith="order b1").seq
    client = client_of(seat)
    assert "95 bought, 45 exposed" in words(client.get(url(seat, "b1"), {"at": entered}))
    assert client.get(url(seat, "b1"), {"at": entered - 1}).status_code == 404


@pytest.mark.parametrize(
    ("path", "status", "cause"),
    [
        ("b9/", 404, "There is no order b9."),
        ("trade/99/", 404, "There is no trade 99."),
        ("trade/0/", 404, "There is no trade 0."),
        ("b1/?at=soon", 400, "“at” is not right"),
        ("b1/?around=-1", 400, "“around” is not right"),
    ],
)
def test_a_bad_link_names_its_fault(make_room, client_of, path, status, cause):
    seat = make_room(SWEEP)
    response = client_of(seat).get(f"{seat.room.get_absolute_url()}walkthrough/{path}")
    assert (response.status_code, cause in words(response)) == (status, True)


def test_the_api_gives_the_steps_and_the_rules(make_room, client_of):
    seat = make_room(SWEEP)
    client, room = client_of(seat), f"/api/v1/rooms/{seat.room_id}"
    answer = client.get(f"{room}/orders/b1/walkthrough").json()
    assert [(part["fate"], part["qty"], part["price"]) for part in answer["tally"]] == [
        ("filled", 95, 110),
        ("away", 15, 112),
        ("filled", 10, 115),
        ("cancelled", 20, None),
    ]
    assert {"id": "714(b)(1)(ii)", "basis": "F"}.items() <= answer["rules"][-1].items()
    assert client.get(f"{room}/trades/5/walkthrough").json()["start"] == 5
    assert client.get(f"{room}/orders/b9/walkthrough").json() == {"detail": "There is no order b9."}


def test_only_a_long_room_readies_a_process_for_its_what_if(make_room, client_of, monkeypatch):
    monkeypatch.setattr(jobs, "prepare", (prepared := []).append)
    short, long = make_room(SWEEP), make_room(SWEEP + "wait 1ms\n" * 200)
    client_of(short).get(url(short, "b1"))
    client_of(long).get(url(long, "b1") + "?view=member&member=BRK")
    assert prepared == []
    client_of(long).get(url(long, "b1"))
    assert prepared == ["webui.whatif.views"]
