"""The members that the bots play, which they add to any room that lacks them."""

from collections.abc import Iterator
from itertools import count
from typing import Final

from exchange.model.commands import AddMember, Command
from exchange.state.book import OptionClass
from exchange.state.market import Market

_PREFIX: Final = "BOT-"
# One broker has only clients and the other only its own account, so neither breaks Rule 717(d).
AGENT: Final = "BOT-BRK1"
DEALER: Final = "BOT-BRK2"
# A third joins for a story in which another broker's customer has a part.
OTHER_AGENT: Final = "BOT-BRK3"
_CMMS_A_CLASS: Final = 2


def is_bot(member: str) -> bool:
    return member.startswith(_PREFIX)


def cmms(market: Market, option_class: OptionClass) -> list[str]:
    return [
        member.name
        for member in market.members.values()
        if member.role == "cmm" and is_bot(member.name) and option_class.name in member.risk
    ][:_CMMS_A_CLASS]


def enrol(market: Market) -> Iterator[Command]:
    for name in (AGENT, DEALER):
        if name not in market.members:
            yield AddMember(name, "eam")
    if without := tuple(name for name, each in market.classes.items() if each.pmm is None):
        yield AddMember(_free_name(market, "PMM"), "pmm", without)
    for wanted in range(1, _CMMS_A_CLASS + 1):
        classes = market.classes.items()
        if short := tuple(name for name, each in classes if len(cmms(market, each)) < wanted):
            yield AddMember(_free_name(market, "MM"), "cmm", short)


def _free_name(market: Market, stem: str) -> str:
    return next(name for n in count(1) if (name := f"{_PREFIX}{stem}{n}") not in market.members)
