"""Seen and mastered, the review queue, and the instructor's tables."""

import csv
import io
import re

from tests.course.learner import Learner, words


def listed(learner):
    return words(learner.client.get("/lessons/").text)


def test_being_shown_everything_masters_nothing(take):
    learner = take().finish("show")
    assert "Lesson seen, not yet mastered" in learner.text
    assert "Size decides the shares." in learner.text and "Shares · The bid" in learner.text
    assert "Sample Seen, 5 to review First 0 of 5" in listed(learner)


def test_the_latest_result_stands_beside_the_first_and_review_masters_it(take, sample):
    learner = Learner(take().finish("show").client, sample.key, again="").finish()
    assert "you had 0 of 5 right. Your latest is 5 of 5." in learner.text
    # The same numbers again prove nothing where fresh ones can be made.
    assert "Seen, 2 to review" in listed(learner)

    review = Learner(learner.client, "review")
    size = review.step.question.commands[0].qty
    assert review.step.id == "Shares" and size != 60 and f"A buyer takes {size}." in review.text
    review.move("answer", "0")
    assert f"✓ Right: {size * 7 // 10}" in review.move("answer", size * 7 // 10)

    review = Learner(learner.client, "review")
    assert "a bid of 3.05" in review.text
    assert "✓ Right" in review.move("answer", review.options.index("It rests"))
    review = Learner(learner.client, "review")
    assert review.step.id == "Shares" and "Finish the review" in review.answer_rightly()
    assert "Sample ✓ Mastered First 0 of 5, latest 5 of 5" in listed(learner)
    assert learner.client.post("/review/").url == "/lessons/"


def test_an_assumption_is_marked_and_counts_in_no_pass_mark(take):
    learner = take()
    learner.answer_rightly()
    assert "Assumption A made-up reason. It counts in no pass mark." in learner.move("next")
    learner.move("show")
    learner.move("next")
    assert "✓ Lesson mastered" in learner.finish().text


def test_the_table_the_misses_and_the_download(instructor, sample, join, client_of):
    first, second, third = (join(instructor) for _ in range(3))
    third.name = "=1+1"
    third.save()
    for seat in (first, second):
        learner = Learner(client_of(seat), sample.key)
        learner.move("answer", "13")
        learner.move("show")
        learner.move("next")
    Learner(client_of(first), sample.key).finish()
    Learner(client_of(second), "drill-atr").move("show")

    desk, client = f"/rooms/{instructor.room_id}/class/", client_of(instructor)
    page = client.get(f"{desk}progress/").text
    assert re.search(r">\s*4/5\s*<", page) and "step 2 of 6" in page
    misses = words(page.partition('id="missed"')[2])
    assert "How many does MM1 sell? 2 of 2 13 42" in misses
    assert misses.index("Shares") < misses.index("ATR drill")
    assert "ATR drill 100% 1 of 1 Sample 33% 2 of 6" in words(page.partition('id="weak"')[2])
    assert "Sample, finished" in client.get(desk).text

    text = client.get(f"{desk}progress.csv").content.decode("utf-8-sig")
    rows = {(row["name"], row["lesson"]): row for row in csv.DictReader(io.StringIO(text))}
    wanted = ("status", "step", "answered", "right_first_time", "mastered", "to_review")
    begun = {key: [row[x] for x in wanted] for key, row in rows.items() if row["last_active_utc"]}
    assert begun == {
        ("Trainee 1", sample.key): ["finished", "6", "5", "4", "no", "1"],
        ("Trainee 2", sample.key): ["in progress", "2", "1", "0", "no", "1"],
        ("Trainee 2", "drill-atr"): ["practised", "", "1", "0", "no", "0"],
    }
    assert rows["Trainee 1", sample.key]["finished_utc"][:4].isdigit()
    assert rows["'=1+1", "halts"]["status"] == "not started"
    assert "Sample,33,2,6,0,0,2" in client.get(f"{desk}weak-topics.csv").text


def test_a_drill_has_a_target_of_answers_in_a_row(client_of):
    learner = Learner(client_of(None), "drill-atr")
    for right in (True, False, True, True, True, True):
        learner.answer_rightly() if right else learner.move("show")
        assert "Target met" not in learner.move("next")
    assert "✓ Target met 5 in a row" in learner.answer_rightly()


def test_a_case_has_already_happened_and_takes_both_the_cause_and_the_rule(client_of):
    learner = Learner(client_of(None), "case-cancelled")
    question = learner.step.question
    assert learner.send("expect status b1 filled").checks[0].failure.count("got cancelled")
    cause = learner.options.index(question.right)
    assert "Choose the rule too" in learner.move("answer", cause)
    text = learner.move("answer", cause, rule="710")
    assert "That is not the rule." in text and "not the cause" not in text
    assert "✓ Right" in learner.answer_rightly()


def test_a_lesson_made_of_assumptions_is_mastered_only_by_right_answers(client_of):
    shown = Learner(client_of(None), "one-leg-only").finish("show")
    assert "not yet mastered" in shown.text
    assert "✓ Lesson mastered" in Learner(client_of(None), "one-leg-only").finish().text
