"""Plays a lesson in a scratch room, a step at a time.

The trainee may send anything at any time, so each move first brings the room's journal to exactly
what the lesson has played by then.
"""

import secrets
from collections.abc import Sequence
from random import Random

from django.contrib.auth.models import User
from django.utils import timezone
from msgspec import convert, to_builtins

from exchange.model.commands import Command, SetRules
from exchange.scenario.language import write
from webui.course.drills import DRILLS
from webui.course.lesson import Lesson, Question, Step
from webui.course.library import playable
from webui.course.marking import Marking, mark_prediction, mark_task
from webui.course.models import Attempt, Progress, Run
from webui.errors import BadInput
from webui.rooms.models import Seat
from webui.runtime.storage import journal
from webui.runtime.web import lifecycle
from webui.runtime.web.client import configure, perform


def new_drill_round(drill: str) -> Lesson:
    return DRILLS[drill].round(Random(secrets.randbits(64)))


def begin(user: User, key: str, lesson: Lesson, *, again: bool = False) -> Seat:
    """The user's seat in a room that plays the lesson, resumed at the step where they left it."""
    runs = Run.objects.filter(room__owner=user, lesson=key).select_related("room")
    for run in runs:
        unfinished = run.source == lesson.source and run.step < len(lesson.steps)
        seat = run.room.seats.filter(user=user).first()
        if seat and unfinished and not again:
            return seat
        lifecycle.delete_room(run.room)
    left_at = Progress.objects.filter(user=user, lesson=key, steps=len(lesson.steps)).first()
    step = left_at.step % len(lesson.steps) if left_at and not again else 0
    seat = lifecycle.scratch_room(user, lesson.title, lesson.set_up)
    # As a trainee they cannot run the clock, act as others or turn the preview on.
    seat.role = "trainee"
    seat.save()
    Player(seat, Run(room=seat.room, lesson=key, source=lesson.source)).go_to(step)
    return seat


class Player:
    """Moves one person through a lesson, keeping the room and their progress up to date."""

    def __init__(self, seat: Seat, run: Run) -> None:
        self.seat, self.run = seat, run

    @property
    def lesson(self) -> Lesson:
        return playable(self.run.source)

    @property
    def is_drill(self) -> bool:
        return self.run.lesson in DRILLS

    @property
    def step(self) -> Step | None:
        """The current step, or None once the lesson is over."""
        steps = self.lesson.steps
        return steps[self.run.step] if self.run.step < len(steps) else None

    @property
    def marking(self) -> Marking | None:
        return convert(self.run.marking, Marking) if self.run.marking else None

    @property
    def settled(self) -> bool:
        """Whether this step has no question left to answer. A failed task may be tried again."""
        question, marking = self.step.question if self.step else None, self.marking
        if question is None:
            return True
        return marking is not None and (
            question.kind == "predict" or marking.right or marking.shown
        )

    @property
    def may_go_on(self) -> bool:
        return self.settled or (not self.is_drill and self._answered_before())

    # Moves

    def go_to(self, number: int) -> None:
        steps = self.lesson.steps
        self._sync_room(self.lesson.script(number))
        self.run.step, self.run.marking = number, None
        step = steps[min(number, len(steps) - 1)]
        if self.seat.member != step.member:
            self.seat.member = step.member
            self.seat.save()
        self._save(xray=step.xray or number == len(steps))

    def forward(self) -> None:
        if not self.may_go_on:
            raise BadInput("Answer the question first, or ask to be shown.")
        if self.is_drill:
            self.run.source = new_drill_round(self.run.lesson).source
            self.go_to(0)
        elif self.step:
            self.go_to(self.run.step + 1)

    def back(self) -> None:
        self.go_to(max(self.run.step - 1, 0))

    def try_again(self) -> None:
        if self._question().kind == "task":
            self.go_to(self.run.step)

    def answer(self, typed: str) -> None:
        question = self._question()
        if self.marking:
            return
        start = lifecycle.PREAMBLE + len(_without_rules(self.lesson.script(self.run.step)))
        sent = [row.line for row in journal.read(self.seat.room_id, after=start) if row.seat]
        if question.kind == "task":
            marking, verdict = mark_task(self.lesson, self.run.step, sent)
            if verdict.passed and verdict.then:
                perform(self.seat.room, verdict.then, "Lesson")
            self._record_marking(marking)
            return
        marking = mark_prediction(question, typed, tried_first=bool(sent))
        self._sync_room(self.lesson.script(self.run.step, answered=True))
        self._record_marking(marking)

    def show(self) -> None:
        self._question()
        if not self.settled:
            self._sync_room(self.lesson.script(self.run.step, answered=True))
            self._record_marking(Marking(right=False, shown=True))

    # The room and the record

    def _question(self) -> Question:
        if self.step is None or self.step.question is None:
            raise BadInput("This step asks no question.")
        return self.step.question

    def _answered_before(self) -> bool:
        heading = self.step.heading if self.step else ""
        attempts = Attempt.objects.filter(user=self.seat.user, lesson=self.run.lesson)
        return attempts.filter(question=heading).exists()

    def _sync_room(self, script: Sequence[Command]) -> None:
        """Makes the room's journal equal `script`, resetting the room if it has diverged."""
        room, commands = self.seat.room, _without_rules(script)
        played = journal.journal_lines(room.id)[lifecycle.PREAMBLE :]
        if played != [write(command) for command in commands[: len(played)]]:
            lifecycle.delete_room(lifecycle.reset_room(room))
            played = played[: room.start - lifecycle.PREAMBLE]
        if rest := commands[len(played) :]:
            perform(room, rest, "Lesson", f"lesson-{room.resets}-{len(played)}-{len(commands)}")

    def _record_marking(self, marking: Marking) -> None:
        assert self.step
        if self.is_drill or not self._answered_before():
            Attempt.objects.create(
                user=self.seat.user,
                lesson=self.run.lesson,
                question=self.step.heading,
                given=marking.given[:300],
                right=marking.right,
            )
        self.run.marking = to_builtins(marking)
        self._save(xray=self.step.xray)

    def _save(self, *, xray: bool) -> None:
        room, run, lesson = self.seat.room, self.run, self.lesson
        run.save()
        values = {"title": lesson.title, "step": run.step, "steps": len(lesson.steps)}
        progress, _ = Progress.objects.update_or_create(
            user=self.seat.user, lesson=run.lesson, defaults=values
        )
        if self.step is None and progress.finished is None:
            progress.finished = timezone.now()
            progress.save()
        if (room.preview, room.xray) != (self.settled, xray):
            configure(room, preview=self.settled, xray=xray)


def _without_rules(script: Sequence[Command]) -> list[Command]:
    """The script without `SetRules`: a room keeps its filings in its journal's preamble."""
    return [command for command in script if not isinstance(command, SetRules)]
