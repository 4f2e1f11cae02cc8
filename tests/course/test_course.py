"""The shipped lessons."""

import re

import pytest

from exchange.bots import SITUATIONS
from exchange.model.catalogue import RULES, TOPICS
from exchange.model.commands import SetRules
from exchange.model.terms import FILINGS
from exchange.scenario.expectations import cites
from exchange.scenario.words.lessons import PANELS
from tests.course.learner import Learner, words
from webui.classroom.lesson_plan import LESSON_OF
from webui.commands import scenario
from webui.course.library import FOLDER, course
from webui.course.progress import progress_summaries
from webui.course.prose import plain


def test_the_scenario_command_runs_them_all(capsys):
    assert scenario.main([str(FOLDER)]) == 0
    assert capsys.readouterr().out.splitlines()[-1] == f"{len(course())} passed, 0 failed"
    assert len(course()) >= 20


def test_the_scenario_command_notices_a_wrong_answer(tmp_path, capsys):
    drifted = tmp_path / "drifted.scn"
    drifted.write_text(course()["first-trade"].source.replace("is 16", "is 37"), "utf-8")
    assert scenario.main([str(drifted)]) == 1
    assert "is 37, got 16" in capsys.readouterr().out


@pytest.mark.parametrize("key", course())
def test_it_plays_to_its_end(key, client_of):
    lesson, learner = course()[key], Learner(client_of(None), key)
    for step in lesson.steps:
        assert step.heading in learner.text
        if question := step.question:
            assert not learner.seat.room.preview
            held_back = [plain(each.text.partition("[")[0]) for each in question.explanation]
            assert not any(len(each) > 30 and each in learner.text for each in held_back)
            marked = learner.answer_rightly()
            assert ("✓ Done." if question.kind == "task" else "✓ Right:") in marked
            assert all(each.strip() in marked for each in held_back)
        learner.move("next")
    count = len(lesson.questions)
    assert f"you had {count} of {count} right" in learner.text
    assert (
        progress_summaries([learner.seat.user_id])[learner.seat.user_id, key].status == "finished"
    )


@pytest.mark.parametrize("key", course())
def test_it_states_its_answers_and_explains_them(key):
    lesson = course()[key]
    assert lesson.unit and lesson.about and len(lesson.questions) >= 3
    assert set(re.findall(r"\[(?:see )?([^\] ]+)\]", lesson.source)) <= set(RULES)
    for step in lesson.steps:
        assert step.look, step.heading
        if question := step.question:
            assert question.explanation, step.heading
            assert not question.task or question.hints, step.heading
            assert not question.answer or question.answer.stated, step.heading


def test_together_they_cover_every_topic_and_filing():
    cited = {rule for lesson in course().values() for rule in lesson.cited}
    for topic, rules in TOPICS.items():
        assert sum(rule.id in cited for rule in rules) >= 3, topic
    # One rule that each filing brought or ended, in a room that has it.
    for rule in ("1904(b)", "714(b)(1)(ii)", "723(b)(1)", "811(e)", "O3.7(k)(4)(vi)"):
        assert any(cites(each, rule) for each in cited), rule
    rules = [x for lesson in course().values() for x in lesson.set_up if isinstance(x, SetRules)]
    assert {min(each.before, key=FILINGS.index) for each in rules} == set(FILINGS)


def test_every_panel_that_a_step_can_name_is_on_the_floor(client_of):
    page = Learner(client_of(None), "before-the-atr").page
    assert [name for name in PANELS if f'data-spot="{name}"' not in page] == []


def test_every_control_that_a_hint_names_is_on_the_floor(client_of, draw):
    hints = [
        hint for each in course().values() for s in each.questions for hint in s.question.hints
    ]
    named = {label for hint in hints for label in re.findall("“(.+?)”", hint)}
    # The page has the tickets, and the panels of an order and of a held one have the rest.
    learner = Learner(client_of(None), "directed-orders").go_to("Let it go")
    learner.send("order own MM1 buy 1 C50 0.50")
    floor = words(learner.page + draw(learner.seat, "orders") + draw(learner.seat, "inbox"))
    assert len(named) > 5
    assert [label for label in named if label not in floor] == []


def test_each_staged_situation_leads_to_a_lesson():
    assert set(LESSON_OF) == set(SITUATIONS)
    assert set(LESSON_OF.values()) <= set(course())


def test_the_list_leads_a_newcomer_to_the_first_lesson_and_then_on(client_of):
    client = client_of(None)
    assert "Begin here 1. Reading a book" in words(client.get("/lessons/").text)
    Learner(client, "first-trade").go_to("The rest waits")
    listed = words(client.get("/lessons/").text)
    assert "Up next 2. Your first trade" in listed
    assert "Your first trade Step 3 of 6" in listed
