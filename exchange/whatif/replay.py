"""One variant of an order, run from its moment, with the later commands as they were sent."""

from exchange.engine import Engine
from exchange.model.commands import Command, Respond
from exchange.model.events import Event, Rejected
from exchange.model.reasons import Reason
from exchange.whatif.changes import Change, changed_order, setting_commands, switch_rulebook
from exchange.whatif.marks import Marks, marks_in, rejection
from exchange.whatif.moment import Moment
from exchange.whatif.outcome import Outcome, Tally


class Replay:
    __slots__ = ("_moment", "_tally", "arrival", "done", "engine", "marks")

    def __init__(self, moment: Moment, change: Change, engine: Engine) -> None:
        """Enters the changed order. `engine` is a copy of the moment's, which this replay owns."""
        self._moment, self.engine, self._tally = moment, engine, Tally(moment.order)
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
            for mark, event in marks_in(events, ids):
                self.marks.setdefault(mark, event)
            first = events[0]
            answers_it = isinstance(command, Respond) and command.target in ids
            if answers_it and isinstance(first, Rejected) and first.reason is not _NO_AUCTION:
                self.marks.setdefault(rejection(first, first.order), first)
        return events


# It follows from the order not being exposed, which has a mark of its own.
_NO_AUCTION = Reason.NOTHING_TO_ANSWER


def prepare(moment: Moment, change: Change, engine: Engine) -> None:
    """Puts the change's rulebook and settings in force."""
    if change.before is not None:
        switch_rulebook(engine.market, change.before)
    for command in setting_commands(moment, change):
        engine.apply(command)
