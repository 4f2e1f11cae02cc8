"""Tables of a room that is long enough for its rows to be shared between downloads."""

import csv
import gzip
import io
import json
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection, IncompleteRead
from urllib.parse import urlsplit

import pytest

from exchange.scenario.session import Session
from tests.runtime.remote import control
from webui.benchmarks.visitor import Visitor
from webui.runtime.web.client import ask, configure, submit
from webui.runtime.web.lifecycle import reset_room
from webui.workbench import exports, tables

SET_UP = "setup standard\nmember T1 eam\nmember T2 eam\norder s BRK2 sell 9000 C50 1.00\n"


def script(trades):
    """T1, T2 and BRK take turns at buying one contract."""
    buyers = ("T1", "T2", "BRK")
    return SET_UP + "".join(f"order b{n} {buyers[n % 3]} buy 1 C50 1.00\n" for n in range(trades))


def buyers(rows):
    return [row["buyer"] or "" for row in rows]


def read_csv(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


@pytest.fixture
def teacher(make_room):
    return make_room(script(1200))


@pytest.fixture
def get(teacher, client_of):
    return lambda path, who=teacher: client_of(who).get(f"/rooms/{teacher.room_id}/bench/{path}")


def test_each_member_reads_only_their_own_part_whoever_asked_before(teacher, join, get):
    first, second = (join(teacher, member=name) for name in ("T1", "T2"))
    assert buyers(read_csv(get("trades.csv", first).content)) == ["T1", "T2", "BRK"] * 400
    configure(teacher.room, xray=False)
    for seat, seen in (
        (first, ["T1", "", ""]),
        (second, ["", "T2", ""]),
        (join(teacher, "observer"), ["", "", ""]),
        (first, ["T1", "", ""]),
    ):
        assert buyers(read_csv(get("trades.csv", seat).content)) == seen * 400
        assert buyers(get("trades.json", seat).json()) == seen * 400
        own = [f"b{n}" for n in range(1200) if seen[n % 3]]
        assert [row["id"] for row in get("orders.json", seat).json()] == own
        named = {row["order"] for row in read_csv(get("events.csv", seat).content)}
        assert named - {""} == set(own)


def test_a_second_download_replays_nothing_and_writes_only_the_newest_rows(get, monkeypatch):
    first, written = get("trades.csv").content, []
    table = tables.TABLES["trades"]
    counting = table._replace(row=lambda *args: written.append(1) or table.row(*args))
    monkeypatch.setitem(tables.TABLES, "trades", counting)
    monkeypatch.setattr(Session, "run", None)
    monkeypatch.setattr(exports, "_PIECE_SECONDS", 0)
    assert get("trades.csv").content == first and 0 < len(written) <= 500


def test_a_kept_row_follows_what_happens_later_and_an_earlier_point_does_not(teacher, get):
    def state(at=""):
        trades = get(f"trades.json?at={at}").json()
        nullified = [row["trade"] for row in trades if row["nullified"]]
        return nullified, get(f"orders.json?at={at}").json()[0]["status"]

    assert state() == ([], "resting")
    submit(teacher, "cancel s\nnullify 2 T2\nnullify 2 BRK2")
    assert state() == ([2], "cancelled")
    assert state(teacher.room.start) == ([], "resting")


def test_a_download_does_not_run_on_into_a_room_that_was_reset(teacher):
    reset_room(teacher.room)
    with pytest.raises(exports.Gone, match="reset during the download"):
        ask(teacher, exports.next_piece, exports.Position("trades", "csv", resets=0, segment=1))


def start_download(visitor, name):
    connection = HTTPConnection(urlsplit(visitor.url).netloc, timeout=90)
    headers = {**visitor.headers, "Accept-Encoding": "gzip"}
    connection.request("GET", f"/rooms/{visitor.room}/bench/{name}", headers=headers)
    return connection.getresponse()


def test_a_class_downloads_a_long_room_at_once_with_no_job(server, live_room, live_join):
    teacher = live_room(script(3300))
    seats = [live_join(teacher, member=name) for name in ("T1", "T2")]
    control(Visitor.in_seat(teacher, server.url), xray="off")
    first, second = (Visitor.in_seat(seat, server.url) for seat in seats)
    with ThreadPoolExecutor(6) as pool:
        files = pool.map(lambda who: start_download(who, "trades.csv").read(), [first, second] * 3)
    seen = [buyers(read_csv(gzip.decompress(file))) for file in files]
    assert seen == [["T1", "", ""] * 1100, ["", "T2", ""] * 1100] * 3
    plain = first.request(f"/rooms/{first.room}/bench/trades.json")
    assert buyers(json.loads(plain.text)) == seen[0]


def test_a_download_that_fails_part_of_the_way_is_not_passed_off_as_whole(server, live_room):
    teacher = live_room(script(6000))
    visitor = Visitor.in_seat(teacher, server.url)
    # The file takes a hundred turns or more of the room's loop, and the reset only one.
    response = start_download(visitor, "events.csv")
    assert visitor.request(f"/rooms/{visitor.room}/reset/", {}).status == 302
    with pytest.raises(IncompleteRead):
        response.read()
