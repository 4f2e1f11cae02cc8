"""Members, and the counters behind market maker risk."""

import datetime
from collections import deque
from dataclasses import dataclass, field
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
class ClassRisk:
    """A market maker's own thresholds in one class, by counter, and its recent executions."""

    member: str
    option_class: str
    period: int = SECOND
    thresholds: dict[str, int] = field(default_factory=dict)
    executions: deque[Execution] = field(default_factory=deque)
    quoted_on: datetime.date | None = None  # the last day on which it quoted in the class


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
