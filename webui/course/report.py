"""The instructor's table of a class's progress, and its download."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from itertools import islice
from typing import Final, NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from webui.base.spreadsheets import Timestamp, as_csv
from webui.course import library, results
from webui.course.library import GENERATORS
from webui.course.models import OwnLesson
from webui.course.progress import ProgressSummary, most_missed, progress_summaries, roster_order
from webui.rooms.access import seated
from webui.rooms.models import Room, Seat

_MOST_MISSED: Final = 15
_COLUMNS: Final = (
    *("name", "role", "member", "lesson", "title", "status", "step", "steps"),
    *("answered", "right_first_time", "finished_utc", "last_active_utc"),
    *("right_latest", "mastered", "to_review"),
)
_SITTING_COLUMNS: Final = (
    *("name", "path", "attempt", "result", "score", "out_of", "pass_mark"),
    *("started_utc", "finished_utc", "record", "topics_missed"),
)
_TOPIC_COLUMNS: Final = (
    *("topic", "percent_missed", "missed_in_lessons", "asked_in_lessons"),
    *("missed_in_assessments", "asked_in_assessments", "to_review"),
)


class Column(NamedTuple):
    key: str
    label: str
    title: str


def _columns(room: Room) -> list[Column]:
    instructors = room.seats.filter(role="instructor").values("user")
    own = OwnLesson.objects.filter(author__in=instructors).defer("source").order_by("pk")
    course = library.course().items()
    return [
        *(Column(key, str(n), lesson.title) for n, (key, lesson) in enumerate(course, 1)),
        *(Column(each.key, f"X{n}", each.title) for n, each in enumerate(own, 1)),
        *(Column(key, f"D{n}", each.title) for n, (key, each) in enumerate(GENERATORS.items(), 1)),
    ]


def _trainees(room: Room) -> list[Seat]:
    return sorted(room.seats.exclude(role="instructor"), key=roster_order)


def _table(room: Room, columns: list[Column]) -> list[tuple[Seat, list[ProgressSummary]]]:
    seats = _trainees(room)
    found = progress_summaries(seat.user_id for seat in seats)
    return [
        (seat, [found.get((seat.user_id, column.key), ProgressSummary()) for column in columns])
        for seat in seats
    ]


@seated("instructor")
@require_safe
@never_cache
def progress(request: HttpRequest, seat: Seat) -> HttpResponse:
    columns = _columns(seat.room)
    table = _table(seat.room, columns)
    titles = {column.key: column.title for column in columns}
    questions = {
        (key, step.id): step
        for key, lesson in library.current(titles).items()
        for step in lesson.questions
    }
    missed = (m for m in most_missed([each.user_id for each, _ in table]) if m.lesson in titles)
    rows = [
        {
            "seat": each,
            "cells": cells,
            "finished": sum(cell.status == "finished" for cell in cells),
            "mastered": sum(cell.mastered and cell.status == "finished" for cell in cells),
            "right": sum(cell.score.right for cell in cells),
            "answered": sum(cell.score.answered for cell in cells),
        }
        for each, cells in table
    ]
    taken = results.sittings_of([each for each, _ in table])
    context = {
        "taken": taken,
        "topics": results.weak_topics(taken, titles, [cells for _, cells in table])[:_MOST_MISSED],
        "columns": columns,
        "rows": rows,
        "missed": [
            (m, titles[m.lesson], questions.get((m.lesson, m.question)), m.lesson in GENERATORS)
            for m in islice(missed, _MOST_MISSED)
        ],
    }
    return render(request, "course/progress.html", context)


def _when(moment: datetime | None) -> Timestamp | None:
    return Timestamp(f"{moment:%Y-%m-%d %H:%M}") if moment else None


@seated("instructor")
@require_safe
@never_cache
def download(request: HttpRequest, seat: Seat) -> HttpResponse:
    columns = _columns(seat.room)
    rows = (
        (
            *(each.name, each.role, each.member, column.key, column.title, cell.status),
            *(
                (cell.step, cell.steps)
                if cell.steps and column.key not in GENERATORS
                else (None, None)
            ),
            *(cell.score.answered, cell.score.right, _when(cell.finished), _when(cell.touched)),
            None if column.key in GENERATORS else cell.latest.right,
            *("yes" if cell.mastered else "no", len(cell.to_review)),
        )
        for each, cells in _table(seat.room, columns)
        for column, cell in zip(columns, cells, strict=True)
    )
    return _csv("progress", _COLUMNS, rows)


@seated("instructor")
@require_safe
@never_cache
def download_sittings(request: HttpRequest, seat: Seat) -> HttpResponse:
    rows = (
        (
            *(each.seat.name, each.sitting.path, each.number, each.result, each.sitting.score),
            *(each.sitting.out_of, each.sitting.pass_mark, _when(each.sitting.started)),
            *(_when(each.sitting.finished), each.sitting.pk, "; ".join(each.missed)),
        )
        for each in results.sittings_of(_trainees(seat.room))
    )
    return _csv("assessments", _SITTING_COLUMNS, rows)


@seated("instructor")
@require_safe
@never_cache
def download_topics(request: HttpRequest, seat: Seat) -> HttpResponse:
    columns = _columns(seat.room)
    table = _table(seat.room, columns)
    taken = results.sittings_of([each for each, _ in table])
    titles = {column.key: column.title for column in columns}
    rows = (
        (x.title, x.percent_missed, x.first_missed, x.first_asked, x.missed, x.asked, x.to_review)
        for x in results.weak_topics(taken, titles, [cells for _, cells in table])
    )
    return _csv("weak-topics", _TOPIC_COLUMNS, rows)


def _csv(
    name: str, columns: Sequence[str], rows: Iterable[Sequence[str | int | None]]
) -> HttpResponse:
    headers = {"Content-Disposition": f'attachment; filename="{name}.csv"'}
    return HttpResponse(as_csv(columns, rows), "text/csv; charset=utf-8", headers=headers)
