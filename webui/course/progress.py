"""How people have done: one person's scores, and a class's table."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from itertools import accumulate, takewhile
from typing import Final, NamedTuple

from django.utils import timezone

from webui.course import library
from webui.course.lesson import Lesson, Step
from webui.course.library import GENERATORS
from webui.course.models import Attempt, Progress
from webui.rooms.models import Seat

# Someone whose last move in a lesson is this recent counts as still taking it.
_ACTIVE_WITHIN: Final = timedelta(minutes=5)


class Score(NamedTuple):
    right: int = 0
    answered: int = 0


class Result(NamedTuple):
    """The first try at a question, one time that it was put."""

    question: str
    right: bool
    in_review: bool
    order: int  # among all of the person's results


class ProgressSummary(NamedTuple):
    """One person's status and scores in one lesson or drill."""

    status: str = "not started"  # or "in progress", "finished" or, for a drill, "practised"
    step: int = 0  # the current step, from 1
    steps: int = 0
    score: Score = Score()  # the first time that each question was put; in a drill, every round
    latest: Score = Score()
    mastered: bool = False  # or a drill's target is met
    to_review: tuple[tuple[int, str], ...] = ()  # when each was last put, and its id
    streak: int = 0
    finished: datetime | None = None
    touched: datetime | None = None

    @property
    def verb(self) -> str:
        return {"finished": "Again", "in progress": "Continue"}.get(self.status, "Start")


class MissedQuestion(NamedTuple):
    lesson: str
    question: str
    missed: int
    answered: int
    common_answer: str  # the commonest wrong answer, if two or more gave it


def roster_order(seat: Seat) -> tuple[bool, str]:
    """Sort key for seats: by name, with 2 before 10, and the instructors last."""
    return seat.instructs, re.sub(r"\d+", lambda digits: digits[0].zfill(9), seat.name.casefold())


def progress_summaries(users: Iterable[int]) -> dict[tuple[int, str], ProgressSummary]:
    """A summary for each (user id, lesson key) that has been begun."""
    users = list(users)
    results: dict[tuple[int, str], list[Result]] = defaultdict(list)
    attempts = Attempt.objects.filter(user_id__in=users).order_by("pk")
    for user, key, *result in attempts.values_list(
        "user_id", "lesson", "question", "right", "in_review", "pk"
    ):
        results[user, key].append(Result._make(result))
    begun = list(Progress.objects.filter(user_id__in=users))
    lessons = library.current(each.lesson for each in begun)
    return {
        (each.user_id, each.lesson): _of_drill(each, results[each.user_id, each.lesson])
        if each.lesson in GENERATORS
        else _of_lesson(each, results[each.user_id, each.lesson], lessons.get(each.lesson))
        for each in begun
    }


def own_progress(user_id: int | None) -> defaultdict[str, ProgressSummary]:
    found = progress_summaries([user_id or 0])
    return defaultdict(ProgressSummary, {lesson: summary for (_, lesson), summary in found.items()})


def _score(results: Iterable[Result]) -> Score:
    marks = [each.right for each in results]
    return Score(sum(marks), len(marks))


def _of_drill(progress: Progress, results: list[Result]) -> ProgressSummary:
    streaks = list(accumulate((each.right for each in results), lambda n, right: (n + 1) * right))
    return ProgressSummary(
        "practised",
        score=_score(results),
        mastered=max(streaks, default=0) >= GENERATORS[progress.lesson].target,
        streak=int(streaks[-1]) if streaks else 0,
        touched=progress.touched,
    )


def _of_lesson(progress: Progress, results: list[Result], lesson: Lesson | None) -> ProgressSummary:
    by_question = defaultdict(list)
    for result in results:
        by_question[result.question].append(result)
    questions = lesson.questions if lesson else []
    known = {step.id for step in questions if _is_mastered(step, by_question.get(step.id, []))}
    scored = {step.id for step in questions if step.question and not step.question.unscored}
    # A lesson that rests wholly on assumptions must not be mastered by pressing through it.
    needed = scored or {step.id for step in questions}
    step, steps = min(progress.step + 1, progress.steps), progress.steps
    if lesson:
        steps = len(lesson.steps)
        step = (lesson.number_of(progress.step_id) or 0) + 1 if progress.step_id else steps
    return ProgressSummary(
        "finished" if progress.finished else "in progress",
        step,
        steps,
        _score(each[0] for each in by_question.values()),
        _score(each[-1] for each in by_question.values()),
        bool(lesson and progress.finished and needed <= known),
        tuple(
            (by_question[each.id][-1].order, each.id)
            for each in questions
            if each.id in by_question and each.id not in known
        ),
        finished=progress.finished,
        touched=progress.touched,
    )


def _is_mastered(step: Step, results: list[Result]) -> bool:
    """Right at the first try. After a miss the answer has been seen, so it takes fresh numbers."""
    since_a_miss = list(takewhile(lambda each: each.right, reversed(results)))
    if len(since_a_miss) == len(results) or not step.varies:
        return bool(since_a_miss)
    return any(each.in_review for each in since_a_miss)


def current_lessons(users: Sequence[int]) -> dict[int, str]:
    """The lesson and step of each user who was active in the last few minutes."""
    found = {}
    recent = Progress.objects.filter(user_id__in=users, touched__gt=timezone.now() - _ACTIVE_WITHIN)
    for each in recent.order_by("touched"):
        place = "finished" if each.step >= each.steps else f"step {each.step + 1} of {each.steps}"
        found[each.user_id] = each.title if each.lesson in GENERATORS else f"{each.title}, {place}"
    return found


def most_missed(users: Sequence[int]) -> Iterator[MissedQuestion]:
    """The questions that anyone missed: most misses first, then the greatest share."""
    wrong: dict[tuple[str, str], list[str]] = defaultdict(list)
    answered: Counter[tuple[str, str]] = Counter()
    seen = set()
    attempts = Attempt.objects.filter(user_id__in=users).order_by("pk")
    for user, lesson, question, right, given in attempts.values_list(
        "user_id", "lesson", "question", "right", "given"
    ):
        if (user, lesson, question) in seen and lesson not in GENERATORS:
            continue
        seen.add((user, lesson, question))
        answered[lesson, question] += 1
        if not right:
            wrong[lesson, question].append(given)
    for key in sorted(wrong, key=lambda key: (-len(wrong[key]), answered[key])):
        given, times = Counter(wrong[key]).most_common(1)[0]
        shared = times > 1 and key[0] not in GENERATORS
        yield MissedQuestion(*key, len(wrong[key]), answered[key], given if shared else "")
