"""Keeps a room's narrations, so that captions follow a rewind and outlast a restart."""

from collections.abc import Sequence
from typing import Final

from exchange.bots import SITUATIONS
from exchange.bots.narration import Narration
from exchange.bots.staging import RunningSituation
from exchange.model.clock import SECOND
from exchange.model.commands import Command
from exchange.model.events import Event
from exchange.scenario.language import parse_command, write
from webui.runtime.storage.narrations import Stored

_KEPT: Final = 30
# An ended situation's card stays this long at normal speed, for the class to talk it over.
_LINGER: Final = 180 * SECOND


class Narrator:
    def __init__(self, stored: Stored, seq: int) -> None:
        stored.narrations = [
            each for each in stored.narrations if each.name in SITUATIONS and each.began <= seq
        ]
        self.revision = 0  # counts changes, so that panels are drawn again
        self._saved = 0
        self._stored = stored

    @property
    def latest(self) -> Narration | None:
        return self._stored.narrations[-1] if self._stored.narrations else None

    def follow(self, situation: RunningSituation) -> None:
        """Notes how far a situation has got."""
        stored = self._stored
        if situation.narration is not self.latest:
            stored.narrations = [*stored.narrations[1 - _KEPT :], situation.narration]
        stored.put_back = [write(command) for command in situation.put_back]
        self.revision += 1

    def notice(self, seq: int, events: Sequence[Event]) -> None:
        if self.latest and self.latest.notice(seq, events):
            self.revision += 1

    def take_back(self, seq: int) -> None:
        if self.latest:
            self.latest.take_back(seq)
            self.revision += 1

    def close(self) -> None:
        if self.latest:
            self.latest.closed = True
            self.revision += 1

    def take_put_back(self) -> list[Command]:
        lines, self._stored.put_back = self._stored.put_back, []
        self.revision += 1
        return [parse_command(line) for line in lines]

    def take_unsaved(self) -> Stored | None:
        saved, self._saved = self._saved, self.revision
        return self._stored if saved != self.revision else None

    def live(self, now: int, speed: float) -> Narration | None:
        """The situation whose card the live floor shows."""
        latest = self.latest
        if latest is None or latest.closed:
            return None
        return None if latest.outcome and now > latest.ended_at + _LINGER * speed else latest

    def at(self, seq: int) -> Narration | None:
        """The situation that was playing after command `seq`."""
        for each in reversed(self._stored.narrations):
            if each.began < seq:
                return each if not each.outcome or seq <= each.ended else None
        return None
