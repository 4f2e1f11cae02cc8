import json

import pytest
from django.test import Client

from tests.api.caller import Caller
from webui import limits
from webui.api.models import Token, issue_token
from webui.rooms.models import Room
from webui.runtime.web.client import configure

MARKET = """
setup standard
quote MM1 C50 10@1.00 30@1.10
order secret BRK2 sell 777 C50 1.10 customer show=4
order stopper BRK2 buy 555 C50 market stop=2.00
order own BRK buy 3 C50 1.00
away CBOE C50 7@1.00 -
strategy VERT +1 C55 -1 C60
strategy BACK -1 C55 +1 C60
order spread BRK2 buy 6 VERT 0.30
"""


@pytest.fixture
def seat(make_room):
    return make_room(MARKET)


def test_a_room_is_made_listed_controlled_and_deleted(seat):
    api = Caller(seat)
    made = api("/api/v1/rooms", {"name": "Mine", "before": ["pim"]}, status=201)
    assert (made["before"], made["paused"], made["role"]) == (["pim"], True, "instructor")
    assert [room["id"] for room in api("/api/v1/rooms")] == [made["id"], seat.room_id]
    url = f"/api/v1/rooms/{made['id']}"
    assert api(url, {"speed": 0.5}, "PATCH")["speed"] == 0.5
    api(url, method="DELETE", status=204)
    assert not Room.objects.filter(pk=made["id"]).exists()


@pytest.mark.slow
def test_a_long_scenario_becomes_a_room_through_a_job(seat):
    api, script = Caller(seat), "setup standard\n" + "wait 1ms\n" * 3500
    assert api("/api/v1/rooms", {"scenario": script}, status=201)["now"] % 60_000 == 3500
    refused = api("/api/v1/rooms", {"scenario": f"{script}halt Q"}, status=400)
    assert refused["detail"].startswith("line 3502: Q is not")


def test_a_client_id_is_done_once(seat):
    api = Caller(seat)
    first = api.send("order b1 BRK buy 3 C50 1.10\nexpect fills b1 none", client_id="k")
    again = api.send("order b1 BRK buy 3 C50 1.10", client_id="k")
    assert (first["repeated"], again["repeated"], again["seq"]) == (False, True, first["seq"])
    assert first["rejected"] is None
    assert not first["checks"][0]["met"] and "3@1.10" in first["checks"][0]["failure"]
    order = api("/orders/B1")
    assert (order["status"], order["open"], order["filled"]) == ("filled", 0, 3)
    assert api(f"/orders/secret?at={first['seq'] - 1}")["open"] == 777


def test_a_book_with_xray(seat):
    api = Caller(seat)
    book = api("/books/c50")
    (level,) = book["offers"]["levels"]
    assert (level["price"], level["qty"], level["customer_qty"]) == (110, 34, 4)
    assert [(x["id"], x["open"]) for x in level["orders"]] == [("MM1:C50", 30), ("secret", 777)]
    assert book["bids"]["best"] == {"qty": 13, "price": 100}
    assert book["bids"]["national_best"] == {"qty": 20, "price": 100}
    assert [x["id"] for x in book["bids"]["undisplayed"]] == ["stopper"]
    (mirrored,) = api("/books/BACK")["offers"]["levels"]
    assert (mirrored["price"], mirrored["qty"], mirrored["orders"][0]["price"]) == (-30, 6, -30)
    assert api("/market")["strategies"]["VERT"] == {"C55": 1, "C60": -1}


def test_paging_gives_each_command_once(seat):
    api, numbers, page = Caller(seat), [], {"next": 0, "seq": None}
    while page["next"] != page["seq"]:
        page = api(f"/events?after={page['next']}&limit=25")
        numbers += [entry["seq"] for entry in page["entries"]]
    assert numbers == list(range(1, api()["seq"] + 1))
    assert page["entries"][-1]["command"] == "order spread BRK2 buy 6 VERT 0.30"


def test_the_member_view_withholds_names_hidden_size_and_stops(seat, join):
    trainee = Caller(join(seat, "trainee", "BRK"))
    configure(seat.room, xray=False)
    receipt = trainee.send("order b1 BRK buy 2 C50 1.10")
    paths = ["/books/C50", "/books/VERT", "/market", "/events?limit=1000", "/orders/b1"]

    def text_of(api):
        return json.dumps([api(path) for path in paths]) + json.dumps(receipt)

    hidden = ["BRK2", "MM1", "secret", "stopper", '"spread"', ": 775,", ": 555,"]
    assert [each for each in hidden if each not in text_of(Caller(seat))] == []
    assert [each for each in hidden if each in text_of(trainee)] == []
    (bids,) = trainee("/books/C50")["bids"]["levels"]
    assert (bids["qty"], [x["id"] for x in bids["orders"]]) == (13, ["own"])
    assert any(event["type"] == "Traded" for event in receipt["events"])
    trainee("/orders/secret", status=404)
    assert "own" not in json.dumps(trainee.send("expect status own filled", status=403))


