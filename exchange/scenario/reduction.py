"""Cuts a scenario down until no line can go without changing one order's outcome."""

from collections.abc import Sequence
from contextlib import suppress

from exchange.model.commands import Command, DefineStrategy, ListSeries
from exchange.scenario.grammar import Expectation, ScenarioError
from exchange.scenario.language import write
from exchange.scenario.recording import Progress, comment, condensed, outcome_of, unwatched
from exchange.scenario.session import Session


def reduce(commands: Sequence[Command], order_id: str, progress: Progress = unwatched) -> str:
    """The smaller scenario, which ends by expecting the order's fills, routes and status."""
    search = _Search(commands, order_id, progress)
    search.cut_the_obvious()
    # Removing one line can free another, so the last pass is one that removes nothing.
    while search.cut_in_pieces():
        pass
    title = f"What became of {order_id}: {len(search.kept)} of {len(commands)} commands decide it"
    return "\n".join([comment(title), *map(write, search.kept), *map(write, search.outcome), ""])


class _Search:
    def __init__(self, commands: Sequence[Command], order_id: str, progress: Progress) -> None:
        self._order_id, self._progress, self._total = order_id, progress, len(commands)
        self.kept = list(commands)
        self._session, self.kept = self._replay(self.kept)
        if self._session.history.order(order_id) is None:
            raise ScenarioError(f"no order has the id {order_id}")
        self.outcome: list[Expectation] = outcome_of(self._session, order_id)

    def cut_the_obvious(self) -> None:
        """Tries dropping later commands and other series, which are most of a room."""
        history, market = self._session.history, self._session.market
        last = next(history.life(self._order_id, newest_first=True))
        record = history.order(self._order_id)
        assert record
        near = {record.instrument}
        if strategy := market.strategies.get(record.instrument):
            near.update(leg.name for leg in strategy.legs)
        # A spread with a leg here can trade here, and leans on its other legs to do so.
        wider = near.copy()
        for strategy in market.strategies.values():
            if near.intersection(legs := [leg.name for leg in strategy.legs]):
                wider.update((strategy.name, *legs))
        self._attempt(self.kept[: last.seq])
        for names in (wider, near):
            self._attempt([each for each in self.kept if _instrument(each) in (None, *names)])

    def cut_in_pieces(self) -> bool:
        """Tries dropping each half, each quarter and so on. Returns whether any was dropped."""
        before = size = len(self.kept)
        while size > 1:
            self._attempt(condensed(self.kept))
            size = (min(size, len(self.kept)) + 1) // 2
            # From the end, since later lines name what earlier ones declare.
            for start in reversed(range(0, len(self.kept), size)):
                self._attempt(self.kept[:start] + self.kept[start + size :])
        return len(self.kept) < before

    def _attempt(self, commands: list[Command]) -> None:
        if len(commands) < len(self.kept):
            session, ran = self._replay(commands)
            if outcome_of(session, self._order_id) == self.outcome:
                self.kept = ran

    def _replay(self, commands: list[Command]) -> tuple[Session, list[Command]]:
        """Runs commands afresh, dropping any that names something no longer declared."""
        session, ran = Session(), []
        for command in commands:
            self._progress(self._total - len(self.kept), self._total)
            with suppress(ScenarioError):
                session.run(command)
                ran.append(command)
        return session, ran


def _instrument(command: Command) -> str | None:
    if isinstance(command, ListSeries | DefineStrategy):
        return command.name
    return getattr(command, "instrument", None) or getattr(command, "series", None)
