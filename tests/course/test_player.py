"""Marking, hiding answers, and keeping a lesson on its rails."""

import re
from collections import Counter

import pytest

from tests.course.learner import Learner, words
from webui.course.library import course
from webui.course.marking import Key
from webui.course.models import Attempt
from webui.course.panels_shown import hidden
from webui.course.parser import read_lesson
from webui.errors import Forbidden
from webui.rooms.models import Room
from webui.runtime.storage.journal import journal_lines


def marks(learner):
    attempts = Attempt.objects.filter(user=learner.seat.user).order_by("pk")
    return list(attempts.values_list("question", "given", "right"))


def test_a_miss_gets_a_hint_and_a_second_try_before_the_answer(take):
    learner = take()
    text = learner.move("answer", "40")
    assert "You said: 40." in text and "Hint. Share by size." in text
    assert "42" not in text and "b1" not in "".join(journal_lines(learner.seat.room_id))
    assert "Answer the question first" in learner.move("next")
    text = learner.move("answer", "41")
    assert "You said: 41.The answer: 42." in text and "60 × 70 ÷ 100 = 42" in text
    assert marks(learner) == [("Shares", "40", False)]


def test_a_second_try_that_is_right_is_still_a_miss(take):
    learner = take()
    learner.move("answer", "40")
    assert "✓ Right: 42. It will come back in your review." in learner.move("answer", "42")
    assert marks(learner) == [("Shares", "40", False)]


@pytest.mark.parametrize("typed", ["1.00", "$1", " 1.000 ", "１.００"])
def test_a_price_may_be_typed_as_people_type_it(take, typed):
    assert "✓ Right: 1.00" in take("The bid").move("answer", typed)


@pytest.mark.parametrize(("typed", "cause"), [("", "Type your answer"), ("<b>lots", "is not")])
def test_what_is_no_answer_is_kept_and_not_marked(take, typed, cause):
    learner = take()
    assert cause in learner.move("answer", typed)
    assert f'value="{typed.replace("<", "&lt;").replace(">", "&gt;")}"' in learner.card
    assert marks(learner) == []


def test_nothing_that_gives_a_prediction_away_reaches_the_browser(take, sample):
    learner = take()
    assert not re.search(r"\b42\b", learner.card)
    assert not any("b1" in line for line in journal_lines(learner.seat.room_id))
    assert learner.client.get(f"{learner.floor}lesson/what-if/?value=60").status_code == 400
    assert learner.client.get(f"/lessons/{sample.key}/file/").status_code == 403
    assert learner.client.get(f"/lessons/write/?from={sample.key}").status_code == 403
    assert learner.client.get("/scenarios/library/lessons/02-first-trade/").status_code == 404


def test_the_right_choice_looks_like_the_others(take):
    card = take("Increments").card
    choices = re.findall(r'<label class="lesson-choice">.*?</label>', " ".join(card.split()))
    assert len(choices) == 3
    assert len({re.sub(r'value="\d"|<span>.*</span>', "", each) for each in choices}) == 1
    assert "status b2" not in card and 'data-hidden="effects feed legging-price range"' in card


def test_always_picking_the_first_or_the_last_option_does_no_better_than_chance(sample):
    lessons = (read_lesson(sample.source), *course().values())
    questions = [step.question for lesson in lessons for step in lesson.questions]
    hits, chance = Counter(), 0
    for question in (each for each in questions if each.claims and not each.task):
        for room in range(400):
            key = Key.of(question, f"room{room}")
            first, last = (key.mark(str(n), *key.rules[:1]) for n in (0, len(key.options) - 1))
            hits.update(first=first.right, last=last.right)
            chance += 1 / len(key.options)
    assert max(hits.values()) < chance + 5 * chance**0.5


def test_after_an_answer_a_size_can_be_dragged(take):
    learner = take()
    assert "Before and after" in learner.move("answer", "42")
    dragged = learner.client.get(f"{learner.floor}lesson/what-if/?value=20")
    assert "At 20, the answer is 14." in words(dragged.text)
    assert learner.client.get(f"{learner.floor}lesson/what-if/?value=21").status_code == 400


