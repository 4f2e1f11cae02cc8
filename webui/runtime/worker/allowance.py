"""A seat's share of the work of a room that it shares, so that it cannot hold the others up."""

import time
from math import ceil
from typing import Final

from webui import limits
from webui.errors import OverLimit

# Going back to a checkpoint replays some hundreds of commands.
ROLL_BACK_STEPS: Final = 50_000
# With less than this left, a submission is not begun, since undoing it would cost as much.
_LEAST: Final = 0.1


def seat_steps(series: int) -> int:
    """A whole allowance. One order can have a market maker's quotes pulled from every series."""
    return min(limits.SEAT_STEPS + limits.SEAT_STEPS_PER_SERIES * series, limits.SUBMISSION_STEPS)


class Allowance:
    """The part of a seat's allowance that is left. It refills evenly."""

    def __init__(self) -> None:
        self._part = 1.0
        self._read_at = time.monotonic()

    def steps_left(self, whole: int) -> int:
        """Raises `OverLimit` if too few are left to begin with."""
        now = time.monotonic()
        self._part = min(self._part + (now - self._read_at) / limits.SEAT_REFILL_SECONDS, 1.0)
        self._read_at = now
        if self._part < _LEAST:
            seconds = ceil((_LEAST - self._part) * limits.SEAT_REFILL_SECONDS)
            raise OverLimit(f"{_past(whole)} Try again in {seconds} s.")
        return int(self._part * whole)

    def spend(self, steps: int, whole: int) -> None:
        self._part = max(self._part - steps / whole, -_LEAST)


def past_allowance(whole: int) -> OverLimit:
    return OverLimit(
        f"{_past(whole)} Wait that long and send fewer lines, or ask an instructor to send it."
    )


def _past(whole: int) -> str:
    return (
        "Nothing was sent. That is past one seat’s share of the work in a shared room, "
        f"{whole:,} steps in {limits.SEAT_REFILL_SECONDS} seconds (SEAT_STEPS)."
    )
