import csv
import io
from decimal import Decimal

import pytest

from exchange.scenario.runner import run
from webui.base.spreadsheets import Timestamp, as_csv
from webui.runtime.web.client import configure, submit
from webui.workbench.tables import TABLES

SCRIPT = """
setup standard
quote MM1 C50 10@1.00 30@1.10
order secret BRK2 sell 777 C50 1.15 show=5
order -cmd BRK buy 4 C50 1.10 customer gtc
halt C55
wait 1500ms
open C55
set P50 route-latency 1s
away CBOE P50 - 5@2.00
order late BRK2 buy 5 P50 2.00 noflash
incident open I1 router
incident cancel I1 late
wait 1s
"""


@pytest.fixture
def seat(make_room):
    return make_room(SCRIPT, name='Odd "room"/é')


@pytest.fixture
def get(seat, client_of):
    return lambda path, who=seat: client_of(who).get(f"/rooms/{seat.room_id}/bench/{path}")


def rows(response):
    return list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))


def picked(row, columns):
    return " ".join(str(row[column]) for column in columns.split())


def test_a_room_downloads_as_a_scenario_that_passes(get):
    response = get("record/")
    assert response["Content-Disposition"] == 'attachment; filename="odd-roome.scn"'
    assert "expect fills -cmd 4@1.10" in response.text and "default " not in response.text
    assert not run(response.text).failures


def test_a_recording_can_stop_at_a_command(seat, get):
    at = submit(seat, "halt P55").seq
    submit(seat, "open P55")
    assert "expect state P55 halted" in get(f"record/?at={at}").text
    too_far = get(f"record/?at={at + 2}")
    assert too_far.status_code == 400 and f"the last is {at + 1}" in too_far.text


def test_reduce_opens_what_is_left_in_the_editor(get):
    assert get("reduce/?order=-CMD").context["draft"].text.splitlines()[1:4] == [
        "setup standard",
        "quote MM1 C50 10@1.00 30@1.10",
        "order -cmd BRK buy 4 C50 1.10 customer gtc",
    ]
    unknown = get("reduce/?order=nobody")
    assert "no order has the id nobody" in unknown.text and 'value="nobody"' in unknown.text


def test_the_tables(get):
    (trade,) = rows(get("trades.csv"))
    assert picked(trade, "time qty price buyer buy_order seller taker_side rule nullified") == (
        "09:30:00.000 4 1.10 BRK '-cmd MM1 buy 713.01(a) no"
    )
    secret, filled, late = get("orders.json").json()
    assert picked(filled, "id flags status filled average_price") == "-cmd gtc filled 4 1.1000"
    assert (secret["open"], late["open"], late["cancelled"]) == (777, 0, 5)
    (halt,) = rows(get("halts.csv"))
    assert picked(halt, "instrument start_time end_time duration_ms") == (
        "C55 09:30:00.000 09:30:01.500 1500"
    )
    (error,) = get("error-positions.json").json()
    assert picked(error, "account side qty price member incident") == "NES buy 5 2.00 BRK2 I1"
    (allocation,) = (row for row in rows(get("events.csv")) if row["allocation"])
    assert "gets 4" in allocation["allocation"] and "1.10" in allocation["explanation"]
    assert get("secrets.csv").status_code == get("trades.xml").status_code == 404


def test_dates_are_bare_and_milliseconds_have_a_column(get):
    for table in ("trades", "orders", "events", "error-positions"):
        first = rows(get(f"{table}.csv"))[0]
        assert first["date"] == "2026-12-01"
        hours, minutes, seconds = first["time"].split(":")
        assert int(first["time_ms"]) == (int(hours) * 60 + int(minutes)) * 60_000 + int(
            seconds.replace(".", "")
        )
    (halt,) = rows(get("halts.csv"))
    assert picked(halt, "end_date start_time_ms end_time_ms") == "2026-12-01 34200000 34201500"


def test_text_stays_text_in_a_spreadsheet():
    formulas = ["=1+1", "+1", "-x", "@SUM(A1)", "\tx", "\nx", " =1", "#N/A", "'quoted"]
    numbers = ["007", "12", "20270115000000123", "1e5", "713.10", "5%", "$5", "(5)", "1,000"]
    dates = ["1-2", "2026-12-01", "jan-15", "15jan27", "dec1", "1st May", "12:30", "5pm"]
    risky = [*formulas, *numbers, *dates, "true", "FALSE"]
    plain = ["b1", "e5", "T1", "50P", "May", "713(e)", "XYZ-JAN50C", "10 trade at 1.05, by 713"]
    others = [Decimal("-0.20"), -3, Timestamp("2026-12-01"), Timestamp("09:30:00.150")]
    (_, row) = csv.reader(io.StringIO(as_csv(["a"], [[*risky, *plain, *others]])))
    assert row == [*(f"'{text}" for text in risky), *plain, *map(str, others)]


def test_without_xray_the_tables_hold_the_member_view_and_nothing_is_recorded(seat, get, join):
    trainee, observer = join(seat, "trainee", "BRK"), join(seat, "observer")
    configure(seat.room, xray=False)
    paths = ["", *(f"{table}.{suffix}" for table in TABLES for suffix in ("csv", "json"))]
    for who, shown in ((seat, True), (trainee, False), (observer, False)):
        text = "".join(get(path, who).text for path in paths)
        assert [name in text for name in ("BRK2", "MM1", "secret", ",777,")] == [shown] * 4
    assert picked(rows(get("trades.csv", trainee))[0], "qty buyer seller") == "4 BRK "
    assert picked(rows(get("trades.csv", observer))[0], "qty buyer seller") == "4  "
    for path in ("record/", "reduce/?order=secret", "coverage/"):
        assert get(path, trainee).status_code == 403


def test_coverage_links_each_rule_to_where_it_was_first_cited(seat, get):
    def places():
        topics = get("coverage/").context["coverage"].topics
        return {rule.rule: rule.place for topic in topics for rule in topic.rules}

    assert places()["710"] is None and places()["713.01(a)"]
    seq = submit(seat, "order x BRK buy 1 C60 3.01").seq
    assert places()["710"].url.endswith(f"?at={seq}")


def test_the_console_completes_from_the_room_as_the_seat_sees_it(seat, join, client_of):
    trainee = join(seat, "trainee", "BRK")
    configure(seat.room, xray=False)
    url = f"/rooms/{seat.room_id}/complete/?text=cancel+s"
    assert client_of(seat).get(url).json()["options"] == ["secret"]
    assert client_of(trainee).get(url).json()["options"] == []
    assert "did you mean wait" in client_of(None).get("/scenarios/help/?topic=wiat").json()["error"]