def test_the_server_keeps_the_preview_off_until_the_question_is_settled(take):
    learner = take("Bid")
    order = {"series": "C50", "side": "buy", "qty": 5, "price": "1.10", "type": "limit"}
    order |= {"lasts": "day", "capacity": "customer"}
    assert "If sent now" not in learner.client.get(f"{learner.floor}preview/", order).text
    assert learner.client.post(f"{learner.floor}clock/", {"paused": "off"}).status_code == 403
    learner.move("show")
    assert "If sent now" in learner.client.get(f"{learner.floor}preview/", order).text


def test_trying_a_prediction_out_first_does_not_count(take):
    learner = take()
    learner.send("order peek BRK buy 60 C50 1.10")
    assert "does not count" in learner.move("answer", "42")
    assert marks(learner) == [("Shares", "42", False)]
    assert not any("peek" in line for line in journal_lines(learner.seat.room_id))


def test_a_failed_task_names_the_difference_and_can_be_corrected_where_it_stands(take):
    learner = take("Bid")
    assert "Nothing has been sent yet" in learner.move("answer")
    learner.send("order x BRK buy 10 C50 1.03 customer")
    text = learner.move("answer")
    assert "✗ Not yet. You bid for 10, not 5. Mind the ticket's own size." in text
    assert "Hint." in text and "It rests." not in text and "Check my work" in text
    learner.send("modify x qty=5")
    assert "✓ Done." in learner.move("answer")
    assert journal_lines(learner.seat.room_id)[-1] == "order s9 BRK2 sell 2 C50 1.03"
    assert marks(learner)[-1] == ("Bid", "order x BRK buy 10 C50 1.03 customer", False)


def test_undoing_a_failed_task_does_not_undo_the_miss(take):
    learner = take("Bid")
    learner.send("order x BRK sell 5 C50 1.00")
    learner.move("answer")
    learner.move("again")
    assert "✓ Done." in learner.answer_rightly()
    assert [right for question, _, right in marks(learner) if question == "Bid"] == [False]


def test_the_trainee_is_only_their_own_member_except_as_staff(take):
    learner = take("Bid")
    for line in ("quote PMM C50 - -", "halt XYZ", "wait 1s"):
        with pytest.raises(Forbidden):
            learner.send(line)
    learner.go_to("Staff")
    assert "Your task. Halt XYZ" in words(learner.client.get(f"{learner.floor}operations/").text)
    learner.send("halt C50\nopen C50")
    assert "That was for C50, not XYZ." in learner.move("answer")
    learner.move("again")
    for state in ("halted", "open"):
        fields = {"target": "XYZ", "state": state}
        learner.client.post(f"{learner.floor}operations/send/state/", fields)
    assert "✓ Done." in learner.move("answer")
    learner.move("next")
    with pytest.raises(Forbidden):
        learner.send("halt XYZ")


def test_playing_about_between_steps_does_not_derail_it(take):
    learner = take()
    learner.move("show")
    learner.send("order mess BRK sell 100 C50 1.00")
    learner.move("next")
    assert "✓ Right" in learner.move("answer", "1.00")
    assert Room.objects.filter(owner=learner.seat.user).count() == 1


def test_a_double_click_is_one_move(take):
    learner = take()
    turn = learner.turn
    learner.move("answer", "1", turn=turn)
    assert "Try once more" in learner.move("answer", "1", turn=turn)


def test_a_lesson_goes_on_at_its_step_even_if_its_room_has_gone_and_the_steps_move(take, sample):
    learner = take("Increments")
    before = journal_lines(learner.seat.room_id)
    learner.seat.room.delete()
    assert journal_lines(Learner(learner.client, sample.key).seat.room_id) == before
    moved = "step New\nsay Hello.\nstep Which prices?\nid Increments"
    sample.source = sample.source.replace("step Increments", moved)
    sample.save()
    assert Learner(learner.client, sample.key).step.heading == "Which prices?"
    assert Learner(learner.client, sample.key, again="").step.heading == "Shares"


def test_the_course_shows_a_panel_only_once_it_has_been_taught(sample):
    first = course()["reading-a-book"]
    at_first = set(hidden("reading-a-book", first, 0, asking=False))
    at_last = set(hidden("reading-a-book", first, len(first.steps), asking=False))
    assert {"ticket", "feed"} <= at_first - at_last and {"range", "positions"} <= at_last
    assert hidden(sample.key, read_lesson(sample.source), 0, asking=False) == []
