"""Marking and the slider have a budget of work, and the lesson goes on past it."""

from webui import limits
from webui.course.models import Attempt


def test_an_attempt_past_the_budget_is_not_marked_and_can_be_checked_again(take, monkeypatch):
    learner = take("Bid")
    learner.send("order mine BRK buy 5 C50 1.03 customer")
    with monkeypatch.context() as patch:
        patch.setattr(limits, "MARKING_STEPS", 10)
        assert "10 steps (MARKING_STEPS). Press “Undo”" in learner.move("answer")
    attempts = Attempt.objects.filter(user=learner.seat.user, question=learner.step.id)
    assert not attempts
    learner.move("answer")
    assert attempts.get().right


def test_a_picture_past_the_budget_is_left_out_and_the_slider_says_why(take, monkeypatch):
    learner = take()
    monkeypatch.setattr(limits, "MARKING_STEPS", 10)
    card = learner.move("answer", "42")
    assert "Seven tenths" in card and "Before and after" not in card
    dragged = learner.client.get(f"{learner.floor}lesson/what-if/?value=20")
    assert (dragged.status_code, "(MARKING_STEPS)" in dragged.text) == (429, True)
