"""The instructor's table, and its download."""

import csv
import io
import re

from tests.course.learner import Learner, words


def test_the_table_the_misses_and_the_download(make_room, join, client_of):
    instructor = make_room()
    first, second, third = (join(instructor) for _ in range(3))
    third.name = "=1+1"
    third.save()
    for seat in (first, second, join(make_room())):
        learner = Learner(client_of(seat), "pmm-entitlement")
        learner.move("answer", "13")
        learner.move("next")
    learner = Learner(client_of(first), "pmm-entitlement")
    while learner.step:
        learner.answer_rightly()
        learner.move("next")
    Learner(client_of(second), "drill-atr").move("show")

    desk = f"/rooms/{instructor.room_id}/class/"
    page = client_of(instructor).get(f"{desk}progress/").text
    assert re.search(r">\s*4/5\s*<", page) and "step 2 of 5" in page
    misses = words(page.partition('id="missed"')[2])
    assert "How many does the PMM sell? 2 of 2 13 30" in misses
    assert misses.index("One other") < misses.index("ATR drill")
    assert "The PMM’s entitlement, finished" in client_of(instructor).get(desk).text

    text = client_of(instructor).get(f"{desk}progress.csv").content.decode("utf-8-sig")
    rows = {(row["name"], row["lesson"]): row for row in csv.DictReader(io.StringIO(text))}
    wanted = ("status", "step", "answered", "right_first_time")
    begun = {key: [row[x] for x in wanted] for key, row in rows.items() if row["last_active_utc"]}
    assert begun == {
        ("Trainee 1", "pmm-entitlement"): ["finished", "5", "5", "4"],
        ("Trainee 2", "pmm-entitlement"): ["in progress", "2", "1", "0"],
        ("Trainee 2", "drill-atr"): ["practised", "", "1", "0"],
    }
    assert rows["'=1+1", "halts"]["status"] == "not started"
