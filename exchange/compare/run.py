"""Runs the two sides in step."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from copy import deepcopy
from itertools import islice
from typing import Final

from msgspec.structs import replace

from exchange.compare import fates
from exchange.compare.ladders import ladders
from exchange.compare.report import Comparison, Half, Row
from exchange.compare.variants import Variant
from exchange.explain.told import Told, tell, worth_telling
from exchange.model.catalogue import never_existed
from exchange.model.clock import time_of_day
from exchange.model.commands import Command, SetDefault, SetRules
from exchange.model.events import Event, Rejected, Traded
from exchange.model.reasons import Reason
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.language import write
from exchange.scenario.runner import read
from exchange.scenario.session import Session
from exchange.scenario.text import lines

MOST_ROWS: Final = 200
_MOST_LADDERS: Final = 3
_MOST_SENTENCES: Final = 40
# No filing or parameter causes these by itself, so they need no trial.
_ORDER_GONE: Final = (Reason.NOT_LIVE, Reason.NOTHING_TO_ANSWER)

# A command's events; None if it was overridden; or why this side could not even run it.
_Outcome = list[Event] | ScenarioError | None


def compare(
    scenario: str,
    left: Variant,
    right: Variant,
    *,
    most_rows: int = MOST_ROWS,
    progress: Callable[[int, int], None] | None = None,
) -> Comparison:
    """Expectations are passed over, since they hold for one side at most.

    A scenario of more than `most_rows` commands gets rows only for the first that differ.
    """
    steps = [(number, line) for number, line in read(scenario) if isinstance(line, Command)]
    commands = [command for _, command in steps]
    left, right = variants = left.resolved(commands), right.resolved(commands)
    sessions = (left.start(), right.start())
    above = ["", *lines(scenario)]
    rows: list[Row] = []
    first: int | None = None
    differing = passed_over = 0

    for done, (number, command) in enumerate(steps):
        if progress:
            progress(done, len(steps))
        if isinstance(command, SetRules):
            if done:
                raise ScenarioError("rules must be the first command", number)
            continue
        outcomes = [_run(*side, command) for side in zip(sessions, variants, strict=True)]
        ran = [outcome for outcome in outcomes if outcome is not None]
        errors = [outcome for outcome in ran if isinstance(outcome, ScenarioError)]
        if errors and len(errors) == len(ran):
            raise ScenarioError(errors[0].cause, number)
        differs = len(ran) == 2 and _comparable(ran[0]) != _comparable(ran[1])
        wanted = differs or (len(steps) <= most_rows and not isinstance(command, SetDefault))
        if wanted and len(rows) < most_rows:
            halves = _halves(sessions, command, outcomes, parted=first is not None)
            at = time_of_day(sessions[0].market.now)
            words = above[number - 1].strip()
            words = words.lstrip("# ") if words.startswith("#") else ""
            rows.append(Row(number, words, at, write(command), differs, halves, passed_over))
            passed_over = 0
        else:
            passed_over += 1
        if differs:
            differing += 1
            first = first or number

    different = fates.differences(sessions)
    orders = tuple(islice(different, most_rows))
    one, other = (fates.totals(session) for session in sessions)
    cautions = dict.fromkeys(never_existed(variant.before or ()) for variant in variants)
    return Comparison(
        titles=(left.title(right), right.title(left)),
        in_force=(left.described(), right.described()),
        cautions=tuple(filter(None, cautions)),
        commands=sum(not isinstance(command, SetRules) for command in commands),
        differing=differing,
        first_difference=first,
        rows=tuple(rows),
        passed_over=passed_over,
        orders=orders,
        orders_differing=len(orders) + sum(1 for _ in different),
        totals={name: (one[name], other[name]) for name in one},
    )


def _run(session: Session, variant: Variant, command: Command) -> _Outcome:
    if variant.overrides(command):
        return None
    try:
        return session.run(command)
    except ScenarioError as error:
        return error


def _comparable(outcome: _Outcome) -> list[Event]:
    """One extra trade renumbers all that follow, which is no difference of theirs."""
    events = outcome if isinstance(outcome, list) else []
    return [replace(event, trade=0) if isinstance(event, Traded) else event for event in events]


def _halves(
    sessions: Sequence[Session], command: Command, outcomes: Sequence[_Outcome], *, parted: bool
) -> tuple[Half, Half]:
    events = [_comparable(outcome) for outcome in outcomes]
    left, right = (session.market for session in sessions)
    names = _instruments(sessions, [*events[0], *events[1]])
    books = [ladders(left, right, name) for name in names]

    def half(own: int) -> Half:
        other, outcome = 1 - own, outcomes[own]
        shown = tuple(pair[own] for pair in books)
        if outcome is None:
            return Half((), shown, overridden=True)
        if isinstance(outcome, ScenarioError):
            return Half((Told(f"Not run: {outcome.cause}.", "", (), True),), shown, knock_on=True)
        rival = events[own] if outcomes[other] is None else events[other]
        refusal = _refusal(outcome)
        knock_on = bool(parted and refusal and refusal != _refusal(rival)) and _refused_anyway(
            sessions[own], sessions[other], command, refusal
        )
        return Half(_told(events[own], rival), shown, knock_on=knock_on)

    return half(0), half(1)


def _instruments(sessions: Sequence[Session], events: Sequence[Event]) -> list[str]:
    """The books that the events are about, or else those where a halt or the like bit."""
    market = sessions[0].market
    named = dict.fromkeys(event.instrument for event in events if event.order or event.member)
    for event in events:
        if event.instrument in market.books and event.reason is not Reason.SERIES_LISTED:
            named[event.instrument] = None
    books = [name for name in named if name in market.books or name in market.strategies]
    return books[:_MOST_LADDERS]


def _told(events: Sequence[Event], rival: Iterable[Event]) -> tuple[Told, ...]:
    """What is worth telling, and with it any bookkeeping that only this side has."""
    theirs = Counter(map(repr, rival))
    loud = set(map(id, worth_telling(events)))
    told = []
    for event in events:
        theirs[repr(event)] -= 1
        differs = theirs[repr(event)] < 0
        if id(event) in loud or (differs and not isinstance(event, Traded)):
            told.append(tell(event, differs=differs))
    if len(told) > _MOST_SENTENCES:
        more = len(told) - _MOST_SENTENCES
        return (*told[:_MOST_SENTENCES], Told(f"And {more} more.", ""))
    return tuple(told)


def _refusal(events: Sequence[Event]) -> Reason | None:
    return next((event.reason for event in events if isinstance(event, Rejected)), None)


def _refused_anyway(own: Session, other: Session, command: Command, refusal: Reason | None) -> bool:
    """Whether this side's market would refuse the command even under the other side's rules.

    If so, the cause is what happened earlier. A refusal changes nothing, so it can be tried again.
    """
    if refusal in _ORDER_GONE:
        return True
    trial = own.engine.copy()
    trial.market.before = other.market.before
    trial.market.settings = deepcopy(other.market.settings)
    for name, book in trial.market.books.items():
        book.values = other.market.books.get(name, book).values
    return _refusal(trial.apply(command)) == refusal
