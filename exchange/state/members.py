"""Members, and the counters behind market maker risk."""

import datetime
from collections import deque
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import takewhile
from typing import NamedTuple

from exchange.model.clock import SECOND
from exchange.model.terms import Right, Role, Side


class Execution(NamedTuple):
    at: int
    series: str
    side: Side
    right: Right
    qty: int
    stood: int  # the quote side's size just before


@dataclass(slots=True, eq=False)
class Totals:
    """Running sums over executions, by right. What was bought counts as positive."""

    volume: int = 0
    net: dict[Right, int] = field(default_factory=lambda: {"call": 0, "put": 0})
    # For each series and side: the contracts executed, and the latest execution.
    sides: dict[tuple[str, Side], tuple[int, Execution]] = field(default_factory=dict)
    # The sum of each side's percentage of its quote.
    percent: dict[Right, Fraction] = field(
        default_factory=lambda: {"call": Fraction(0), "put": Fraction(0)}
    )

    def add(self, newest: Execution) -> None:
        self._change(newest, newest.qty)

    def remove(self, oldest: Execution) -> None:
        self._change(self.sides[oldest.series, oldest.side][1], -oldest.qty)

    def copy(self) -> "Totals":
        return Totals(self.volume, self.net.copy(), self.sides.copy(), self.percent.copy())

    def _change(self, latest: Execution, qty: int) -> None:
        key, executed = (latest.series, latest.side), qty
        self.volume += qty
        self.net[latest.right] += latest.side * qty
        if was := self.sides.pop(key, None):
            self.percent[latest.right] -= _percentage(*was)
            executed += was[0]
        if executed:
            self.sides[key] = executed, latest
            self.percent[latest.right] += _percentage(executed, latest)


def _percentage(executed: int, latest: Execution) -> Fraction:
    """Of the size that stood before the latest execution, plus the earlier executions."""
    return Fraction(100 * latest.side * executed, latest.stood + executed - latest.qty)


@dataclass(slots=True, eq=False)
class ClassRisk:
    """A market maker's own thresholds in one class, by counter, and its recent executions."""

    member: str
    option_class: str
    period: int = SECOND
    thresholds: dict[str, int] = field(default_factory=dict)
    executions: deque[Execution] = field(default_factory=deque)  # oldest first
    totals: Totals = field(default_factory=Totals)  # of those executions
    quoted_on: datetime.date | None = None  # the last day on which it quoted in the class

    def record(self, execution: Execution) -> None:
        self.executions.append(execution)
        self.totals.add(execution)

    def forget_expired(self, now: int) -> None:
        while self.executions and now - self.executions[0].at >= self.period:
            self.totals.remove(self.executions.popleft())

    def forget_all(self) -> None:
        self.executions.clear()
        self.totals = Totals()

    def totals_at(self, now: int) -> Totals:
        """The totals without the executions that have expired. It changes nothing."""
        expired = [*takewhile(lambda each: now - each.at >= self.period, self.executions)]
        totals = self.totals.copy() if expired else self.totals
        for execution in expired:
            totals.remove(execution)
        return totals


@dataclass(slots=True, eq=False)
class MarketWideRisk:
    period: int = 60 * SECOND
    threshold: int | None = None
    gemini: bool = False
    removals: deque[int] = field(default_factory=deque)  # their times
    removed: bool = False  # until staff let it re-enter


@dataclass(slots=True, eq=False)
class Member:
    name: str
    role: Role
    risk: dict[str, ClassRisk]  # by each class that it is appointed to
    market_wide: MarketWideRisk = field(default_factory=MarketWideRisk)
    backup: bool = False
    accepts_directed: bool = False

    @property
    def classes(self) -> tuple[str, ...]:
        return tuple(self.risk)
