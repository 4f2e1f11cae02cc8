"""The limit checks that a command passes before the exchange sees it."""

from exchange.model.commands import (
    Command,
    DefineStrategy,
    EnterOrder,
    ListSeries,
    Respond,
    StartAuction,
    Wait,
)
from exchange.scenario.session import Session
from webui import limits
from webui.errors import OverLimit

Entering = EnterOrder | StartAuction | Respond


def check_limits(command: Command, session: Session) -> None:
    market = session.market
    if session.history.seq >= limits.COMMANDS_PER_ROOM:
        raise OverLimit(
            f"This room is full, at {limits.COMMANDS_PER_ROOM:,} commands. "
            "An instructor can carry on with a fresh history, or reset it."
        )
    if isinstance(command, ListSeries) and len(market.books) >= limits.SERIES_PER_ROOM:
        raise OverLimit(f"A room lists at most {limits.SERIES_PER_ROOM:,} series.")
    if isinstance(command, DefineStrategy) and len(market.strategies) >= limits.SERIES_PER_ROOM:
        raise OverLimit(f"A room has at most {limits.SERIES_PER_ROOM:,} strategies.")
    if isinstance(command, Wait) and command.ms > limits.SIMULATED_MS:
        raise OverLimit(f"A wait is at most {limits.SIMULATED_MS // 86_400_000} days.")
