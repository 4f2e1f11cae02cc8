"""Stopwatches for the duty to quote continuously. They start again with each trading day."""

from dataclasses import dataclass, field


@dataclass(slots=True, eq=False)
class Stopwatch:
    counted: int = 0
    since: int | None = None

    def read(self, now: int) -> int:
        return self.counted if self.since is None else self.counted + now - self.since

    def run(self, running: bool, now: int) -> None:
        if running == (self.since is None):
            self.counted = self.read(now)
            self.since = now if running else None


@dataclass(slots=True, eq=False)
class SeriesQuoting:
    duty: Stopwatch = field(default_factory=Stopwatch)  # open, with the underlying normal
    excused: Stopwatch = field(default_factory=Stopwatch)  # open, in a Limit or Straddle State
    # Each member's time with a two-sided quote. These run on `duty`'s time, not the room's, so
    # that a halt or a Limit State stops them all at once.
    quoted: dict[str, Stopwatch] = field(default_factory=dict)
    # The readings of `duty` and `excused` when a member was appointed, if that was today.
    before_joining: dict[str, tuple[int, int]] = field(default_factory=dict)
