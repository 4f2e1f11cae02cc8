"""How people have done: one person's scores, and a class's table."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from typing import Final, NamedTuple

from django.contrib.auth.models import User
from django.db.models import Count, Q
from django.utils import timezone

from webui.course.drills import DRILLS
from webui.course.models import Attempt, Progress
from webui.rooms.models import Seat

# Someone whose last move in a lesson is this recent counts as still taking it.
_ACTIVE_WITHIN: Final = timedelta(minutes=5)


class Score(NamedTuple):
    """How many questions were answered, and how many were right at the first try."""

    right: int = 0
    answered: int = 0


class ProgressSummary(NamedTuple):
    """One person's status and score in one lesson or drill."""

    status: str = "not started"  # or "in progress", "finished" or, for a drill, "practised"
    step: int = 0  # the current step, from 1
    steps: int = 0
    score: Score = Score()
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
    counts = (
        Attempt.objects.filter(user_id__in=users)
        .values_list("user_id", "lesson")
        .annotate(good=Count("pk", filter=Q(right=True)), answered=Count("pk"))
    )
    scores = {(user, lesson): Score(good, answered) for user, lesson, good, answered in counts}
    found = {}
    for each in Progress.objects.filter(user_id__in=users):
        key, status = (each.user_id, each.lesson), "finished" if each.finished else "in progress"
        found[key] = ProgressSummary(
            "practised" if each.lesson in DRILLS else status,
            min(each.step + 1, each.steps),
            each.steps,
            scores.get(key, Score()),
            each.finished,
            each.touched,
        )
    return found


def score(user: User, lesson: str) -> Score:
    return progress_summaries([user.pk]).get((user.pk, lesson), ProgressSummary()).score


def current_lessons(users: Sequence[int]) -> dict[int, str]:
    """The lesson and step of each user who was active in the last few minutes."""
    found = {}
    recent = Progress.objects.filter(user_id__in=users, touched__gt=timezone.now() - _ACTIVE_WITHIN)
    for each in recent.order_by("touched"):
        place = "finished" if each.step >= each.steps else f"step {each.step + 1} of {each.steps}"
        found[each.user_id] = each.title if each.lesson in DRILLS else f"{each.title}, {place}"
    return found


def most_missed(users: Sequence[int]) -> Iterator[MissedQuestion]:
    """The questions that anyone missed: most misses first, then the greatest share."""
    wrong: dict[tuple[str, str], list[str]] = defaultdict(list)
    answered: Counter[tuple[str, str]] = Counter()
    attempts = Attempt.objects.filter(user_id__in=users).order_by("pk")
    for lesson, question, right, given in attempts.values_list(
        "lesson", "question", "right", "given"
    ):
        answered[lesson, question] += 1
        if not right:
            wrong[lesson, question].append(given)
    for key in sorted(wrong, key=lambda key: (-len(wrong[key]), answered[key])):
        given, times = Counter(wrong[key]).most_common(1)[0]
        shared = times > 1 and key[0] not in DRILLS
        yield MissedQuestion(*key, len(wrong[key]), answered[key], given if shared else "")
