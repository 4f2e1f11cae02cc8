"""A path's assessment, and its record."""

import csv
import io
import re
from random import Random

import pytest

from tests.course.learner import words
from webui.course import assessment, paths
from webui.course.library import course
from webui.course.models import Sitting
from webui.course.parser import read_lesson
from webui.rooms.models import Room


def typed(item, *, rightly):
    key = item.key
    if key.options:
        answer = (key.options.index(key.right) + (not rightly)) % len(key.options)
    else:
        answer = key.right if rightly else 987
    return {"answer": answer, "rule": next(iter(key.rules), "")}


def sit(client, misses, path="support"):
    address = client.post(f"/paths/{path}/assessment/", {"name": "Ada"}).url
    paper = assessment.paper_of(Sitting.objects.get(pk=address.split("/")[2]))
    for number, item in enumerate(paper, 1):
        client.post(address, {"number": number, **typed(item, rightly=number > misses)})
    return address


@pytest.mark.parametrize("path", paths.PATHS)
def test_a_paper_is_mixed_and_fresh(path):
    one, other = (assessment.make_paper(paths.PATHS[path], Random(seed)) for seed in (1, 2))
    assert len(one) == 20 and len({item.topic for item in one}) >= 4
    assert len({(x.words, x.prompt, x.books) for x in (*one, *other)}) > 30


def test_no_paper_has_a_task_an_assumption_or_a_lessons_own_numbers(sample, monkeypatch):
    source = sample.source.replace("10..90 by 10", "10..90").replace("hide feed", "")
    lesson = read_lesson(source.replace("vary 3.01 | 3.05", "vary 3.01 | 3.05\nunscored So."))
    monkeypatch.setattr(paths.Path, "lessons", {"sample": lesson})
    monkeypatch.setattr(paths.Path, "generators", {})
    for item in assessment.make_paper(paths.PATHS["testing"], Random(0)):
        size = int(re.fullmatch(r"A buyer takes (\d+)\. .*", item.prompt)[1])
        assert size != 60 and item.key.right == str(-(-size * 7 // 10))


TAUGHT = """lesson Increments
setup standard
step Earlier
order e1 BRK buy 1 P55 3.01
order e2 BRK buy 77 C55 0.40
say Two bids were sent.
step Asked
order r1 BRK buy 1 P55 3.02
order r2 BRK buy 66 C50 1.00
principle From 3.00 up, prices move by five cents [710].
say XYZ is a penny class.
assumption Nothing else is checked.
predict A bid for 10 arrives at 3.03. How many rest?
order b1 BRK buy 10 P55 3.03
answer open b1 is 0
vary 10 to 11..60
"""


def test_a_paper_gives_the_facts_and_neither_the_rule_nor_an_earlier_reason(monkeypatch):
    lesson = read_lesson(TAUGHT)
    assert len(lesson.steps[1].words) == 3
    monkeypatch.setattr(paths.Path, "lessons", {"increments": lesson})
    monkeypatch.setattr(paths.Path, "generators", {})
    monkeypatch.setattr(assessment, "QUESTIONS", 2)
    for item in assessment.make_paper(paths.PATHS["testing"], Random(0)):
        assert item.words == ("XYZ is a penny class.",)
        so_far = " ".join(item.happened)
        assert "66" in so_far and not re.search(r"3\.0[12]|77|reject", so_far)


def test_no_fact_that_a_paper_can_show_cites_a_rule():
    facts = [
        paragraph.text
        for lesson in course().values()
        for step in lesson.questions
        if step.varies and not (step.question.task or step.question.unscored)
        for paragraph in step.words
        if not paragraph.teaches
    ]
    assert facts and [text for text in facts if "[" in text] == []


def test_the_page_is_the_same_whatever_the_answer_and_there_is_no_room(client_of):
    client = client_of(None)
    address = client.post("/paths/support/assessment/").url
    sitting = Sitting.objects.get(pk=address.split("/")[2])
    assert not Room.objects.filter(owner=sitting.user).exists()

    def page():
        return re.sub(r"\w{64}", "", client.get(address).text)

    for number, item in enumerate(assessment.paper_of(sitting), 1):
        shown = page()
        sitting.paper[number - 1]["key"] |= {"right": "changed", "rules": item.key.rules and ["x"]}
        sitting.paper[number - 1]["key"]["rules"] = list(sitting.paper[number - 1]["key"]["rules"])
        sitting.save(update_fields=["paper"])
        assert page() == shown and "Show me" not in shown
        client.post(address, {"number": number, **typed(item, rightly=True)})
    assert "changed" not in page()


def test_an_answer_is_final_and_leaving_brings_the_same_paper(client_of):
    client = client_of(None)
    address = client.post("/paths/support/assessment/").url
    first = assessment.paper_of(Sitting.objects.get(pk=address.split("/")[2]))[0]
    assert "Question 1 of 20" in client.post(address, {"number": 1, "answer": ""}).text
    for number, rightly in ((1, False), (1, True), (3, True)):
        client.post(address, {"number": number, **typed(first, rightly=rightly)})
    assert client.post("/paths/support/assessment/").url == address
    sitting = Sitting.objects.get(pk=address.split("/")[2])
    assert (sitting.answered, sitting.score) == (1, 0)


def test_the_pass_mark_the_record_and_who_sees_it(instructor, make_room, join, client_of):
    seat = join(instructor)
    trainee, teacher = client_of(seat), client_of(instructor)
    failed, passed = sit(trainee, misses=5), sit(trainee, misses=4)
    assert "Not passed: Member support, with 15 of 20" in words(trainee.get(failed).text)
    assert "✓ Passed: Member support, with 16 of 20" in words(teacher.get(passed).text)
    assert "Member support ✓ Passed" in words(trainee.get("/lessons/").text)
    desk = f"/rooms/{instructor.room_id}/class/"
    for other in (join(instructor), make_room()):
        assert client_of(other).get(passed).status_code == 404
    assert trainee.get(f"{desk}assessments.csv").status_code == 403

    text = teacher.get(f"{desk}assessments.csv").content.decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text)))
    assert [(x["name"], x["attempt"], x["result"], x["score"]) for x in rows] == [
        (seat.name, "1", "not passed", "15"),
        (seat.name, "2", "passed", "16"),
    ]
    text = teacher.get(f"{desk}weak-topics.csv").content.decode("utf-8-sig")
    assert sum(int(x["missed_in_assessments"]) for x in csv.DictReader(io.StringIO(text))) == 9


def test_it_cannot_be_taken_over_and_over_in_one_day(client_of, monkeypatch):
    monkeypatch.setattr(assessment, "SITTINGS_A_DAY", 1)
    client = client_of(None)
    sit(client, misses=20)
    assert "in 24 hours" in client.post("/paths/support/assessment/").text
