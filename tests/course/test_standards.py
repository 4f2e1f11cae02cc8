"""The standards that every shipped lesson, drill and case is held to."""

import re
from math import sqrt
from random import Random

import pytest

from exchange.model.catalogue import RULES
from exchange.model.commands import Modify
from exchange.scenario.expectations import cites
from exchange.scenario.tasks.alterations import loopholes
from exchange.scenario.words.lessons import PATHS
from webui.course.cases import CASES
from webui.course.drills import DRILLS
from webui.course.library import course
from webui.course.migrations._released_steps import STEPS
from webui.course.prose import pieces, plain
from webui.course.variation import afresh

LESSONS = list(course())
GENERATORS = DRILLS | CASES
each_lesson = pytest.mark.parametrize("key", LESSONS)
# The released steps that no lesson has any more, as (lesson, heading).
RETIRED = set()


def asked(lesson, *kinds):
    return [
        (number, step)
        for number, step in enumerate(lesson.steps)
        if step.question and step.question.kind in (kinds or [step.question.kind])
    ]


def attempts(step, kind):
    return [each for each in step.question.task.attempts if each.kind == kind]


def all_tasks():
    return [step for key in LESSONS for _, step in asked(course()[key], "task")]


@each_lesson
def test_it_has_a_path_takeaways_and_a_hint_for_each_question(key):
    lesson = course()[key]
    assert lesson.paths and len(lesson.takeaways) >= 2
    assert [step.heading for _, step in asked(lesson) if not step.question.hints] == []


@each_lesson
def test_every_task_has_a_mistake(key):
    tasks = asked(course()[key], "task")
    assert [step.heading for _, step in tasks if not attempts(step, "mistake")] == []


def test_four_tasks_in_five_have_another_solution():
    alone = [step.heading for step in all_tasks() if not attempts(step, "also")]
    assert len(alone) * 5 <= len(all_tasks()), alone


@each_lesson
def test_an_altered_solution_fails_unless_the_words_allow_it(key):
    lesson = course()[key]
    passing = [
        f"{step.heading}: {each}"
        for number, step in asked(lesson, "task")
        for each in loopholes(lesson.before(number), step.question.task, step.member)
    ]
    assert not passing, "\n".join(passing)


def test_most_tasks_come_back_with_fresh_numbers():
    """The others have no figure of their own, as in "halt the class"."""
    fixed = [step.heading for step in all_tasks() if not step.varies]
    assert len(fixed) * 3 <= len(all_tasks()), fixed


def test_a_task_that_needs_an_order_changed_says_that_it_must_keep_its_place():
    """Otherwise its words would allow cancelling the order and entering another."""
    changes = [x for x in all_tasks() if any(type(c) is Modify for c in x.question.commands)]
    assert len(changes) >= 2
    assert [step.heading for step in changes if "its place" not in step.question.prompt] == []


@each_lesson
def test_every_prediction_comes_back_with_fresh_numbers(key):
    lesson = course()[key]
    for number, step in asked(lesson):
        if step.question.kind == "task" and not step.varies:
            continue
        assert afresh(lesson, number, Random(0)), f"{step.heading}: no `vary` makes a question"
        fresh = (afresh(lesson, number, Random(seed)) for seed in range(12))
        answers = (each.steps[0].question.right for each in fresh if each)
        if step.question.kind != "task":
            same = all(answer == step.question.right for answer in answers)
            assert not same, f"{step.heading}: the answer never changes"


def chips(texts):
    return {piece.key for text in texts for piece in pieces(text) if piece.kind == "rule"}


def disagreements(step):
    """The rules that an explanation cites and no event does, or that the text cites in the place
    of a neighbouring paragraph."""

    def agrees(rule):
        return any(cites(rule, each) or cites(each, rule) for each in step.cited)

    def parent(rule):
        return re.sub(r"\(\w+\)$", "", rule)

    explained = chips(each.text for each in step.question.explanation) if step.question else set()
    neighbours = {parent(rule) for rule in step.cited if rule.count("(") > 1}
    said = {
        rule for rule in chips(step.texts) if rule.count("(") > 1 and parent(rule) in neighbours
    }
    return sorted(rule for rule in explained | said if not agrees(rule))


