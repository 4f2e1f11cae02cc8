"""What a room tells its screens about a fault, or about running out of commands."""

import time
from dataclasses import dataclass
from typing import Final

from webui import limits

_NOTICE_SECONDS: Final = 300.0
_PAUSE_SECONDS: Final = 2.0


@dataclass(slots=True)
class FaultNotice:
    """The fault notice and clock pause, kept when a room reloads from its journal."""

    fault: str = ""
    fault_until: float = 0.0
    paused_until: float = 0.0

    def report(self, fault: str, seconds: float = _NOTICE_SECONDS) -> None:
        self.fault, self.fault_until = fault, time.monotonic() + seconds

    def pause_after_failed_write(self) -> None:
        self.paused_until = time.monotonic() + _PAUSE_SECONDS
        self.report("The database refused a write, so the room went back to its journal.", 10.0)


def filling_notice(seq: int) -> str:
    """Warns that a room is nearing its limit of commands, or has reached it."""
    most, way_out = limits.COMMANDS_PER_ROOM, "An instructor can carry on with a fresh history."
    if seq >= most:
        return f"This room is full, at {most:,} commands, so its clock has stopped. {way_out}"
    if seq < limits.commands_before_warning():
        return ""
    return (
        f"This room has used {100 * seq // most}% of its {most:,} commands, "
        f"and its clock will stop at the last. {way_out}"
    )
