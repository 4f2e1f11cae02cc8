"""The Operations screen's forms and panels, against a real worker."""

import re

import pytest
from django.urls import reverse

from tests.floor.reading import table_rows, words
from webui.operations.sections import SECTIONS
from webui.runtime.panels import PANELS
from webui.runtime.web.client import configure, submit

TRADED = """
setup standard
quote PMM C50 10@1.00 10@1.10
order b1 BRK buy 4 C50 1.10
"""
ROUTED = """
setup standard
set all route-latency 2s
away CBOE C50 10@0.95 30@1.05
order b1 BRK buy 10 C50 1.05 noflash
order b2 BRK2 buy 5 C55 0.20
"""


@pytest.fixture
def send(client_of):
    def post(seat, action, **fields):
        url = reverse(f"operations:{action}", args=[seat.room_id])
        text = client_of(seat).post(url, fields).text
        return re.search(r'data-outcome="(\w+)"', text)[1], words(text)

    return post


@pytest.fixture
def page(client_of):
    def get(seat, section):
        response = client_of(seat).get(reverse("operations:section", args=[seat.room_id, section]))
        assert response.status_code == 200
        return response.text

    return get


def holds(seat, *expectations):
    checks = submit(seat, "\n".join(f"expect {each}" for each in expectations)).checks
    assert [check.failure for check in checks if check.failure] == []
    return len(checks) == len(expectations)


def test_a_halt_is_recorded_with_its_duration(make_room, send, draw):
    seat = make_room(TRADED)
    assert send(seat, "state", target="XYZ", state="halted")[0] == "done"
    assert "Halts in force: 1" in draw(seat, "office-attention")
    send(seat, "wait", by="90.5s")
    send(seat, "state", target="XYZ", state="open")
    assert table_rows(draw(seat, "office-halts")) == [
        ["XYZ", "5", "09:30:00.000", "09:31:30.500 reopened", "0:01:30.500", "1", "0"]
    ]


def test_a_new_day_closes_the_market_and_an_old_one_is_refused(make_room, send):
    seat = make_room(TRADED)
    assert send(seat, "date", date="30 Nov 2026")[0] == "refused"
    assert send(seat, "date", date="2 Dec 2026")[0] == "done"
    assert holds(seat, "state C50 closed")


def test_the_stock_is_judged_against_the_bands_in_force(make_room, send):
    seat, stock = make_room(), {"option_class": "XYZ", "bid": "47.40"}
    assert "both bands" in send(seat, "stock", **stock, offer="47.60", lower="47.50")[1]
    send(seat, "stock", **stock, offer="47.60", lower="47.50", upper="52.50")
    assert holds(seat, "state XYZ straddle")
    send(seat, "stock", **stock, offer="$47.50")
    assert holds(seat, "state XYZ limit")
    send(seat, "luld", option_class="XYZ", state="normal")
    assert holds(seat, "state XYZ normal")


def test_the_router_and_its_continuity_test(make_room, send, draw):
    seat = make_room()
    send(seat, "router", router="down")
    send(seat, "latency", latency="3s")
    send(seat, "router-test", date="2025-06-30")
    shown = words(draw(seat, "office-router"))
    assert all(part in shown for part in ("NES Down", "after 3s", "Overdue", "by 2026-06-30"))
    send(seat, "router-test", date="")
    assert holds(seat, "router-test current")


def test_each_room_offers_only_what_its_rules_have(make_room, page, draw, send):
    now, before = make_room(ROUTED), make_room(ROUTED, before=["routing"])
    assert "Assume a side" in page(now, "incidents")
    assert "Assume a side" not in page(before, "incidents")
    assert "Release" not in draw(now, "office-routes")
    assert "Release b1" in draw(before, "office-routes")
    assert "HANDLER" not in draw(now, "office-claimants")
    assert "HANDLER" in draw(before, "office-claimants")

    assert send(before, "release", order="b1")[0] == "done"
    assert "No order waits" in draw(before, "office-routes")
    send(before, "wait", by="2s")
    send(before, "broker-fill", position="E1", price="1.07")
    assert holds(before, "error E1 buy 10@1.05 liquidated gain=20")


def test_the_buttons_follow_what_the_rule_allows(make_room, send, draw):
    def buttons():
        return re.findall(r'"decision": "([\w-]+)"', draw(seat, "office-incidents"))

    seat = make_room(ROUTED)
    assert "open one first" in send(seat, "orders", incident="", cancel="b1")[1]
    send(seat, "open", origin="away")
    assert buttons() == ["close"]
    send(seat, "orders", incident="I1", cancel="b1")
    assert buttons() == []
    send(seat, "wait", by="2s")
    assert buttons() == ["liquidate"]
    send(seat, "orders", incident="I1", affects="b2")
    assert buttons() == ["assign", "no-information", "no-time"]
    send(seat, "decide", incident="I1", decision="assign")
    assert holds(seat, "position BRK C50 10", "status b2 resting 5")


def test_cancelling_all_takes_only_what_the_filters_match(make_room, send):
    many = "".join(f"order {'x' * 37}{n} BRK2 buy 1 C60 0.10\n" for n in range(120))
    seat = make_room(ROUTED + many + "incident open I1 exchange")
    outcome = send(seat, "orders", incident="I1", cancel_all="on", whose="BRK2", where="XYZ")
    assert "121 orders were cancelled" in outcome[1]
    assert holds(seat, "status b1 routed 10", "bbo C60 - -")


