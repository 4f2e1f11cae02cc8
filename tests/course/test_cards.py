"""What the shipped lessons' cards advise after a miss, and offer after an answer."""

import pytest

from exchange.model.commands import Respond
from tests.course.learner import Learner
from webui.course import aftermath
from webui.course.library import course
from webui.course.marking import Marking

CORRECT, UNDO = "Correct it on the floor", "Press “Undo”"


@pytest.mark.parametrize(
    ("key", "heading", "sent", "advice"),
    [
        ("risk-counters", "Let it back in", "reenter MM2\nreenter MM1", UNDO),
        ("stock-halt", "Only what is needed", "halt C55\nopen C55\nhalt C60", UNDO),
        ("halts", "Second thoughts", "cancel b1", UNDO),
        ("halts", "Second thoughts", "modify b1 qty=5", CORRECT),
    ],
)
def test_the_advice_after_a_miss_can_be_followed(instructor, client_of, key, heading, sent, advice):
    learner = Learner(client_of(instructor), key).go_to(heading)
    learner.send(sent)
    card = learner.move("answer")
    assert [each for each in (CORRECT, UNDO) for _ in range(card.count(each))] == [advice]


def followed(lesson, number):
    return aftermath.of(lesson, number, Marking(right=True)).order


@pytest.mark.parametrize(
    ("key", "step", "order"),
    [("spread-protections", 6, "c3"), ("strategy-auctions", 6, "p5"), ("pim", 2, "p2.contra")],
)
def test_the_walkthrough_follows_the_order_asked_about(key, step, order):
    assert followed(course()[key], step - 1) == order


def test_a_prediction_follows_a_response_only_if_it_asks_about_it():
    for lesson in course().values():
        for number, step in enumerate(lesson.steps):
            if (question := step.question) and question.kind == "predict":
                responses = {each.id for each in question.commands if isinstance(each, Respond)}
                responses -= {question.answer and question.answer.subject}
                responses -= {question.drag and question.drag.order}
                assert not responses or followed(lesson, number) not in responses, step.heading
