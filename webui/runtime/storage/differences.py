"""Where a room's replay first differs from what was journalled, and under which rule."""

from collections.abc import Sequence
from typing import Final

from exchange.corrections import likely_correction, recorded_correction
from exchange.model.catalogue import RULES
from exchange.scenario.session import Session
from webui.runtime.messages import Difference
from webui.runtime.storage.journal import JournalRow, digest

_UNCORRECTED_FORMAT: Final = 1


def find_difference(row: JournalRow, session: Session) -> Difference | None:
    """How the row that `session` has just replayed differs, given that no earlier one did."""
    entry = session.history.last
    changed = entry is not None and digest(entry.events) != row.digest
    if row.format != _UNCORRECTED_FORMAT:
        return Difference(row.seq) if changed else None
    if correction := likely_correction(session) if changed else recorded_correction(session):
        return Difference(row.seq, correction.rule, correction.change)
    return Difference(row.seq) if changed else None


def describe_difference(difference: Difference, skipped: Sequence[int]) -> str:
    """The room's notice. It names no order or member, since everyone in the room reads it."""
    where = f"Its replay first differs at command {difference.seq:,}"
    if difference.rule:
        rule = f"Rule {difference.rule} ({RULES[difference.rule].title})"
        text = (
            f"A rule has been corrected since this room was recorded. {where}, under {rule}: "
            f"{difference.change}"
        )
    else:
        text = f"The engine has changed since this room was recorded. {where}."
    if len(skipped) == 1:
        text += f" Command {skipped[0]:,} no longer applies, and is passed over."
    elif skipped:
        text += (
            f" {len(skipped):,} commands no longer apply, and are passed over. "
            f"The first is command {skipped[0]:,}."
        )
    return f"{text} The journal is as it was written, and the room shows today’s outcome."
