"""What the cases share: one true cause, offered among a few that the engine rules out."""

from collections.abc import Mapping
from random import Random
from typing import Final, NamedTuple

_OFFERED: Final = 4


class Cause(NamedTuple):
    text: str
    rule: str  # the one to find
    reply: str  # what to tell the member


def ending(random: Random, cause: Cause, claims: Mapping[Cause, str], hint: str) -> list[str]:
    """A case's last lines. `claims` has the expectations that would make each cause the one."""
    others = random.sample([each for each in claims if each != cause], _OFFERED - 1)
    return [
        *(f"choice {each.text} | {claims[each]}" for each in (cause, *others)),
        f"cite {cause.rule}",
        f"hint {hint}",
        f"explain {cause.reply} [{cause.rule}].",
    ]
