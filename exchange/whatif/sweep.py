"""One order replayed at each value of a range, and the values at which its behaviour changes."""

import pickle
from collections.abc import Iterator
from itertools import pairwise
from typing import Final, NamedTuple

from msgspec import Struct

from exchange.explain.shares import STEPS
from exchange.explain.told import tell
from exchange.model.reasons import Reason
from exchange.scenario.recording import Progress, unwatched
from exchange.whatif.axes import Axis, Range
from exchange.whatif.changes import UNCHANGED, Change, check_settings
from exchange.whatif.marks import OWN_PRICE, STEP, Mark, Marks
from exchange.whatif.moment import Moment, WhatIfError
from exchange.whatif.narrowing import narrowed
from exchange.whatif.outcome import Outcome
from exchange.whatif.replay import Replay

# The replays take turns of this many commands, so that those cut short all stop at one place.
_TURN: Final = 10
# Replays spent on finding where, between two steps of a coarse range, the behaviour changes.
_MOST_TRIALS: Final = 200
_MOST_BYTES: Final = 100_000_000


class Row(Struct, frozen=True):
    value: int
    outcome: Outcome


class Boundary(Struct, frozen=True):
    value: int  # the first of the new behaviour
    previous: int  # the last of the old
    begins: tuple[Mark, ...]
    ends: tuple[Mark, ...]
    told: str  # the event behind its name: at `told_at`
    told_at: int

    @property
    def name(self) -> str:
        names = (x.name if x in self.begins else x.ended for x in self._named)
        return ", ".join(dict.fromkeys(names))

    @property
    def rules(self) -> list[str]:
        return list(dict.fromkeys(x.rule for x in self._named if x.rule))

    @property
    def _named(self) -> list[Mark]:
        return _naming(self.begins, self.ends)


class Reach(Struct, frozen=True):
    """How far a replay went, if it stopped before the last command with an order still live."""

    number: int  # of the last command replayed
    at: int  # the clock there


class Sweep(Struct, frozen=True):
    range: Range
    rows: tuple[Row, ...]
    boundaries: tuple[Boundary, ...]
    cut_short: Reach | None


class _Point(NamedTuple):
    value: int
    marks: Marks


def sweep(
    moment: Moment,
    span: Range,
    change: Change = UNCHANGED,
    *,
    budget: int | None = None,
    progress: Progress = unwatched,
) -> Sweep:
    """Follows each value until its order is finished, or the commands or the `budget` run out.

    The budget counts the later commands of all the replays together.
    """
    axis, values = span.axis, span.values
    check_settings(moment, axis.applied(moment, change, values[0]))
    moment = narrowed(moment)
    packed = pickle.dumps(moment.engine, pickle.HIGHEST_PROTOCOL)
    if len(packed) * len(values) > _MOST_BYTES:
        most = max(_MOST_BYTES // len(packed), 1)
        raise WhatIfError(f"this market is so large that a sweep can have only {most} values")

    def start(value: int) -> Replay:
        return Replay(moment, axis.applied(moment, change, value), pickle.loads(packed))

    replays = []
    for value in values:
        progress(0, len(moment.later))
        replays.append(start(value))
    live, reached, spent = [each for each in replays if each.live], 0, 0
    while live and reached < len(moment.later) and (budget is None or spent < budget):
        progress(reached, len(moment.later))
        reached = min(reached + _TURN, len(moment.later))
        spent += sum(each.follow(reached) for each in live)
        live = [each for each in live if each.live]

    # A trial costs as much as a value that was followed all the way.
    trials = _MOST_TRIALS if budget is None else min(_MOST_TRIALS, budget // (3 * reached + _TURN))

    def between(low: _Point, high: _Point) -> Iterator[Boundary]:
        nonlocal trials
        if low.marks.keys() == high.marks.keys():
            return
        first, last = axis.tick(low.value), axis.tick(high.value)
        if last - first <= 1 or not trials:
            yield _boundary(low, high)
            return
        trials -= 1
        progress(reached, len(moment.later))
        replay = start(value := axis.value((first + last) // 2))
        replay.follow(reached)
        middle = _point(axis, value, replay)
        yield from between(low, middle)
        yield from between(middle, high)

    pairs = list(zip(values, replays, strict=True))
    # A price off the increment is rejected whatever its neighbours do, so it bounds nothing.
    points = [_point(axis, value, replay) for value, replay in pairs if axis.is_valid(value)]
    boundaries = tuple(found for pair in pairwise(points) for found in between(*pair))
    rows = tuple(Row(value, replay.outcome) for value, replay in pairs)
    return Sweep(span, rows, boundaries, reach_of(moment, live[0]) if live else None)


def reach_of(moment: Moment, replay: Replay) -> Reach | None:
    if replay.done == len(moment.later) and not moment.unread:
        return None
    number = moment.later[replay.done - 1].number if replay.done else moment.number
    return Reach(number, replay.engine.market.now)


def _point(axis: Axis, value: int, replay: Replay) -> _Point:
    marks: Marks = {}
    for mark, event in replay.marks.items():
        if mark.note != OWN_PRICE:
            marks.setdefault(mark, event)
        elif axis.name != "price":
            marks.setdefault(mark._replace(note=""), event)
    return _Point(value, marks)


def _boundary(low: _Point, high: _Point) -> Boundary:
    begins = tuple(mark for mark in high.marks if mark not in low.marks)
    ends = tuple(mark for mark in low.marks if mark not in high.marks)
    if len(begins) > 1:
        # The first to trade at a new price is mostly served pro-rata, which is no news.
        begins = tuple(mark for mark in begins if mark.name != STEPS[Reason.PRO_RATA]) or begins
    first = _naming(begins, ends)[0]
    point = high if first in begins else low
    told = tell(point.marks[first])
    lines = [f"{x.who} gets {x.got:,} ({x.working})." for x in told.shares]
    text = lines[0] if lines else told.text
    return Boundary(high.value, low.value, begins, ends, text, point.value)


def _naming(begins: tuple[Mark, ...], ends: tuple[Mark, ...]) -> list[Mark]:
    """The one or two to name a boundary by. A new price brings its steps of allocation along."""
    # Where a rejection ends, all that follows from being accepted begins.
    marks = [x for x in begins if x.rejects] or [x for x in ends if x.rejects] or begins or ends
    return ([mark for mark in marks if mark.note != STEP] or list(marks))[:2]
