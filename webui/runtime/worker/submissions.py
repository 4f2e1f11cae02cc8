"""Runs a submission: all of its lines or none, and only once for each client id."""

from collections import defaultdict

from exchange.model.commands import Command
from exchange.scenario.grammar import Aside, Expectation, Line, ScenarioError
from exchange.scenario.language import word_for, write
from webui import limits
from webui.errors import BadInput, Forbidden, OverLimit, Refusal
from webui.runtime import rights
from webui.runtime.messages import Check, Person, Receipt, Submit
from webui.runtime.storage import validation
from webui.runtime.worker.live import LiveRoom
from webui.throttle import RateCounter


class Submissions:
    """Checks and runs one room's submissions, with a rate limit for each seat."""

    def __init__(self) -> None:
        self._rate_counters: dict[int, RateCounter] = defaultdict(
            lambda: RateCounter(limits.COMMANDS)
        )

    def run(self, live: LiveRoom, person: Person | None, submit: Submit) -> Receipt:
        seat = person.seat if person else None
        if span := live.timeline.submissions.get((seat, submit.client_id)):
            return _receipt(live, *span, repeated=True)
        lines = validation.parse_submission(submit.what, live.timeline.session)
        if person:
            if len(lines) > limits.COMMANDS_PER_SUBMISSION:
                raise OverLimit(f"Send at most {limits.COMMANDS_PER_SUBMISSION} lines at once.")
            self._rate_counters[person.seat].spend(len(lines))
            for _, line in lines:
                _check_kind(live, person, line)
        commands = [line for _, line in lines if isinstance(line, Command)]
        if commands:
            live.check_open()
            live.catch_up()
        before, time_before = live.timeline.seq, live.market.now
        checks: list[Check] = []
        for number, line in lines:
            try:
                checks += _run_line(live, person, submit, line)
            except Refusal as refusal:
                if live.timeline.seq > before:
                    live.roll_back(before)
                if not number:
                    raise
                raise type(refusal)(f"Nothing was sent. Line {number}: {refusal}") from None
        if commands:
            live.people_acted(commands, time_before)
        return _receipt(live, before + 1, live.timeline.seq, checks=tuple(checks))


def _check_kind(live: LiveRoom, person: Person, line: Line) -> None:
    if isinstance(line, Command):
        rights.check_kind(person, line)
    elif isinstance(line, Expectation) and person.role != "instructor" and not live.settings.xray:
        raise Forbidden("Expectations read the whole market, and the instructor has X-ray off.")


def _run_line(live: LiveRoom, person: Person | None, submit: Submit, line: Line) -> list[Check]:
    session = live.timeline.session
    try:
        if isinstance(line, Aside):
            raise BadInput(f"{word_for(line).name} belongs in a lesson's file, not in a live room.")
        if isinstance(line, Expectation):
            check = session.check(line)
            return [Check(write(line), "" if check.met else str(check))]
        if person:
            rights.check(person, line, session.market, xray=live.settings.xray)
        validation.check_limits(line, session)
        live.run(line, submit.by, person.seat if person else None, submit.client_id)
    except ScenarioError as error:
        raise BadInput(error.cause) from None
    return []


def _receipt(
    live: LiveRoom, first: int, last: int, *, checks: tuple[Check, ...] = (), repeated: bool = False
) -> Receipt:
    history = live.timeline.session.history
    entries = [history.entry(seq) for seq in range(first, last + 1)]
    entered = [e.command.id for e in entries if isinstance(e.command, validation.Entering)]
    return Receipt(
        seq=last,
        lines=tuple(live.timeline.lines[first - 1 : last]),
        order=entered[-1] if entered else "",
        events=tuple(event for entry in entries for event in entry.events),
        checks=checks,
        repeated=repeated,
    )
