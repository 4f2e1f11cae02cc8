"""A room's walkthroughs as pages and as files."""

import html
import re
from pathlib import Path

from django.urls import reverse

from exchange.scenario.runner import run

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
