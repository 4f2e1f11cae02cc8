"""A check of a command's names that does not reveal which members exist."""

from typing import Final

from exchange.model.commands import Command, StartAuction
from exchange.scenario.grammar import ScenarioError, either
from exchange.scenario.language import word_for
from exchange.scenario.series_names import hint
from exchange.scenario.session import Session

_NO_BROKERS: Final = ". While X-ray is off, only an instructor can name another broker"


def verify_as(member: str, command: Command, session: Session) -> None:
    """Raises `ScenarioError` for a name that `member` cannot know, whether or not it exists.

    Call it before `Session.verify`, whose errors tell a member's name from an unused one.
    """
    word, market = word_for(command), session.market
    named = [*(word.mentions(command) if word.mentions else ())]
    for field, kinds in word.names.items():
        value = getattr(command, field)
        named += [(name, kinds) for name in ((value,) if isinstance(value, str) else value or ())]
    for name, kinds in named:
        public = (kind for kind in kinds if kind != "member")
        if "order" in kinds or name == member or any(name in session.names(k) for k in public):
            continue
        if "member" in kinds:
            # The order ticket lists the market makers, as an order may be preferenced to one.
            if name not in market.members or market.members[name].role == "eam":
                why = _NO_BROKERS if isinstance(command, StartAuction) else ""
                raise ScenarioError(f"{name} is not a declared member that makes markets{why}")
        elif not any(name in session.names(kind) for kind in ("class", "series", "strategy")):
            known = (each for kind in kinds for each in session.names(kind))
            near = hint(name, known, market, command)
            raise ScenarioError(f"{name} is not a declared {either(kinds)}{near}")
