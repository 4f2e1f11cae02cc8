"""The what-if pages and API, on a real worker."""

import io
import re
import zipfile

import pytest

from exchange.scenario.runner import run
from tests.whatif.markets import FOLDERS, LADDER, SCENARIOS
from webui.runtime.web import client
from webui.whatif import cases


@pytest.fixture
def seat(make_room):
    return make_room(LADDER)


def page(seat, part="", order="b1"):
    return f"/rooms/{seat.room_id}/what-if/{order}/{part}"


def api(seat, route, order="b1"):
    return f"/api/v1/rooms/{seat.room_id}/orders/{order}/{route}"


def post(browser, path, **body):
    return browser.post(path, body, content_type="application/json")


def test_both_sides_are_shown_and_the_room_is_not_changed(seat, client_of):
    seq = client.state_of(seat).seq
    text = client_of(seat).get(page(seat), {"qty": 60}).text
    assert re.findall(r'id="side-\d"[^>]*>([^<]*)', text) == ["As it happened", "Size 60"]
    assert "the bots do not react" in text
    assert client.state_of(seat).seq == seq


@pytest.mark.parametrize(
    "part",
    [
        "",
        "sides/",
        "sweep/",
        "file/",
        "walkthrough/",
        "walkthrough/file/",
        "scenario/",
        "boundaries/",
    ],
)
def test_every_part_needs_x_ray(seat, join, client_of, part):
    trainee = client_of(join(seat, member="BRK"))
    query = {"low": 4, "high": 7}
    client.configure(seat.room, xray=True)
    assert trainee.get(page(seat, part), query).status_code == 200
    client.configure(seat.room, xray=False)
    assert trainee.get(page(seat, part), query).status_code == 403


def test_the_api_and_the_list_of_orders_need_x_ray(seat, join, client_of):
    client.configure(seat.room, xray=False)
    trainee = client_of(join(seat, member="BRK"))
    assert post(trainee, api(seat, "whatif"), qty=5).status_code == 403
    assert post(trainee, api(seat, "sweep"), vary="qty=1..5").status_code == 403
    assert trainee.get(f"/rooms/{seat.room_id}/what-if/").status_code == 403


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ({"qty": "0"}, "the least is 1"),
        ({"price": "cheap"}, "is not a price"),
        ({"prefer": "NOBODY"}, "NOBODY is not a member"),
        ({"show": "x"}, "not a whole number"),
        ({"price-levels": "11"}, "714(b)(4)"),
        ({"atr": "0.05", "scope": "NOWHERE"}, "NOWHERE"),
    ],
)
def test_bad_input_is_named_and_kept(seat, client_of, query, cause):
    response = client_of(seat).get(page(seat), query)
    assert response.status_code == 400
    assert cause in response.text
    assert all(f'value="{typed}"' in response.text for typed in query.values())


def test_a_variant_that_the_journal_leaves_exposed_runs_to_its_end(make_room, client_of):
    seat = make_room(LADDER.replace("140", "10").removesuffix("wait 1s\n"))
    data = post(client_of(seat), api(seat, "whatif"), qty=140).json()
    assert (data["was"]["filled"], data["would_be"]["filled"]) == (10, 120)


def test_an_order_that_is_exposed_now_is_not_shown_as_finished(make_room, client_of):
    seat = make_room(LADDER.removesuffix("wait 1s\n"))
    was = post(client_of(seat), api(seat, "whatif")).json()["was"]
    assert (was["status"], was["open"]) == ("exposed", 45)


def test_the_api_sweeps_in_cents(seat, client_of):
    data = post(client_of(seat), api(seat, "sweep"), vary="atr=0.01..0.20", qty=130).json()
    assert (data["boundaries"], data["replayed_to"]) == ([2, 5, 15], None)
    assert [row["filled"] for row in data["rows"]] == [95] + [110] * 3 + [120] * 10 + [130] * 6


@pytest.mark.parametrize(
    ("order", "body", "status", "cause"),
    [
        ("b9", {"vary": "qty=1..5"}, 404, "no order has the id"),
        ("b1", {"vary": "qty=1..5", "at": 1}, 404, "by command 1"),
        ("b1", {"vary": "qty=5..1"}, 400, "is empty"),
        ("b1", {"vary": "qty=1..5000"}, 400, "too large"),
        ("b1", {"vary": "qty=1..5", "settings": {"art": 1}}, 400, "no parameter"),
        ("b1", {"vary": "qty=1..5", "instructions": ["quickly"]}, 400, "quickly"),
    ],
)
def test_the_api_names_its_errors(seat, client_of, order, body, status, cause):
    response = post(client_of(seat), api(seat, "sweep", order), **body)
    assert response.status_code == status
    assert cause in response.json()["detail"]


def test_a_long_room_says_how_far_it_was_replayed(make_room, client_of):
    requotes = "quote MM1 C50 - 5@1.10\n" * cases.QUICK.read
    seat = make_room(
        f"setup standard\norder b1 BRK buy 5 C50 1.00\n{requotes}order s1 BRK2 sell 3 C50 1.00"
    )
    browser, last = client_of(seat), client.state_of(seat).seq
    stop = last - 1
    assert (
        f"stops at command {stop:,} of {last:,}"
        in browser.get(page(seat, "sweep/"), {"low": 1, "high": 1}).text
    )
    near, far = (
        post(browser, api(seat, "sweep"), vary="qty=4..4", far=x).json() for x in (False, True)
    )
    assert (near["replayed_to"], near["rows"][0]["filled"]) == (stop, 0)
    assert (far["replayed_to"], far["rows"][0]["filled"]) == (None, 3)


def test_saved_scenarios_pass(seat, client_of):
    browser = client_of(seat)
    text = browser.get(page(seat, "scenario/"), {"atr": "0.15", "flags": "gtc"}).text
    assert "expect fills b1 95@1.10 15@1.12 10@1.15 20@1.25" in text
    assert not run(text).failures
    archive = zipfile.ZipFile(io.BytesIO(browser.get(page(seat, "boundaries/")).content))
    assert len(archive.namelist()) == 8
    assert not any(run(archive.read(name).decode()).failures for name in archive.namelist())


def test_the_saved_page_stands_alone(seat, client_of):
    text = client_of(seat).get(page(seat, "file/"), {"qty": 60}).text
    assert len(text.encode()) < 1_000_000
    assert not re.findall(r'(?:src|href)="(?!#|data:)[^"]*', text)
    for words in ("not affiliated", "order b1 BRK buy 60 C50 market", "cut by the trade range"):
        assert words in text


@pytest.mark.parametrize("folder", FOLDERS)
def test_a_sample_of_every_kind_of_scenario_is_drawn(make_room, client_of, folder):
    paths = sorted((SCENARIOS / folder).glob("*.scn"))
    text = next(x for path in paths[len(paths) // 2 :] if orders_in(x := path.read_text("utf-8")))
    seat = make_room(text)
    query = {"qty": 7, "vary": "qty", "low": 1, "high": 8}
    for order in orders_in(text)[-2:]:
        assert "Who gets what" in client_of(seat).get(page(seat, "file/", order), query).text


def orders_in(text):
    return [record.id for record in run(text).session.history.orders()]
