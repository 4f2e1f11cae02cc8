"""The lessons that a person may take: the course, and those written by their instructors."""

import re
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Final

from django.contrib.auth.models import AnonymousUser, User
from django.db.models import Q, QuerySet

from exchange.scenario.grammar import ScenarioError
from exchange.scenario.text import decode
from webui.course.cases import CASES
from webui.course.drills import DRILLS
from webui.course.lesson import Lesson
from webui.course.models import OwnLesson
from webui.course.parser import read_lesson
from webui.errors import BadInput, Gone
from webui.rooms.models import Room
from webui.runtime.turns import taking_turns

FOLDER: Final = Path(__file__).parent.parent / "lessons"
GENERATORS: Final = DRILLS | CASES


@cache
def course() -> dict[str, Lesson]:
    """The course in order. Keys omit the file's number, so renumbering keeps progress."""
    lessons = {path: read_lesson(decode(path.read_bytes())) for path in FOLDER.glob("[!.]*.scn")}
    return {
        lessons[path].id or path.stem.partition("-")[2]: lessons[path] for path in sorted(lessons)
    }


def written_for(user: User | AnonymousUser) -> QuerySet[OwnLesson]:
    """The lessons written by this user, or by an instructor of one of their classes."""
    rooms = Room.objects.filter(kind="shared", seats__user_id=user.pk or 0)
    instructors = User.objects.filter(seats__room__in=rooms, seats__role="instructor")
    found = OwnLesson.objects.filter(Q(author_id=user.pk or 0) | Q(author__in=instructors))
    return found.order_by("pk")


def playable(source: str) -> Lesson:
    """Parses a lesson, and raises `BadInput` if it no longer runs."""
    try:
        with taking_turns():
            return read_lesson(source)
    except ScenarioError as error:
        raise BadInput(f"This lesson no longer runs, and must be corrected: {error}.") from None


def source_of(user: User | AnonymousUser, key: str) -> str:
    """The text of the lesson with this key, if the user may take it. It may no longer run."""
    if key in course():
        return course()[key].source
    for own in written_for(user).defer("source"):
        if own.key == key:
            return own.source
    raise Gone("There is no such lesson, or it belongs to a class that you are not in.")


def find(user: User | AnonymousUser, key: str) -> Lesson:
    return course().get(key) or playable(source_of(user, key))


def current(keys: Iterable[str]) -> dict[str, Lesson]:
    """The lessons with these keys as they now stand, without any that no longer runs."""
    keys = set(keys)
    found = {key: lesson for key, lesson in course().items() if key in keys}
    numbers = [key[4:] for key in keys if re.fullmatch(r"own-[0-9]+", key)]
    for own in OwnLesson.objects.filter(pk__in=numbers):
        with suppress(ScenarioError):
            found[own.key] = read_lesson(own.source)
    return found


def next_key(key: str) -> str | None:
    """The key of the course's next lesson, if there is one."""
    keys = list(course())
    return keys[keys.index(key) + 1] if key in keys[:-1] else None
