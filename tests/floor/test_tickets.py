import re

import pytest
from django.urls import reverse

from tests.floor.reading import post
from webui.runtime.storage.journal import journal_lines

ORDER = {"series": "C50", "side": "buy", "qty": "10", "price": "1.00", "acting": "BRK"}


@pytest.fixture
def seat(make_room):
    return make_room()


def last_line(seat):
    """The journal's last line, with the order id that the server chose replaced by ID."""
    return re.sub(r"^order \S+", "order ID", journal_lines(seat.room_id)[-1])


@pytest.mark.parametrize(
    ("fields", "line"),
    [
        ({"price": "$1.05", "capacity": "customer"}, "1.05 customer"),
        ({"price": " .05 ", "lasts": "gtc"}, "0.05 gtc"),
        ({"type": "market", "lasts": "fok"}, "market fok"),
        ({"type": "stop", "stop": "1.20"}, "market stop=1.20"),
        ({"type": "stop-limit", "stop": "1.20"}, "1.00 stop=1.20"),
        ({"stop": "1.20", "lasts": "ioc"}, "1.00 ioc"),
        ({"flags": ["aon", "dnr"], "prefer": "mm1"}, "1.00 aon dnr prefer=MM1"),
        ({"flags": ["iso"]}, "1.00 iso"),
        ({"flags": ["alo"]}, "1.00 alo"),
        ({"flags": ["sweep"]}, "1.00 sweep"),
        ({"flags": ["noflash"], "show": "2"}, "1.00 noflash show=2"),
        (
            {"flags": ["every"], "minqty": "5", "directed": "MM1"},
            "1.00 every minqty=5 directed=MM1",
        ),
    ],
)
def test_the_ticket_sends_each_type_and_flag(seat, client_of, fields, line):
    post(client_of(seat), seat, "order", **ORDER | fields)
    assert last_line(seat) == f"order ID BRK buy 10 C50 {line}"


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"qty": "ten"}, "Size: 'ten' is not a whole number"),
        ({"qty": ""}, "Size: fill this in"),
        ({"price": "1.055"}, "Price: '1.055' has more than 2 decimal places"),
        ({"price": "−1"}, "Price: -1.00 is not above zero"),
        ({"price": ""}, "Price: a limit order needs one"),
        ({"type": "stop"}, "Stop price: a stop order needs one"),
        ({"series": "C51"}, "C51 is not a declared series"),
        ({"acting": ""}, "Choose a member to act as"),
        ({"qty": "<b>1</b>"}, "'<b>1</b>' is not a whole number"),
    ],
)
def test_bad_input_names_its_cause_and_sends_nothing(seat, client_of, fields, message):
    before = journal_lines(seat.room_id)
    kind, said = post(client_of(seat), seat, "order", **ORDER | fields)
    assert kind == "invalid"
    assert message in said
    assert journal_lines(seat.room_id) == before


def test_a_refusal_comes_with_its_rule(seat, client_of):
    kind, said = post(client_of(seat), seat, "order", **ORDER | {"price": "3.01"})
    assert kind == "refused"
    assert "3.01" in said
    assert said.endswith("710")


def test_a_retry_is_not_a_second_order(seat, client_of):
    client = client_of(seat)
    kinds = [post(client, seat, "order", **ORDER, client_id=each)[0] for each in "aab"]
    assert kinds == ["done"] * 3
    assert sum(line.startswith("order") for line in journal_lines(seat.room_id)) == 2


def test_a_trainee_trades_as_their_own_member_whatever_the_form_says(seat, join, client_of):
    post(client_of(join(seat, "trainee", "BRK2")), seat, "order", **ORDER)
    assert last_line(seat) == "order ID BRK2 buy 10 C50 1.00"


@pytest.mark.parametrize(
    ("route", "fields", "line"),
    [
        ("quote", {"bid_qty": 5, "bid": "1", "offer_qty": 6, "offer": "1.1"}, "5@1.00 6@1.10"),
        ("quote", {"bid_qty": 5, "offer_qty": 6, "offer": "1.1"}, "quote MM1 C50 - 6@1.10"),
        ("quote", {}, "quote MM1 C50 - -"),
        ("away", {"exchange": "miax", "bid_qty": 5, "bid": "1"}, "away MIAX C50 5@1.00 -"),
        ("change", {"order": "B1", "qty": 3}, "modify b1 qty=3"),
        ("cancel", {"order": "b1"}, "cancel b1"),
        ("state", {"target": "XYZ", "state": "halted"}, "halt XYZ"),
        ("luld", {"option_class": "XYZ", "state": "limit"}, "luld XYZ limit"),
        ("console", {"text": "ROUTER down"}, "router down"),
    ],
)
def test_the_other_controls(make_room, client_of, route, fields, line):
    seat = make_room("setup standard\norder b1 MM1 buy 5 C55 1.00")
    assert post(client_of(seat), seat, route, series="C50", acting="MM1", **fields)[0] == "done"
    assert last_line(seat).endswith(line)


def test_a_quotes_price_needs_a_size(seat, client_of):
    kind, said = post(client_of(seat), seat, "quote", series="C50", acting="MM1", bid="1.00")
    assert (kind, "Bid size" in said) == ("invalid", True)


def test_the_console_suggests_a_word_and_checks_expectations(seat, client_of):
    client = client_of(seat)
    assert "did you mean order" in post(client, seat, "console", text="ordr b1")[1]
    assert "Met" in post(client, seat, "console", text="expect state C50 open")[1]
    assert "Not met" in post(client, seat, "console", text="expect state C50 halted")[1]


@pytest.mark.parametrize("route", ["away", "state", "luld"])
def test_only_an_instructor_moves_the_world(seat, join, client_of, route):
    url = reverse(f"floor:{route}", args=[seat.room_id])
    assert client_of(join(seat, "trainee")).post(url).status_code == 403


def test_the_ticket_offers_only_what_the_rooms_rules_have(make_room, client_of):
    def offered(*before):
        seat = make_room(before=before)
        page = client_of(seat).get(seat.room.get_absolute_url()).text
        return [name for name in ("minqty", "directed") if f'name="{name}"' in page]

    assert offered() == []
    assert offered("protections") == ["minqty"]
    assert offered("directed") == ["directed"]


def test_a_suggested_command_is_set_as_code(make_room, client_of):
    seat = make_room()
    url = reverse("floor:console", args=[seat.room_id])
    answer = client_of(seat).post(url, {"text": "order z1 BRK buy 10 50C 2.25"}).text
    assert "<code>order z1 BRK buy 10 C50 2.25</code>" in answer and "`" not in answer