def rests_on_an_assumption(step):
    explanation = step.question.explanation
    assumed = any(RULES[rule].basis == "A" for rule in chips(each.text for each in explanation))
    return assumed or any(each.assumed for each in explanation)


@each_lesson
def test_each_cited_rule_agrees_with_the_steps_events(key):
    found = {step.heading: (disagreements(step), step.cited) for step in course()[key].steps}
    assert {heading: each for heading, each in found.items() if each[0]} == {}


@each_lesson
def test_a_question_explained_by_an_assumption_is_unscored(key):
    steps = [step for _, step in asked(course()[key]) if rests_on_an_assumption(step)]
    assert [step.heading for step in steps if not step.question.unscored] == []


def terms_in(step):
    return {piece.key for text in step.texts for piece in pieces(text) if piece.kind == "term"}


def taught_by(key):
    keys = list(course())
    lessons = [course()[each] for each in keys[: keys.index(key) + 1]]
    return {term for lesson in lessons for step in lesson.steps for term in step.teaches}


def test_a_term_is_taught_before_it_is_used():
    known, early = set(), {}
    for key, lesson in course().items():
        for step in lesson.steps:
            known |= set(step.teaches)
            if terms := terms_in(step) - known:
                early[key, step.heading] = terms
            assert not any("{" in plain(text) for text in step.texts), step.heading
    assert early == {}


@pytest.mark.parametrize("key", GENERATORS)
def test_a_generated_question_meets_the_same_standards(key):
    generator = GENERATORS[key]
    steps = [generator.round(Random(seed)).steps[0] for seed in range(40)]
    assert generator.target >= 3 and generator.paths and set(generator.paths) <= set(PATHS)
    assert len({step.question.right for step in steps}) > 1
    assert len({(*step.texts, *step.commands) for step in steps}) > 30
    for step in steps:
        assert step.question.hints and step.question.explanation and not disagreements(step)
        assert step.question.unscored or not rests_on_an_assumption(step)
        assert terms_in(step) <= taught_by(generator.after)


def _refusals(options):
    return [each for each in options if re.search(r"(?i)\b(reject|refus)", each)]


PICKERS = {
    "shortest": lambda options: [min(options, key=len)],
    "longest": lambda options: [max(options, key=len)],
    "rejected": _refusals,
}


@pytest.mark.parametrize("picker", PICKERS)
def test_picking_by_the_look_of_an_option_does_no_better_than_chance(picker):
    """First and last are tested on the card, where the options are shuffled."""
    questions = [step.question for key in LESSONS for _, step in asked(course()[key], "predict")]
    score = chance = variance = 0
    for question in (each for each in questions if each.claims):
        options = [plain(claim.text) for claim in question.claims]
        if picked := PICKERS[picker](options):
            score += (plain(question.right) in picked) / len(picked)
            chance += 1 / len(options)
            variance += (1 - 1 / len(options)) / len(options)
    # Luck alone puts a guesser within one standard deviation two times in three.
    assert score <= chance + sqrt(variance), f"{score:.1f} right, against {chance:.1f} by chance"


def test_each_released_step_keeps_its_id():
    released = {(key, heading) for key, headings in STEPS.items() for heading in headings}
    now = {(key, step.id) for key, lesson in course().items() for step in lesson.steps}
    assert released - now == RETIRED


def test_the_course_covers_the_staffs_own_work():
    assert len(course()) >= 34
    staff = [step.question.commands for step in all_tasks() if step.staff]
    kinds = {type(command).__name__ for commands in staff for command in commands}
    assert {"SetState", "SetParameter", "OpenIncident"} <= kinds
    assert len(DRILLS) >= 7 and len(CASES) >= 3


@pytest.mark.parametrize("path", PATHS)
def test_a_path_is_part_of_the_course_with_enough_to_assess(path):
    lessons = [lesson for lesson in course().values() if path in lesson.paths]
    steps = [step for lesson in lessons for _, step in asked(lesson, "predict")]
    assert len(lessons) >= 8
    assert sum(not step.question.unscored for step in steps) >= 20
    for generator in GENERATORS.values():
        assert path not in generator.paths or path in course()[generator.after].paths
