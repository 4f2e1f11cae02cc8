"""Marking, hiding answers, and keeping a lesson on its rails."""

import re

import pytest

from tests.course.learner import Learner
from webui.course.models import Attempt
from webui.errors import Forbidden
from webui.rooms.models import Room
from webui.runtime.storage.journal import journal_lines


@pytest.fixture
def take(client_of):
    return lambda key, heading=None: (
        Learner(client_of(None), key).go_to(heading) if heading else Learner(client_of(None), key)
    )


def marks(learner):
    attempts = Attempt.objects.filter(user=learner.seat.user).order_by("pk")
    return list(attempts.values_list("question", "given", "right"))


def test_a_wrong_figure_gets_the_answer_and_the_working(take):
    learner = take("pmm-entitlement", "Customers still come first")
    text = learner.move("answer", "40")
    assert "You said: 40.The answer: 36." in text
    assert "54 × 100 ÷ 150 = 36" in text
    assert marks(learner)[-1] == ("Customers still come first", "40", False)


@pytest.mark.parametrize("typed", ["1.02", "$1.02", " 1.020 ", "１.０２"])
def test_a_price_may_be_typed_as_people_type_it(take, typed):
    assert "✓ Right: 1.02" in take("reading-a-book", "The best bid").move("answer", typed)


@pytest.mark.parametrize(("typed", "cause"), [("", "Type your answer"), ("<b>lots", "is not")])
def test_what_is_no_answer_is_kept_and_not_marked(take, typed, cause):
    learner = take("reading-a-book", "Reading the chain")
    assert cause in learner.move("answer", typed)
    assert f'value="{typed.replace("<", "&lt;").replace(">", "&gt;")}"' in learner.card
    assert marks(learner) == []


def test_nothing_that_gives_a_prediction_away_reaches_the_browser(take):
    learner = take("pmm-entitlement", "Customers still come first")
    reloaded = Learner(learner.client, "pmm-entitlement")
    assert not re.search(r"\b36\b", learner.card + reloaded.card)
    assert not any("b2" in line for line in journal_lines(learner.seat.room_id))
    assert learner.client.get("/lessons/pmm-entitlement/file/").status_code == 403
    assert learner.client.get("/lessons/write/?from=pmm-entitlement").status_code == 403
    assert learner.client.get("/scenarios/library/lessons/06-pmm-entitlement/").status_code == 404


def test_the_right_choice_looks_like_the_others(take):
    card = take("members-and-quotes", "Not every price is allowed").card
    choices = re.findall(r'<label class="lesson-choice">.*?</label>', " ".join(card.split()))
    assert len(choices) == 3
    assert len({re.sub(r'value="\d"|<span>.*</span>', "", each) for each in choices}) == 1
    assert "status b1" not in card


def test_the_server_keeps_the_preview_off_until_the_question_is_settled(take):
    learner = take("reading-a-book", "Join the book")
    order = {"series": "C50", "side": "buy", "qty": 5, "price": "1.10", "type": "limit"}
    order |= {"lasts": "day", "capacity": "customer"}
    assert "If sent now" not in learner.client.get(f"{learner.floor}preview/", order).text
    assert learner.client.post(f"{learner.floor}clock/", {"paused": "off"}).status_code == 403
    learner.move("show")
    assert "If sent now" in learner.client.get(f"{learner.floor}preview/", order).text


def test_trying_a_prediction_out_first_does_not_count(take):
    learner = take("pmm-entitlement")
    learner.send("order peek BRK buy 50 C50 1.10")
    assert "does not count" in learner.move("answer", "30")
    assert marks(learner) == [("One other", "30", False)]
    assert not any("peek" in line for line in journal_lines(learner.seat.room_id))


def test_a_failed_task_shows_each_goal_and_can_be_tried_again(take):
    learner = take("routing-choices", "Filled without routing")
    assert "Nothing has been sent yet" in learner.move("answer")
    learner.send("order x BRK buy 20 C50 1.10 customer")
    text = learner.move("answer")
    assert "✗ You bought 20 here at 1.10 ✗ Nothing was routed" in text
    assert "Hint." in text and "The duty not to trade through" not in text
    assert "Answer the question first" not in learner.move("again")
    learner.send("order x BRK buy 20 C50 1.20 firm iso")
    assert "✓ Done." in learner.move("answer")
    assert marks(learner)[-1] == (
        "Filled without routing",
        "order x BRK buy 20 C50 1.10 customer",
        False,
    )


def test_any_way_of_meeting_the_goals_will_do(take):
    learner = take("trade-range", "The one exception")
    learner.send("order first BRK buy 1 C50 0.10\ncancel first")
    learner.send("order second BRK buy 20 C50 market fok")
    learner.send("order slip BRK buy 1 C50 3.01")
    assert "✓ Done." in learner.move("answer")


def test_a_task_whose_order_was_never_entered_fails(take):
    learner = take("large-orders", "Facilitation: a large cross")
    learner.send("strategy V +1 C50 -1 C55")
    assert "✗ Not yet." in learner.move("answer")


def test_the_trainee_is_only_their_own_member(take):
    learner = take("members-and-quotes", "Make a market")
    assert learner.seat.member == "MM1"
    for line in ("quote PMM C50 - -", "halt XYZ", "wait 1s"):
        with pytest.raises(Forbidden):
            learner.send(line)


def test_playing_about_between_steps_does_not_derail_it(take):
    learner = take("reading-a-book")
    learner.send("order mess BRK buy 100 C50 1.10")
    learner.go_to("The best bid")
    assert "✓ Right" in learner.move("answer", "1.02")
    assert Room.objects.filter(owner=learner.seat.user).count() == 1


def test_a_question_cannot_be_passed_by_and_only_its_first_answer_counts(take):
    learner = take("pmm-entitlement")
    assert "Answer the question first" in learner.move("next")
    learner.move("answer", "13")
    learner.move("next")
    assert "One other" in learner.move("back")
    assert "✓ Right" in learner.move("answer", "30")
    assert marks(learner) == [("One other", "13", False)]


def test_a_double_click_is_one_move(take):
    learner = take("reading-a-book")
    turn = learner.turn
    assert "2 of 8" in learner.move("next", turn=turn)
    assert "2 of 8" in learner.move("next", turn=turn)


def test_a_lesson_goes_on_where_it_was_left_even_if_its_room_has_gone(take):
    learner = take("hidden-size", "All or none")
    before = journal_lines(learner.seat.room_id)
    learner.seat.room.delete()
    resumed = Learner(learner.client, "hidden-size")
    assert resumed.step.heading == "All or none"
    assert journal_lines(resumed.seat.room_id) == before
    again = Learner(learner.client, "hidden-size", again="")
    assert again.step.heading == "What a member sees"
    assert not again.seat.room.xray
