"""A variant as a scenario file with expectations, and a pair of them for each boundary."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from exchange.model.commands import Command, SetRules
from exchange.model.events import Traded
from exchange.model.terms import FILINGS
from exchange.scenario.grammar import Expectation, ScenarioError
from exchange.scenario.language import write
from exchange.scenario.recording import (
    Progress,
    comment,
    condensed,
    fills_of,
    outcome_of,
    unwatched,
)
from exchange.scenario.session import Session
from exchange.whatif.changes import Change, changed_order, described, setting_commands
from exchange.whatif.moment import Moment
from exchange.whatif.replay import Replay
from exchange.whatif.sweep import Sweep

_OTHER_PAST = (
    "A file has one rulebook from its first line. Under this one the earlier commands leave "
    "another market, so the outcome below is not that of switching rulebooks as the order arrives."
)


class ScenarioWriter:
    """Writes files that share the commands before the order, which are run only once."""

    def __init__(
        self, earlier: Iterable[Command], moment: Moment, progress: Progress = unwatched
    ) -> None:
        self._earlier, self._moment, self._progress = condensed(earlier), moment, progress
        self._starts: dict[object, tuple[Session, list[str]]] = {}

    def variant(self, change: Change, note: str = "", until: int | None = None) -> str:
        """The file ends where the order does, or else after the command numbered `until`."""
        moment = self._moment
        start, earlier = self._start(change)
        session, order = start.copy(), changed_order(moment, change)
        lines = _run(session, [*setting_commands(moment, change), order])
        replay = Replay(moment, change, moment.engine.copy())
        for done, (number, command) in enumerate(moment.later):
            self._progress(done, len(moment.later))
            live = replay.live or session.status(moment.order).open
            if not live or (until is not None and number > until):
                break
            replay.step()
            lines += _run(session, [command])

        title = f"What if, for {moment.order}: {described(moment, change) or 'As it was sent'}"
        heading = [comment(text) for text in (title, note) if text]
        record, status = session.history.order(moment.order), session.status(moment.order)
        outcome = replay.outcome
        value = sum(price * qty for price, qty in outcome.by_price.items())
        figures = (outcome.filled, value, outcome.status)
        if change.before is not None and figures != (
            record and (record.filled, record.value, status.status)
        ):
            heading.append(comment(_OTHER_PAST))
        expected = outcome_of(session, moment.order) if record else []
        expected += _others(session, moment.order, start.history.seq)
        return "\n".join([*heading, *earlier, *lines, *map(write, expected), ""])

    def boundaries(self, change: Change, found: Sweep) -> Iterator[tuple[str, str]]:
        """A name and a file for the values on both sides of each boundary."""
        axis, until = found.range.axis, found.cut_short.number if found.cut_short else None
        notes: dict[int, list[str]] = {}
        for each in found.boundaries:
            what = f"{each.name} {' '.join(f'[{rule}]' for rule in each.rules)}".strip()
            notes.setdefault(each.previous, []).append(f"The last value before: {what}.")
            notes.setdefault(each.value, []).append(f"The first value of: {what}.")
        for value, said in notes.items():
            text = self.variant(axis.applied(self._moment, change, value), " ".join(said), until)
            yield f"{self._moment.order}-{axis.name}-{axis.show(value)}.scn", text

    def _start(self, change: Change) -> tuple[Session, list[str]]:
        if change.before not in self._starts:
            commands = self._earlier
            if change.before is not None:
                rules = SetRules(tuple(each for each in FILINGS if each in change.before))
                commands = [rules, *(x for x in commands if not isinstance(x, SetRules))]
            session, lines = Session(), []
            for done, command in enumerate(commands):
                self._progress(done, len(commands))
                lines += _run(session, [command])
            self._starts[change.before] = session, lines
        return self._starts[change.before]


def _run(session: Session, commands: Sequence[Command]) -> list[str]:
    """The lines of those that can still be read, which one that names something absent cannot."""
    lines = []
    for command in commands:
        with suppress(ScenarioError):
            session.run(command)
            lines.append(write(command))
    return lines


def _others(session: Session, order: str, since: int) -> list[Expectation]:
    """Who got what: the fills of each order and quote that traded with this one."""
    others: dict[str, None] = {}
    for entry in session.history.entries(since):
        for x in entry.events:
            if isinstance(x, Traded) and order in (x.taker.order, x.maker.order):
                others |= dict.fromkeys({x.taker.order, x.maker.order} - {order})
    # A PMM's own fill of a held order has no id that an expectation could name.
    named = (name for name in others if ":" in name or session.history.order(name))
    return [each for name in named for each in fills_of(session, *name.split(":"))]
