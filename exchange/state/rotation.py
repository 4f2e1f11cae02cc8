"""An opening rotation that is under way in one series."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from exchange.model.events import Imbalance
from exchange.model.reasons import Why

if TYPE_CHECKING:
    from exchange.state.timers import Timer

Stage = Literal["waiting", "discovery"]


@dataclass(slots=True, eq=False)
class Rotation:
    series: str
    started_at: int
    delay_ends_at: int  # from then on one CMM's valid quote is enough
    delay_timer: Timer | None = None
    timer: Timer | None = None  # the running imbalance period
    waiting_for: Why | None = None  # as last reported
    messages: list[Imbalance] = field(default_factory=list)  # since it last waited

    @property
    def stage(self) -> Stage:
        return "discovery" if self.messages else "waiting"
