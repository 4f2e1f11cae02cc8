"""Rule 804(e): each market maker's share of the day's open time with a two-sided quote."""

from collections import Counter
from collections.abc import Collection
from typing import Final, NamedTuple

from exchange.model.parameters import PERCENT, WHOLE
from exchange.model.terms import Role
from exchange.state.market import Market
from exchange.state.members import Member

THRESHOLDS: Final[dict[Role, int]] = {"pmm": 90 * PERCENT, "cmm": 60 * PERCENT}


class QuotingRecord(NamedTuple):
    """A market maker's quoting times in one class, summed over its series."""

    member: str
    option_class: str
    threshold: int
    quoted: int
    required: int
    excused: int

    @property
    def share(self) -> int | None:
        """The share of time quoted, rounded down so that a miss never reads as the threshold."""
        return self.quoted * WHOLE // self.required if self.required else None

    @property
    def short(self) -> bool:
        return self.share is not None and self.share < self.threshold


class _Times(NamedTuple):
    """A class's times, gathered in one pass however many members are appointed to it."""

    required: int
    excused: int
    quoted: Counter[str]
    required_before_joining: Counter[str]
    excused_before_joining: Counter[str]


def _times(market: Market, option_class: str, role: Role) -> _Times:
    required = excused = 0
    sums = _Times(0, 0, Counter(), Counter(), Counter())
    for series in market.classes[option_class].series:
        if (times := market.office.quoting.get(series)) is None:
            continue
        if role == "cmm" and market.is_long_term(market.books[series]):
            continue
        duty = times.duty.read(market.now)
        required, excused = required + duty, excused + times.excused.read(market.now)
        for member, stopwatch in times.quoted.items():
            sums.quoted[member] += stopwatch.read(duty)
        for member, (duty_then, excused_then) in times.before_joining.items():
            sums.required_before_joining[member] += duty_then
            sums.excused_before_joining[member] += excused_then
    return sums._replace(required=required, excused=excused)


def report(market: Market, members: Collection[Member]) -> list[QuotingRecord]:
    """One record for each class that each of these members is appointed to."""
    duties = {(name, member.role) for member in members for name in member.classes}
    times = {duty: _times(market, *duty) for duty in duties}
    return [
        _record(market, member, name, times[name, member.role])
        for member in members
        for name in member.classes
    ]


def _record(market: Market, member: Member, option_class: str, times: _Times) -> QuotingRecord:
    name, threshold = member.name, THRESHOLDS[member.role]
    if member.role == "cmm" and member.risk[option_class].quoted_on != market.date:
        return QuotingRecord(name, option_class, threshold, 0, 0, 0)
    return QuotingRecord(
        name,
        option_class,
        threshold,
        times.quoted[name],
        times.required - times.required_before_joining[name],
        times.excused - times.excused_before_joining[name],
    )
