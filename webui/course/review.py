"""The queue of missed questions, which come back with fresh numbers."""

from django.contrib.auth.models import User

from webui.course import library, player
from webui.course.progress import own_progress
from webui.course.variation import afresh, alone
from webui.rooms.models import Seat


def queue(user_id: int | None) -> list[tuple[str, str]]:
    """Each (lesson, question) that is not yet mastered, the longest waiting first."""
    waiting = (
        (order, key, question)
        for key, summary in own_progress(user_id).items()
        for order, question in summary.to_review
    )
    return [(key, question) for _, key, question in sorted(waiting)]


def begin(user: User, first: str = "") -> Seat | None:
    """A seat at the next question in the queue, one from the lesson `first` if there is one."""
    waiting = sorted(queue(user.pk), key=lambda each: each[0] != first)
    if not waiting:
        return None
    key, question = waiting[0]
    lesson = library.current([key])[key]
    number = lesson.number_of(question)
    assert number is not None
    fresh = afresh(lesson, number, player.new_random()) or alone(lesson, number)
    return player.begin(user, player.REVIEW, fresh, again=True, origin=key)
