"""One variant of an order, run from its moment, with the later commands as they were sent."""

from dataclasses import replace
from typing import Final

from exchange.engine import Engine
from exchange.history import History
from exchange.model.clock import SECOND
from exchange.model.commands import Command, Respond, Wait
from exchange.model.events import Event, Rejected
from exchange.model.reasons import Reason
from exchange.whatif.changes import (
    UNCHANGED,
    Change,
    changed_order,
    setting_commands,
    switch_rulebook,
)
from exchange.whatif.marks import Marks, marks_in, rejection
from exchange.whatif.moment import Moment, Sent
from exchange.whatif.outcome import Outcome, Tally

# This refusal follows from the order not being exposed, which has a mark of its own.
_NO_AUCTION: Final = Reason.NOTHING_TO_ANSWER
# Longer than any auction, exposure, hold, Posting Period or away answer.
_RUN_ON: Final = Wait(120 * SECOND)


class Replay:
    __slots__ = ("_moment", "_series", "_tally", "arrival", "done", "engine", "marks")

    def __init__(self, moment: Moment, change: Change, engine: Engine) -> None:
        """Enters the changed order. `engine` is a copy of the moment's, which this replay owns."""
        self._moment, self.engine, self._tally = moment, engine, Tally(moment.order)
        self._series = moment.instrument
        self.marks: Marks = {}
        self.done = 0  # of the later commands
        prepare(moment, change, engine)
        order = changed_order(moment, change)
        self.arrival = self._apply(order)
        if self.arrival and isinstance(refusal := self.arrival[0], Rejected):
            self._tally.reject(order.qty, refusal.rule)
            self.marks[rejection(refusal)] = refusal

    @property
    def live(self) -> bool:
        """Whether a later command could still change the order's outcome."""
        return self._tally.is_live(self.engine.market)

    @property
    def outcome(self) -> Outcome:
        return self._tally.outcome(self.engine.market)

    def step(self) -> list[Event]:
        """Runs the next later command."""
        self.done += 1
        return self._apply(self._moment.later[self.done - 1].command)

    def follow(self, upto: int) -> int:
        """Runs on while the order is live, to `upto` later commands. Returns how many it ran."""
        before, upto = self.done, min(upto, len(self._moment.later))
        while self.done < upto and self.live:
            self.step()
        return self.done - before

    def _apply(self, command: Command) -> list[Event]:
        events, ids = self.engine.apply(command), self._tally.ids
        if events:
            self._tally.add(events)
            for mark, event in marks_in(events, ids, self._series):
                self.marks.setdefault(mark, event)
            first = events[0]
            answers_it = isinstance(command, Respond) and command.target in ids
            if answers_it and isinstance(first, Rejected) and first.reason is not _NO_AUCTION:
                self.marks.setdefault(rejection(first, first.order), first)
        return events


def prepare(moment: Moment, change: Change, engine: Engine) -> None:
    """Puts the change's rulebook and settings in force."""
    if change.before is not None:
        switch_rulebook(engine.market, change.before)
    for command in setting_commands(moment, change):
        engine.apply(command)


def recorded(moment: Moment, change: Change, budget: int | None) -> tuple[Engine, History]:
    """The engine that the changed order meets, and the history from there to the order's end."""
    start, history = moment.engine.copy(), History()
    prepare(moment, change, start)
    replay = Replay(moment, change, moment.engine.copy())
    market = replay.engine.market
    history.record(changed_order(moment, change), replay.arrival, market.now)
    for _, command in moment.later[:budget]:
        if not replay.live:
            break
        events = replay.step()
        history.record(command, events, market.now)
    return start, history


def with_timers_run_out(moment: Moment) -> Moment:
    """The moment with a last wait, unless that would alter what really became of the order.

    A room's journal may end just after the order, where a variant of it is still being exposed.
    """
    if moment.unread:
        return moment
    last = moment.later[-1].number if moment.later else moment.number
    longer = replace(moment, later=[*moment.later, Sent(last, _RUN_ON)])
    replay = Replay(longer, UNCHANGED, moment.engine.copy())
    replay.follow(len(moment.later))
    outcome = replay.outcome
    replay.follow(len(longer.later))
    return longer if replay.outcome == outcome else moment
