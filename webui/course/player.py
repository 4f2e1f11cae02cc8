"""Plays a lesson in a scratch room, a step at a time.

The trainee may send anything at any time, so each move first brings the room's journal to exactly
what the lesson has played by then.
"""

import secrets
from collections.abc import Sequence
from random import Random
from typing import Final

from django.contrib.auth.models import User
from django.utils import timezone
from msgspec import convert, to_builtins
from msgspec.structs import replace

from exchange.model.commands import Command, SetRules
from exchange.scenario.language import write
from webui.course.costly import within_budget
from webui.course.lesson import Lesson, Question, Step
from webui.course.library import GENERATORS, playable
from webui.course.marking import Key, Marking, mark_task
from webui.course.models import Attempt, Progress, Run
from webui.errors import BadInput
from webui.rooms.models import Seat
from webui.runtime.storage import journal
from webui.runtime.web import lifecycle
from webui.runtime.web.client import configure, perform

# The key of a run that puts a missed question again.
REVIEW: Final = "review"


def new_random() -> Random:
    return Random(secrets.randbits(64))


def begin(user: User, key: str, lesson: Lesson, *, again: bool = False, origin: str = "") -> Seat:
    """The user's seat in a room that plays the lesson, resumed at the step where they left it."""
    runs = Run.objects.filter(room__owner=user, lesson=key).select_related("room")
    for run in runs:
        unfinished = run.source == lesson.source and run.step < len(lesson.steps)
        seat = run.room.seats.filter(user=user).first()
        if seat and unfinished and not again:
            return seat
        lifecycle.delete_room(run.room)
    left_at = None if again else Progress.objects.filter(user=user, lesson=key).first()
    step = lesson.number_of(left_at.step_id) if left_at else None
    seat = lifecycle.scratch_room(user, lesson.title, lesson.set_up)
    run = Run(room=seat.room, lesson=key, source=lesson.source, origin=origin)
    Player(seat, run).go_to(step or 0)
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
        return self.run.lesson in GENERATORS

    @property
    def is_review(self) -> bool:
        return self.run.lesson == REVIEW

    @property
    def step(self) -> Step | None:
        """The current step, or None once the lesson is over."""
        steps = self.lesson.steps
        return steps[self.run.step] if self.run.step < len(steps) else None

    @property
    def key(self) -> Key:
        return Key.of(self._question(), self.run.room_id)

    @property
    def marking(self) -> Marking | None:
        return convert(self.run.marking, Marking) if self.run.marking else None

    @property
    def settled(self) -> bool:
        """Whether this step has no question left to answer."""
        question, marking = self.step.question if self.step else None, self.marking
        if question is None or marking is None:
            return question is None
        return marking.right or marking.shown or not (question.task or marking.may_retry)

    @property
    def may_go_on(self) -> bool:
        if self.settled or self.is_drill or self.is_review:
            return self.settled
        assert self.step
        attempts = Attempt.objects.filter(user=self.seat.user, lesson=self.run.lesson)
        return self.marking is None and attempts.filter(question=self.step.id).exists()

    # Moves

    def go_to(self, number: int, *, missed: bool = False) -> None:
        steps, seat = self.lesson.steps, self.seat
        self._sync_room(self.lesson.script(number))
        self.run.step, self.run.marking, self.run.missed = number, None, missed
        step = steps[min(number, len(steps) - 1)]
        # As a trainee they cannot run the clock, act as others or turn the preview on.
        role = "instructor" if step.staff else "trainee"
        if (seat.member, seat.role) != (step.member, role):
            seat.member, seat.role = step.member, role
            seat.save()
        self._save(xray=step.xray or number == len(steps))

    def forward(self) -> None:
        if not self.may_go_on:
            raise BadInput("Answer the question first, or ask to be shown.")
        if self.is_drill:
            self.run.source = GENERATORS[self.run.lesson].round(new_random()).source
            self.go_to(0)
        elif self.step and not self.is_review:
            self.go_to(self.run.step + 1)

    def back(self) -> None:
        if self.run.step:
            self.go_to(self.run.step - 1)

    def try_again(self) -> None:
        if self._question().task and not self.settled:
            self.go_to(self.run.step, missed=self.run.missed)

    def answer(self, typed: str, rule: str = "") -> None:
        question = self._question()
        if self.settled:
            return
        room, number = self.seat.room, self.run.step
        start = lifecycle.preamble_of(room) + len(_without_rules(self.lesson.script(number)))
        rows = journal.read(room.id, after=start)
        if question.task:
            # The clock's own lines have no seat, and the staff may have run it.
            sent = [row.line for row in rows if row.seat or row.line.startswith("wait ")]
            with within_budget("Marking that", "Press “Undo” and send less, or ask to be shown."):
                marking = mark_task(self.lesson, number, sent)
            if marking.right and marking.then:
                perform(room, "\n".join(marking.then), "Lesson")
        else:
            marking = self.key.mark(typed, rule)
            if question.kind == "predict" and any(row.seat for row in rows):
                marking = replace(marking, right=False, tried_first=True)
            elif not marking.right and not self.run.missed:
                marking = replace(marking, may_retry=True)
            if not marking.may_retry:
                self._sync_room(self.lesson.script(number, answered=True))
        self._record(marking)

    def show(self) -> None:
        self._question()
        if not self.settled:
            self._sync_room(self.lesson.script(self.run.step, answered=True))
            self._record(Marking(right=False, shown=True))

    # The room and the record

    def _question(self) -> Question:
        if self.step is None or self.step.question is None:
            raise BadInput("This step asks no question.")
        return self.step.question

    def _sync_room(self, script: Sequence[Command]) -> None:
        """Makes the room's journal equal `script`, resetting the room if it has diverged."""
        room, commands = self.seat.room, _without_rules(script)
        if not room.paused or room.mood != "off":
            configure(room, paused=True, mood="off")
        preamble = lifecycle.preamble_of(room)
        played = journal.journal_lines(room.id)[preamble:]
        if played != [write(command) for command in commands[: len(played)]]:
            lifecycle.delete_room(lifecycle.reset_room(room))
            played = played[: room.start - preamble]
        if rest := commands[len(played) :]:
            perform(room, rest, "Lesson", f"lesson-{room.resets}-{len(played)}-{len(commands)}")

    def _record(self, marking: Marking) -> None:
        assert self.step
        run = self.run
        if not run.missed:
            Attempt.objects.create(
                user=self.seat.user,
                lesson=run.origin or run.lesson,
                question=self.step.id,
                given=marking.given[:300],
                right=marking.right,
                in_review=self.is_review,
            )
        run.marking, run.missed = to_builtins(marking), run.missed or not marking.right
        self._save(xray=self.step.xray)

    def _save(self, *, xray: bool) -> None:
        room, run, lesson, step = self.seat.room, self.run, self.lesson, self.step
        run.save()
        if not self.is_review:
            values = {"title": lesson.title, "step": run.step, "steps": len(lesson.steps)}
            progress, _ = Progress.objects.update_or_create(
                user=self.seat.user,
                lesson=run.lesson,
                defaults=values | {"step_id": step.id if step else ""},
            )
            if step is None and progress.finished is None:
                progress.finished = timezone.now()
                progress.save()
        if (room.preview, room.xray) != (self.settled, xray):
            configure(room, preview=self.settled, xray=xray)


def _without_rules(script: Sequence[Command]) -> list[Command]:
    """The script without `SetRules`: a room keeps its filings in its journal's preamble."""
    return [command for command in script if not isinstance(command, SetRules)]
