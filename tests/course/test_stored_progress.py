"""Lessons and progress that version 1.0 stored."""

import re

from tests.course.learner import words
from tests.runtime.test_stored_room import come_back, restore
from webui.course.migrations._released_steps import STEPS

TEACHER = "75fec4079636e92a-cbdcf3bf97d9e18d61cef8a6"
TRAINEE = "48fbbf21e24295c2-9eb2a63ba995ad3057fdac94"


def test_progress_keeps_its_step_and_a_contradicted_lesson_says_so(
    tmp_path, start_server, monkeypatch
):
    restore("stored_corrections.sql", tmp_path)
    monkeypatch.setenv("SECRET_KEY", "only-for-the-stored-class")
    url = start_server().url
    teacher, trainee = come_back(url, TEACHER), come_back(url, TRAINEE)

    # The lesson has since gained a step before this one.
    left_at = STEPS["reading-a-book"][1]
    assert "Reading a book Step 3 of" in words(trainee.request("/lessons/").text)
    assert left_at in trainee.request("/rooms/7hkh46wwct/").text
    turn = re.search(r'name="turn" value="(\d+)"', trainee.request("/rooms/7hkh46wwct/").text)[1]
    card = trainee.request("/rooms/7hkh46wwct/lesson/", {"move": "next", "turn": turn}).text
    assert STEPS["reading-a-book"][2] in card

    for visitor, path in (
        (teacher, "/lessons/write/1/"),
        (teacher, "/lessons/own-1/"),
        (teacher, "/rooms/97xvwjqh7m/"),
        (trainee, "/rooms/jgxpqqq7w7/"),
    ):
        assert re.search(r"line 1\d: the engine disagrees", visitor.request(path).text), path
    assert "lesson Who may start a Block" in teacher.request("/lessons/own-1/file/").text
    assert "Who may start a Block" in teacher.request("/rooms/4vc3qnkwnt/class/progress/").text
    assert "Who may start a Block" in trainee.request("/lessons/").text
