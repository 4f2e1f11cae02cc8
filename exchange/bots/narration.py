"""What was said while a situation played, and at which commands each caption was true."""

import re
from collections.abc import Iterable
from typing import Final, Literal

from msgspec import Struct

from exchange.model import events as e
from exchange.model.catalogue.entry import Statement
from exchange.model.clock import SECOND
from exchange.model.reasons import Reason

Outcome = Literal["", "finished", "ended early", "interrupted", "branched"]
# These leave the books as they were.
_NO_CHANGE: Final = (e.Rejected, e.LeggingRefused, e.Noted, e.Violation)
_SETTINGS: Final = (Reason.PARAMETER_SET, Reason.PARAMETER_UNSET)
_PRICE: Final = re.compile(r"(\d+)\.(\d\d)\b")
# How long after the end a caption counts as current: less than an auction's result is shown for.
_CURRENT_FOR: Final = 45 * SECOND


class Cited(Struct, frozen=True):
    """A sentence on what holds in general. Its basis is the weakest of all that it claims."""

    rule_id: str
    statement: Statement


class Wording(Struct, frozen=True):
    """A caption for one view, and the part of the floor that it speaks of."""

    text: str
    look: str
    then: str = ""  # what comes next
    rule: Cited | None = None


class Caption(Struct):
    """What the floor says from command `seq` on, with X-ray and in the member view."""

    seq: int
    at: int
    xray: Wording
    public: Wording
    order: str = ""  # the order that the story follows at this point
    outdated_by: int | None = None  # the first later command that changed what it describes
    last: bool = False


class Narration(Struct):
    """One playing of a situation, whose commands are those after `began`."""

    name: str
    series: str
    option_class: str
    instruments: set[str]
    began: int
    captions: list[Caption] = []
    strategy: str = ""  # of a story about a spread
    outcome: Outcome = ""  # empty while it plays
    ended: int = 0  # its last command
    ended_at: int = 0
    closed: bool = False  # an instructor has taken its card off every screen

    @property
    def caption(self) -> str:
        return self.captions[-1].xray.text if self.captions else ""

    def prices_in(self, wording: Wording) -> list[int]:
        """The prices of the story's own series that a caption names, for the ladder to mark."""
        prices = [int(whole + cents) for whole, cents in _PRICE.findall(wording.text)]
        if self.strategy:  # any others are net prices, or the other leg's
            return prices[:1] if wording.look in ("ladder", "legging") else []
        return [] if wording.look == "classes" else prices

    def is_past(self, now: int, speed: float) -> bool:
        """Whether it has ended, and the floor has moved on from its last caption."""
        if not self.outcome:
            return False
        changed = not self.captions or self.captions[-1].outdated_by is not None
        return changed or now > self.ended_at + _CURRENT_FOR * speed

    def add(self, caption: Caption) -> None:
        # A rewind stops only at commands, so it could never show an earlier one of the same.
        self.captions = [*(each for each in self.captions if each.seq < caption.seq), caption]

    def end(self, outcome: Outcome, seq: int, at: int) -> None:
        self.outcome, self.ended, self.ended_at = outcome, seq, at

    def take_back(self, seq: int) -> None:
        """Forgets whatever came after command `seq`."""
        self.captions = [each for each in self.captions if each.seq <= seq]
        for each in self.captions:
            if (each.outdated_by or 0) > seq:
                each.outdated_by = None

    def notice(self, seq: int, events: Iterable[e.Event]) -> bool:
        """Dates the latest caption if a command has changed its subject. Returns whether it has."""
        if not self.captions or self.captions[-1].outdated_by is not None:
            return False
        if changed := any(map(self._changes_subject, events)):
            self.captions[-1].outdated_by = seq
        return changed

    def _changes_subject(self, event: e.Event) -> bool:
        if event.reason in _SETTINGS:
            return True
        if event.instrument == self.option_class:
            return isinstance(event, e.StateChanged | e.LuldChanged)
        return event.instrument in self.instruments and not isinstance(event, _NO_CHANGE)