def test_a_response_does_not_give_away_a_hidden_side(seat, join):
    Caller(seat).send("block k1 BRK2 buy 50 P50 1.00 hide=side")
    trainee = Caller(join(seat, "trainee", "BRK"))
    configure(seat.room, xray=False)
    assert "sell" not in json.dumps(trainee.send("respond r1 BRK k1 5 1.00"))
    assert (trainee("/orders/r1")["side"], Caller(seat)("/orders/r1")["side"]) == (None, "sell")


def test_a_token_has_only_its_holders_rights(seat, join, make_room):
    trainee, observer = Caller(join(seat, "trainee", "BRK")), Caller(join(seat, "observer"))
    before = observer()["seq"]
    for line in ("halt XYZ", "order z MM1 buy 1 C50 1.00", "cancel secret", "wait 1s"):
        trainee.send(line, status=403)
    observer.send("order z BRK buy 1 C50 1.00", status=403)
    trainee("", {"xray": True}, "PATCH", status=403)
    trainee("", method="DELETE", status=403)
    trainee("/api/v1/rooms", {"shared": True}, status=403)
    outsider = Caller(make_room())
    for path in ("", "/market", "/events", "/books/C50", "/orders/own"):
        outsider(trainee.room + path, status=404)
    outsider(f"{trainee.room}/commands", {"text": "halt XYZ"}, status=404)
    assert observer()["seq"] == before


@pytest.mark.parametrize(
    ("path", "body", "cause"),
    [
        ("/commands", {"text": "ordr x"}, "did you mean order?"),
        ("/commands", {"txt": "halt XYZ"}, "text: Field required."),
        ("/commands", {"text": "halt XYZ", "clientid": "1"}, "clientid: Extra inputs"),
        ("/commands", [], "should be a valid dictionary"),
        ("/events?after=-1", None, "after: Input should be greater"),
        ("/events?after=99999", None, "There is no command 99999"),
        ("/books/C50?at=99999", None, "There is no command 99999"),
        ("/api/v1/rooms", {"scenario": "setup standard\nhalt Q"}, "line 2: Q is not"),
        ("/api/v1/rooms", {"before": ["nothing"]}, "before: Input should be"),
    ],
)
def test_bad_input_names_its_cause(seat, path, body, cause):
    assert cause in Caller(seat)(path, body, status=400)["detail"]


def test_a_cookie_needs_the_csrf_token_and_a_stranger_gets_nothing(seat, client_of):
    url, body = f"/api/v1/rooms/{seat.room_id}/commands", {"text": "halt XYZ"}
    browser = client_of(seat, enforce_csrf_checks=True)
    assert browser.post(url, body, "application/json").status_code == 403
    browser.get("/api/")
    headers = {"X-CSRFToken": browser.cookies["csrftoken"].value}
    assert browser.post(url, body, "application/json", headers=headers).status_code == 200
    stranger = client_of(None, enforce_csrf_checks=True)
    assert stranger.post(url, body, "application/json").status_code == 401


def test_a_token_is_shown_once_kept_as_a_digest_and_revoked(seat, join, client_of):
    browser = client_of(seat)
    secret = browser.post("/api/tokens/", {"name": "<b>Script</b>"}).context["secret"]
    token = Token.objects.get(user=seat.user)
    listing = browser.get("/api/").text
    assert secret not in listing + str(vars(token)) and "&lt;b&gt;Script" in listing

    tool = Client(headers={"Authorization": f"Bearer {secret}"})
    client_of(join(seat, "trainee")).post(f"/api/tokens/{token.pk}/revoke/")
    assert tool.get("/api/v1/rooms").status_code == 200
    browser.post(f"/api/tokens/{token.pk}/revoke/")
    assert tool.get("/api/v1/rooms").status_code == 401


def test_tokens_are_limited(seat, client_of, monkeypatch):
    monkeypatch.setattr(limits, "TOKENS_PER_PERSON", 1)
    issue_token(seat.user, "First")
    assert "Revoke one first" in client_of(seat).post("/api/tokens/", {"name": "Second"}).text
