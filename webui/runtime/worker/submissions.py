"""Runs a submission: all of its lines or none, before its deadline, and once for each client id."""

import time
from collections import defaultdict
from math import inf

from exchange import budget
from exchange.model.commands import Command
from exchange.scenario.grammar import Aside, Expectation, Line, ScenarioError
from exchange.scenario.language import word_for, write
from exchange.scenario.member_names import verify_as
from exchange.scenario.reader import Reader
from exchange.scenario.session import Session
from webui import limits
from webui.errors import NOT_SENT, BadInput, EngineAway, Forbidden, OverLimit, Refusal
from webui.runtime import rights
from webui.runtime.messages import Check, Person, Receipt, Submit
from webui.runtime.storage import validation
from webui.runtime.worker.allowance import ROLL_BACK_STEPS, Allowance, past_allowance, seat_steps
from webui.runtime.worker.live import LiveRoom
from webui.runtime.worker.submitted_lines import Lines, is_journalled_as, read_lines, with_ids
from webui.throttle import RateCounter


class Submissions:
    """Checks and runs one room's submissions, with a rate limit and an allowance for each seat."""

    def __init__(self) -> None:
        self._rate_counters: dict[int, RateCounter] = defaultdict(
            lambda: RateCounter(limits.COMMANDS)
        )
        self._allowances: dict[int, Allowance] = defaultdict(Allowance)

    def run(
        self, live: LiveRoom, person: Person | None, submit: Submit, deadline: float
    ) -> Receipt:
        reader = Reader(live.timeline.session, person.member if person else "")
        lines = read_lines(submit.what, reader)
        if person and len(lines) > limits.COMMANDS_PER_SUBMISSION:
            raise OverLimit(f"Send at most {limits.COMMANDS_PER_SUBMISSION} lines at once.")
        seat = person.seat if person else None
        if span := live.timeline.submissions.get((seat, submit.client_id)):
            return _repeat(live, person, lines, *span)
        if person:
            self._rate_counters[person.seat].spend(len(lines))
            for _, line in lines:
                _check_kind(live, person, line)
        if any(isinstance(line, Command) for _, line in lines):
            live.check_open()
            live.catch_up()
        before, time_before = live.timeline.seq, live.market.now
        # The server's own commands are a stored lesson's, which must always play.
        steps = limits.SUBMISSION_STEPS if person else inf
        allowance, whole = self._allowance(live, person), seat_steps(len(live.market.books))
        if allowance:
            steps = allowance.steps_left(whole)
        rolled_back = False
        try:
            with budget.limited(steps) as used:
                checks = _run_lines(live, person, submit, lines, deadline)
        except budget.OverBudget:
            rolled_back = True
            live.roll_back(before)
            if allowance:
                raise past_allowance(whole) from None
            raise OverLimit(
                f"Nothing was sent. That is past the budget of work for one submission, "
                f"{limits.SUBMISSION_STEPS:,} steps (SUBMISSION_STEPS). Send fewer lines at once, "
                "or first cancel some of the orders that it would set off."
            ) from None
        except Exception:
            if rolled_back := live.timeline.seq > before:
                live.roll_back(before)
            raise
        finally:
            if allowance:
                allowance.spend(used.spent + rolled_back * ROLL_BACK_STEPS, whole)
        if commands := [entry.command for entry in live.timeline.session.history.entries(before)]:
            live.people_acted(commands, time_before)
        return _receipt(live, before + 1, live.timeline.seq, checks)

    def _allowance(self, live: LiveRoom, person: Person | None) -> Allowance | None:
        if person is None or person.role == "instructor" or len(live.people) == 1:
            return None
        return self._allowances[person.seat]


def _check_kind(live: LiveRoom, person: Person, line: Line) -> None:
    if isinstance(line, Command):
        rights.check_kind(person, line)
    elif isinstance(line, Expectation) and person.role != "instructor" and not live.settings.xray:
        raise Forbidden("Expectations read the whole market, and the instructor has X-ray off.")


def _run_lines(
    live: LiveRoom, person: Person | None, submit: Submit, lines: Lines, deadline: float
) -> list[Check]:
    checks: list[Check] = []
    for number, line in lines:
        check_deadline(deadline)
        try:
            checks += _run_line(live, person, submit, line)
        except Refusal as refusal:
            if not number:
                raise
            raise type(refusal)(f"Nothing was sent. Line {number}: {refusal}") from None
    check_deadline(deadline)
    return checks


def check_deadline(deadline: float) -> None:
    """Past its deadline the sender may have stopped waiting, so nothing may take effect."""
    if time.time() > deadline:
        raise EngineAway(NOT_SENT)


def _run_line(live: LiveRoom, person: Person | None, submit: Submit, line: Line) -> list[Check]:
    session, xray = live.timeline.session, live.settings.xray
    if isinstance(line, Aside):
        raise BadInput(f"{word_for(line).name} belongs in a lesson's file, not in a live room.")
    if isinstance(line, Expectation):
        return [_check(session, line)]
    trainee = person.member if person and person.role == "trainee" else ""
    command = with_ids(line, session, trainee, xray=xray)
    try:
        if person:
            rights.check(person, command, session.market, xray=xray)
        if trainee and not xray:
            verify_as(trainee, command, session)
        validation.check_limits(command, session)
        live.run(command, submit.by, person.seat if person else None, submit.client_id)
    except ScenarioError as error:
        raise BadInput(error.cause) from None
    return []


def _check(session: Session, expectation: Expectation) -> Check:
    try:
        check = session.check(expectation)
    except ScenarioError as error:
        raise BadInput(error.cause) from None
    return Check(write(expectation), "" if check.met else str(check))


def _repeat(live: LiveRoom, person: Person | None, lines: Lines, first: int, last: int) -> Receipt:
    """The receipt for a client id that is already in the journal, as commands `first` to `last`."""
    commands = [line for _, line in lines if isinstance(line, Command)]
    done = live.timeline.lines[first - 1 : last]
    # The server's own ids name a step of a lesson, which its author may have edited since.
    if person is None:
        return _receipt(live, first, last, [], repeated=True)
    if len(commands) != len(done) or not all(map(is_journalled_as, commands, done)):
        raise BadInput(
            "That client id was already used for different commands, which were carried out. "
            "These were not: send them under a new one."
        )
    checks = []
    if expectations := [line for _, line in lines if isinstance(line, Expectation)]:
        _check_kind(live, person, expectations[0])
        # The journal holds no checks, so each is made again on the room as it was at its line.
        history, past = live.timeline.session.history, live.timeline.at(first - 1).copy()
        for _, line in lines:
            if isinstance(line, Command):
                past.run(history.entry(past.history.seq + 1).command)
            elif isinstance(line, Expectation):
                checks.append(_check(past, line))
    return _receipt(live, first, last, checks, repeated=True)


def _receipt(
    live: LiveRoom, first: int, last: int, checks: list[Check], *, repeated: bool = False
) -> Receipt:
    history = live.timeline.session.history
    entries = [history.entry(seq) for seq in range(first, last + 1)]
    entered = [e.command.id for e in entries if isinstance(e.command, validation.Entering)]
    return Receipt(
        seq=last,
        lines=tuple(live.timeline.lines[first - 1 : last]),
        order=entered[-1] if entered else "",
        events=tuple(event for entry in entries for event in entry.events),
        checks=tuple(checks),
        repeated=repeated,
    )
