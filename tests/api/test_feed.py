import json
import re
import subprocess
import sys
from pathlib import Path
from urllib.request import Request, urlopen

import pytest
from playwright.sync_api import expect
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

from tests.support.rooms import new_instructor
from webui.api.feed import WINDOW
from webui.api.models import issue_token

PATIENCE = 30


class Tool:
    def __init__(self, server, seat):
        self.url = f"{server.url}/api/v1/rooms/{seat.room_id}"
        self.headers = {"Authorization": f"Bearer {issue_token(seat.user, 'Tests')}"}

    def call(self, path, body, method="POST"):
        request = Request(self.url + path, json.dumps(body).encode(), self.headers, method=method)
        with urlopen(request, timeout=PATIENCE) as response:
            return json.load(response)

    def send(self, text):
        return self.call("/commands", {"text": text})["seq"]

    def feed(self, query=""):
        return connect(f"ws{self.url[4:]}/feed{query}", additional_headers=self.headers)


def take(feed):
    return json.loads(feed.recv(PATIENCE))


def ending(feed):
    """The feed's last error message, and its close code."""
    with pytest.raises(ConnectionClosed) as closed:
        while True:
            message = take(feed)
    return message["detail"], closed.value.rcvd.code


def test_the_manuals_client_prints_what_the_manual_says(server):
    page = (Path(__file__).parents[2] / "docs/api.md").read_text(encoding="utf-8")
    client, output = re.findall(r"```(?:python|text)\n(.*?)```", page, re.DOTALL)
    argv = [sys.executable, "-c", client, server.url, issue_token(new_instructor(), "Manual")]
    done = subprocess.run(argv, capture_output=True, text=True, timeout=2 * PATIENCE)
    assert (done.stdout, done.stderr) == (output, "")


def test_a_reader_that_falls_behind_is_waited_for_and_loses_nothing(server, live_room):
    tool = Tool(server, live_room())
    with tool.feed() as feed:
        start = take(feed)["seq"]
        for number in range(2, WINDOW + 1):
            seq = tool.send(f"order b{number} BRK buy 1 C50 1.00")
            message = take(feed)
            assert (message["n"], message["next"]) == (number, seq)
        last = [tool.send(f"cancel b{number}") for number in (2, 3, 4)][-1]
        with pytest.raises(TimeoutError):
            feed.recv(0.5)
        feed.send(json.dumps({"type": "ack", "n": WINDOW}))
        numbers = []
        while last not in numbers:
            numbers += [entry["seq"] for entry in take(feed)["entries"]]
    assert numbers == list(range(start + WINDOW, last + 1))


def test_the_feed_turns_to_the_member_view_and_ends_with_its_token(server, live_room, live_join):
    seat = live_room("setup standard\norder secret BRK2 sell 777 C50 1.10 show=5")
    trainee = live_join(seat, "trainee", "BRK")
    instructor = Tool(server, seat)
    with Tool(server, trainee).feed() as feed:
        assert take(feed)["type"] == "hello"
        instructor.call("", {"xray": False}, "PATCH")
        instructor.send("order b1 MM1 buy 5 C50 1.10")
        (entry,) = take(feed)["entries"]
        assert [(x["qty"], x["price"]) for x in entry["events"] if x["type"] == "Traded"] == [
            (5, 110)
        ]
        assert not re.search("BRK2|MM1|secret|b1|: 772,", json.dumps(entry))
        trainee.user.tokens.all().delete()
        assert ending(feed)[1] == 4403


def test_the_feed_starts_again_after_a_reset(server, live_room, page_of):
    seat = live_room()
    tool = Tool(server, seat)
    tool.send("halt XYZ\nopen XYZ")
    page = page_of(seat, "/api/")
    with tool.feed() as feed:
        take(feed)
        token = page.locator("[name=csrf-token]").get_attribute("content")
        assert page.request.post(f"/rooms/{seat.room_id}/reset/", headers={"X-CSRFToken": token}).ok
        assert take(feed) == {"n": 2, "type": "reset", "seq": seat.room.start, "resets": 1}
        tool.send("halt C50")
        assert [entry["command"] for entry in take(feed)["entries"]] == ["halt C50"]


def test_strangers_and_bad_input_are_told_why(server, live_room):
    tool, outsider = Tool(server, live_room()), Tool(server, live_room())
    outsider.url = tool.url
    for headers in (outsider.headers, {}, {"Authorization": "Bearer wrong"}):
        outsider.headers = headers
        with outsider.feed() as feed:
            assert ending(feed)[1] == 4403
    for query, cause in (("?after=x", "sequence number"), ("?after=9999", "no command 9999")):
        with tool.feed(query) as feed:
            detail, code = ending(feed)
            assert cause in detail and code == 4400
    with tool.feed() as feed:
        feed.send("order b1 BRK buy 1 C50 1.00")
        assert ending(feed) == ('The feed takes only {"type": "ack", "n": N}.', 4400)


def test_the_reference_works_with_no_other_host(server, live_room, page_of):
    seat = live_room(name="Seen from the reference")
    page = page_of(seat, "/api/")
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.get_by_role("link", name="Read the reference").click()
    page.get_by_text("List Rooms").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("Seen from the reference")
    assert all(url.startswith((server.url, "data:")) for url in asked)
