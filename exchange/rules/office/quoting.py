"""Rule 804(e): each market maker's share of the day's open time with a two-sided quote."""

from typing import Final, NamedTuple

from exchange.model.parameters import PERCENT, WHOLE
from exchange.model.terms import Role
from exchange.state.market import Market
from exchange.state.members import Member

THRESHOLDS: Final[dict[Role, int]] = {"pmm": 90 * PERCENT, "cmm": 60 * PERCENT}


class Standing(NamedTuple):
    """Times are summed over the class's series."""

    member: str
    option_class: str
    threshold: int
    quoted: int
    required: int
    excused: int

    @property
    def share(self) -> int | None:
        """Rounded down, so that a miss never reads as the threshold itself."""
        return self.quoted * WHOLE // self.required if self.required else None

    @property
    def short(self) -> bool:
        return self.share is not None and self.share < self.threshold


def standing(market: Market, member: Member, option_class: str) -> Standing:
    quoted = required = excused = 0
    for series in market.classes[option_class].series:
        if (times := market.office.quoting.get(series)) is None:
            continue
        duty = times.duty.read(market.now)
        duty_before, excused_before = times.before_joining.get(member.name, (0, 0))
        required += duty - duty_before
        excused += times.excused.read(market.now) - excused_before
        if (stopwatch := times.quoted.get(member.name)) is not None:
            quoted += stopwatch.read(duty)
    return Standing(member.name, option_class, THRESHOLDS[member.role], quoted, required, excused)


def report(market: Market) -> list[Standing]:
    members = market.members.values()
    return [standing(market, member, name) for member in members for name in member.classes]
