"""The verdict on all that a trainee sent for a task.

An attempt passes if it meets the goals, keeps to the terms that `must` names, and leaves nothing
standing that the goals did not need.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Final, NamedTuple

from exchange.model.commands import Command
from exchange.model.events import Event, Rejected
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.lesson_lines import Attempt, Task
from exchange.scenario.session import Session
from exchange.scenario.tasks.corrections import corrections
from exchange.scenario.tasks.differences import MISSING, Difference, differences
from exchange.scenario.tasks.goals import first_names, is_met
from exchange.scenario.tasks.terms import INSTRUCTIONS, Entering, declared, described, renamed
from exchange.scenario.tasks.work import Pairing, Piece, Work, pair, work_of

_MOST_FAULTS: Final = 4


class Verdict(NamedTuple):
    passed: bool
    goals: tuple[bool, ...]
    faults: tuple[str, ...]  # the differences, in words
    advice: str  # that of the `mistake` which this is
    then: tuple[Command, ...]  # what follows, in the trainee's names
    events: tuple[Event, ...]


class _Outcome(NamedTuple):
    work: Work
    pairing: Pairing
    goals: tuple[bool, ...]
    breaches: list[Difference]
    split: bool  # against `must single`
    then: list[Command]
    events: list[Event]

    @property
    def meets(self) -> bool:
        return all(self.goals) and not self.breaches and not self.split


class Judge:
    """Marks attempts at one task. `before` is the market as the task finds it."""

    def __init__(self, before: Session, task: Task) -> None:
        self._before, self._task = before, task
        self._model = work_of(before, task.solution)

    def verdict(self, sent: Sequence[Command]) -> Verdict:
        outcome = self._outcome(sent)
        extras = self._extras(sent, outcome) if outcome.meets else outcome.pairing.surplus
        passed = bool(sent) and outcome.meets and not extras
        faults = () if passed else tuple(dict.fromkeys(self._faults(outcome, extras)))
        advice = "" if passed else self._advice(outcome.work)
        then, events = tuple(outcome.then), tuple(outcome.events)
        return Verdict(passed, outcome.goals, faults[:_MOST_FAULTS], advice, then, events)

    def can_be_corrected(self, sent: Sequence[Command]) -> bool:
        """Whether some plain way of going on from this failed attempt would pass."""
        outcome = self._outcome(sent)
        ways = corrections(self._before, outcome.work, outcome.pairing)
        return any(self.verdict([*sent, *more]).passed for more in dict.fromkeys(map(tuple, ways)))

    def _outcome(self, sent: Sequence[Command]) -> _Outcome:
        work = work_of(self._before, sent)
        outcome = self._follow(work, pair(self._model, work))
        if outcome.meets or self._task.must:
            return outcome
        # An earlier order may have been a step on the way, and no part of the last.
        apart = self._follow(work, pair(self._model, work, in_parts=False))
        return apart if apart.meets else outcome

    def _follow(self, work: Work, pairing: Pairing) -> _Outcome:
        task, session, names = self._task, work.session.copy(), pairing.names
        for command in task.then:
            if isinstance(command, Entering) and session.history.order(command.id):
                names[command.id] = [f"then-{session.history.seq}-{len(names)}"]
        then, events = [], list(work.events)
        for command in (renamed(each, first_names(names)) for each in task.then):
            # It may name an order that the trainee never sent. A goal will then say so.
            with suppress(ScenarioError):
                events += session.run(command)
                then.append(command)
        goals = tuple(is_met(goal, session, names) for goal in task.goals)
        breaches = [each for each in differences(pairing) if each.among(task.must)]
        split = "single" in task.must and len(work.standing) > len(self._model.standing)
        return _Outcome(work, pairing, goals, breaches, split, then, events)

    def _extras(self, sent: Sequence[Command], outcome: _Outcome) -> list[Piece]:
        """The pieces beyond the solution's that the attempt would have passed without."""
        pairing = outcome.pairing
        beyond = [*pairing.surplus, *(each for _, theirs in pairing.pairs for each in theirs[1:])]
        if not beyond or "extra" in self._task.allow:
            return []
        mine = [piece.terms for piece in outcome.work.standing]
        if any(mine == [piece.terms for piece in each.standing] for each in self._others("also")):
            return []

        def passes_without(pieces: list[Piece]) -> bool:
            places = {place for piece in pieces for place in piece.places}
            return self._outcome([each for n, each in enumerate(sent) if n not in places]).meets

        if passes_without(beyond):
            return beyond
        return [piece for piece in beyond if passes_without([piece])]

    def _others(self, kind: str) -> Iterator[Work]:
        for attempt in self._task.attempts:
            if attempt.kind == kind:
                yield work_of(self._before, attempt.commands)

    def _faults(self, outcome: _Outcome, extras: list[Piece]) -> Iterator[str]:
        task = self._task
        found = outcome.breaches if all(outcome.goals) else self._likely_causes(outcome)
        words = " ".join((task.prompt, *(goal.text for goal in task.goals)))
        yield from (each.sentence(words) for each in found)
        last = outcome.work.events[-1] if outcome.work.events else None
        if isinstance(last, Rejected) and not found and not all(outcome.goals):
            yield "The exchange rejected the last thing that you sent. The feed says why."
        if outcome.split:
            yield "You sent it in parts, and the task asks for it in one."
            return
        for piece in extras:
            entered = isinstance(piece.command, Entering) and not piece.traded
            remedy = " Cancel it." if entered else ""
            yield f"You also sent {described(piece.command)}, which was not asked for.{remedy}"

    def _likely_causes(self, outcome: _Outcome) -> list[Difference]:
        """The differences from the nearest right solution, less those that are seldom at fault."""
        pairings = (outcome.pairing, *(pair(each, outcome.work) for each in self._others("also")))
        nearest = min(
            (
                [each for each in differences(pairing) if not each.among(self._task.allow)]
                for pairing in pairings
            ),
            key=lambda found: sum(5 if each.term in (MISSING, "kind") else 1 for each in found),
        )
        plain = [
            each
            for each in nearest
            if each.term != "capacity"
            and (each.term not in INSTRUCTIONS or each.wanted.get(each.term))
        ]
        named = {each.term for each in outcome.breaches}
        return [*outcome.breaches, *(each for each in plain or nearest if each.term not in named)]

    def _advice(self, work: Work) -> str:
        """The words of the mistake that the attempt shares most with, if it shares all of it."""
        theirs = self._departures(work)
        made: list[tuple[int, Attempt]] = []
        mistakes = (each for each in self._task.attempts if each.kind == "mistake")
        for attempt, played in zip(mistakes, self._others("mistake"), strict=True):
            marks = self._departures(played)
            if "capacity" not in self._task.must:
                marks = {mark for mark in marks if mark[0] != "capacity"} or marks
            if marks <= theirs and (marks or not theirs):
                made.append((len(marks), attempt))
        return max(made, key=lambda each: each[0])[1].text if made else ""

    def _departures(self, work: Work) -> set[tuple[str, object]]:
        pairing = pair(self._model, work)
        marks: set[tuple[str, object]] = {
            (each.term, each.wanted["kind"] if each.term == MISSING else each.got.get(each.term))
            for each in differences(pairing)
        }
        marks |= {("extra", piece.terms["kind"]) for piece in pairing.surplus}
        for model, theirs in pairing.pairs:
            if len(theirs) > 1:
                marks.add(("parts", declared(model.command)))
            if any(len(each.places) > len(model.places) for each in theirs):
                marks.add(("changed", declared(model.command)))
        return marks
