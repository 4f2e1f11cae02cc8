"""The instructor's table of a class's progress, and its download."""

from datetime import datetime
from itertools import islice
from typing import Final, NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from webui.base.spreadsheets import as_csv
from webui.course import library
from webui.course.drills import DRILLS
from webui.course.models import OwnLesson
from webui.course.progress import ProgressSummary, most_missed, progress_summaries, roster_order
from webui.rooms.access import seated
from webui.rooms.models import Room, Seat

_MOST_MISSED: Final = 15
_COLUMNS: Final = (
    *("name", "role", "member", "lesson", "title", "status", "step", "steps"),
    *("answered", "right_first_time", "finished_utc", "last_active_utc"),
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
        *(Column(key, f"D{n}", each.title) for n, (key, each) in enumerate(DRILLS.items(), 1)),
    ]


def _table(room: Room, columns: list[Column]) -> list[tuple[Seat, list[ProgressSummary]]]:
    seats = sorted(room.seats.exclude(role="instructor"), key=roster_order)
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
        (key, step.heading): step.question
        for key, lesson in library.course().items()
        for step in lesson.questions
    }
    missed = (m for m in most_missed([each.user_id for each, _ in table]) if m.lesson in titles)
    rows = [
        {
            "seat": each,
            "cells": cells,
            "finished": sum(cell.status == "finished" for cell in cells),
            "right": sum(cell.score.right for cell in cells),
            "answered": sum(cell.score.answered for cell in cells),
        }
        for each, cells in table
    ]
    context = {
        "columns": columns,
        "rows": rows,
        "missed": [
            (m, titles[m.lesson], questions.get((m.lesson, m.question)), m.lesson in DRILLS)
            for m in islice(missed, _MOST_MISSED)
        ],
    }
    return render(request, "course/progress.html", context)


def _when(moment: datetime | None) -> str | None:
    return f"{moment:%Y-%m-%d %H:%M}" if moment else None


@seated("instructor")
@require_safe
@never_cache
def download(request: HttpRequest, seat: Seat) -> HttpResponse:
    columns = _columns(seat.room)
    rows = (
        (
            *(each.name, each.role, each.member, column.key, column.title, cell.status),
            *((cell.step, cell.steps) if cell.steps and column.key not in DRILLS else (None, None)),
            *(cell.score.answered, cell.score.right, _when(cell.finished), _when(cell.touched)),
        )
        for each, cells in _table(seat.room, columns)
        for column, cell in zip(columns, cells, strict=True)
    )
    headers = {"Content-Disposition": 'attachment; filename="progress.csv"'}
    return HttpResponse(as_csv(_COLUMNS, rows), "text/csv; charset=utf-8", headers=headers)