def test_a_side_is_assumed_only_without_clearing_instructions(make_room, send):
    seat = make_room(TRADED + "incident open I1 exchange")
    assert "1904(b)(1)" in send(seat, "assume", incident="I1", seller="1")[1]
    assert "1904(b)(2)" in send(seat, "transfer", trade="1", member="BRK")[1]
    send(seat, "assume", incident="I1", seller="1", no_clearing="on")
    assert holds(seat, "position NES C50 -4", "position PMM C50 0")


def test_members_nullify_a_trade_without_learning_each_others_names(make_room, join, send, draw):
    seat = make_room(TRADED)
    configure(seat.room, xray=False)
    buyer, seller, other = (join(seat, "trainee", name) for name in ("BRK", "PMM", "MM1"))
    assert "Only an instructor" in send(buyer, "nullify", trade="1", member="PMM")[1]
    send(buyer, "nullify", trade="1")
    asked = draw(seller, "office-nullifications")
    assert "Agree for PMM" in asked
    assert "BRK" not in asked + draw(seller, "office-trades")
    assert "Trade 1" not in draw(other, "office-nullifications")
    send(seller, "nullify", trade="1")
    assert table_rows(draw(other, "office-nullifications")) == [
        ["1", "4 C50 at 1.10", "09:30:00.000"]
    ]


def test_claims_show_their_working(make_room, join, send, draw):
    seat = make_room(TRADED + "incident open I1 exchange\nincident open I2 away")
    assert words(draw(seat, "office-malfunctions")) == "I1"
    send(join(seat, "trainee", "BRK"), "claim", incident="I1", amount="$100,000.00")
    send(seat, "claim", member="PMM", incident="I1", amount="400000")
    assert table_rows(draw(seat, "office-claims"))[1][:5] == [
        *("K1 BRK", "I1", "$100,000.00", "× $250,000.00 ÷ $500,000.00", "$50,000.00")
    ]
    send(seat, "deny", claim="K2")
    assert holds(seat, "award K1 100000")


def test_the_quoting_report_and_its_review(make_room, send, draw):
    seat = make_room(TRADED + "wait 60s\nluld XYZ limit\nwait 12s")
    assert table_rows(draw(seat, "office-quoting"))[0] == [
        *("PMM PMM", "XYZ", "0:01:00", "0:05:00", "0:01:00", "", "20%", "90%", "Short")
    ]
    send(seat, "review")
    assert "60 of 300 seconds" in draw(seat, "office-violations", options={"office-member": "PMM"})


def test_market_makers_that_never_quoted_are_set_apart(make_room, draw):
    seat = make_room("setup standard\nquote MM2 C50 5@1.00 5@1.10\nwait 60s")
    used, heading, *unused = table_rows(draw(seat, "office-quoting"))
    assert (used[0], used[-1]) == ("MM2 CMM", "Short")
    assert heading[0].startswith("Not in use")
    assert unused[0][0] == "PMM PMM" and "Short" not in [row[-1] for row in unused]


def test_a_new_class_gets_series_and_a_market_maker(make_room, send):
    seat = make_room()
    send(seat, "class", name="abc", category="non-penny")
    series = {"option_class": "ABC", "expiry": "2027-03-19", "rights": "both", "opened": "on"}
    assert "and 3 more" in send(seat, "series", **series, strikes="20, 22.5")[1]
    assert "listed already" in send(seat, "series", **series, strikes="20")[1]
    applicant = {"name": "F1", "role": "pmm", "exchange_owns": "5%"}
    assert "at least one class" in send(seat, "admit", **applicant)[1]
    assert "312(a)" in send(seat, "admit", **applicant, classes=["ABC"])[1]
    assert send(seat, "admit", **applicant, classes=["ABC"], sec_approved="on")[0] == "done"
    submit(seat, "quote F1 ABC-19MAR27-22_5P 1@1.00 1@1.10")
    assert holds(seat, "state ABC-19MAR27-22_5P open", "bbo ABC-19MAR27-22_5P 1@1.00 1@1.10")


@pytest.mark.parametrize("role", ["trainee", "observer"])
def test_without_xray_nothing_of_another_member_shows(make_room, join, draw, page, role):
    seat = make_room(
        ROUTED + "quote MM1 P50 1@0.10 1@6.00\norder s1 BRK sell 1 P50 0.10\nnullify 1 BRK\n"
        "incident open I1 exchange\nincident cancel I1 b1 b2\nwait 2s\nclaim BRK I1 777\n"
        "order b3 BRK buy 1 C50 1.05 noflash\nhalt XYZ"
    )
    viewer = join(seat, role, "MM3" if role == "trainee" else "")
    panels = [
        name for name, panel in PANELS.items() if "office-" in name and panel.role != "instructor"
    ]
    secrets = r"\b(BRK2?|MM1|b[123]|E1|K1|777)\b"
    assert len(set(re.findall(secrets, " ".join(draw(viewer, name) for name in panels)))) == 9
    configure(seat.room, xray=False)
    viewer.refresh_from_db()
    assert not re.findall(secrets, " ".join(draw(viewer, name) for name in panels))

    pages = " ".join(page(viewer, section) for section in SECTIONS)
    assert set(re.findall(r'data-panel="([\w-]+)"', pages)) <= set(panels)
    forms = set(re.findall(r"/send/([\w-]+)/", pages))
    assert forms == ({"nullify", "transfer", "claim"} if role == "trainee" else set())
