"""Reading a lesson's file, and an instructor's own lessons."""

import re
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from hypothesis import given, settings
from hypothesis import strategies as st

from exchange.scenario.grammar import ScenarioError
from tests.course.learner import Learner, words
from webui.course.authoring import STARTER
from webui.course.library import course
from webui.course.parser import read_lesson

HEAD = "lesson T\nsetup standard\nstep One\n"
ASKED = HEAD + "predict Q?\norder b1 BRK buy 1 C50 1.00\n"


@pytest.mark.parametrize(
    ("source", "error"),
    [
        ("setup standard\nstep A\nsay B", "the title is missing"),
        ("lesson T\nsetup standard", "at least one `step`"),
        ("lesson T\nsay early", "line 2: start a `step` first"),
        ("lesson T\nstep A\nsetup standard", "line 3: set the market up before"),
        (HEAD, "line 3: this step says nothing"),
        (HEAD + "say A\nstep One", "line 5: an earlier step has the same heading"),
        (HEAD + "look lader", "line 4: 'lader' is not a panel; did you mean ladder?"),
        (HEAD + "look ladder C99", "line 4: C99 is not a declared"),
        (HEAD + "explain A", "line 4: ask a question first"),
        (ASKED, "line 3: this step's question needs an `answer`"),
        (ASKED + "answer open b1 is 2", "line 6: the engine disagrees: .* is 2, got 1"),
        (ASKED + "answer open b2", "line 6: no order has the id b2"),
        (ASKED + "right A | status b1 filled", "line 6: the engine disagrees"),
        (ASKED + "wrong A | accepted", "line 6: the engine disagrees"),
        (ASKED + "right A | accepted\nright B | fills b1 none", "line 7: only one choice"),
        (ASKED + "right A", "line 6: give the words, then"),
        (ASKED + "goal A | accepted", "line 6: a task has `goal`s"),
        (ASKED + "answer open b1\ncancel b1", "line 7: the question has been marked"),
        (ASKED + "say late", "line 6: this comes before the question"),
        (HEAD + "task T\nhalt XYZ", "line 5: the trainee, as BRK, could not send this"),
        (HEAD + "task T\ngoal G | accepted", "line 3: this step's task needs a model solution"),
        (HEAD + "say A\n" * 1000, "at most 1,000 lines"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_fault_is_named_at_its_line(source, error):
    with pytest.raises(ScenarioError, match=error):
        read_lesson(source)


@settings(max_examples=150, deadline=None)
@given(st.data())
def test_any_jumble_of_lines_is_a_lesson_or_an_error(data):
    lines = data.draw(st.sampled_from(list(course().values()))).source.splitlines()
    for _ in range(data.draw(st.integers(1, 3))):
        place = data.draw(st.integers(0, len(lines) - 1))
        lines[place] = data.draw(st.sampled_from(lines) | st.text(max_size=20))
    try:
        lesson = read_lesson("\n".join(lines))
    except ScenarioError as error:
        assert error.line or "title" in error.cause
    else:
        assert all(step.question.right or step.question.claims for step in lesson.questions)


def test_the_manuals_example_is_a_lesson():
    manual = (Path(__file__).parents[2] / "docs/teaching.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"```\n(lesson .*?)```", manual, re.DOTALL)
    assert [step.question.kind for step in read_lesson(example).questions] == [
        "predict",
        "predict",
        "task",
    ]


def test_an_uploaded_lesson_reaches_the_class_and_nobody_else(make_room, join, client_of):
    instructor = make_room()
    saved_by_notepad = STARTER.replace("go first", "<i>go</i> first").replace("\n", "\r\n")
    upload = SimpleUploadedFile("mine.scn", saved_by_notepad.encode("utf-16"))
    edit = client_of(instructor).post("/lessons/write/", {"upload": upload}).url
    key = instructor.user.lessons.get().key
    assert "How many does MM1 sell? 3" in words(client_of(instructor).get(edit).text)

    trainee = client_of(join(instructor))
    assert "Customers &lt;i&gt;go&lt;/i&gt; first" in trainee.get("/lessons/").text
    learner = Learner(trainee, key).go_to("Who gets what?")
    assert "<i>" not in learner.card
    assert "✓ Right: 3" in learner.move("answer", "3")
    assert trainee.post(edit, {"source": STARTER}).status_code == 403

    elsewhere = make_room()
    assert client_of(join(elsewhere)).post(f"/lessons/{key}/start/").status_code == 404
    assert client_of(elsewhere).post(f"{edit}delete/").status_code == 404
    client_of(instructor).post(f"{edit}delete/")
    assert trainee.get(f"/lessons/{key}/").status_code == 404


def test_a_faulty_upload_is_not_saved_and_comes_back_in_the_editor(make_room, client_of):
    instructor = make_room()
    upload = SimpleUploadedFile("mine.scn", STARTER.replace("is 3", "is 8").encode())
    page = client_of(instructor).post("/lessons/write/", {"upload": upload}).text
    assert "Line 14: the engine disagrees" in page
    assert "answer filled MM1:C50 is 8" in page
    assert not instructor.user.lessons.exists()


def test_an_edit_leaves_a_trainee_in_mid_lesson_alone(make_room, join, client_of):
    instructor = make_room()
    edit = client_of(instructor).post("/lessons/write/", {"source": STARTER}).url
    trainee, key = client_of(join(instructor)), instructor.user.lessons.get().key
    learner = Learner(trainee, key)
    client_of(instructor).post(edit, {"source": HEAD + "say Shorter."})
    assert "Who gets what?" in learner.move("next")
    assert "Shorter." in Learner(trainee, key).text
