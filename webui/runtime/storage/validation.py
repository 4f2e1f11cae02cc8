"""The parsing and limit checks that a command passes before the exchange sees it."""

from msgspec.structs import replace

from exchange.model.commands import (
    Command,
    DefineStrategy,
    EnterOrder,
    ListSeries,
    Respond,
    StartAuction,
    Wait,
)
from exchange.scenario.grammar import Line, ScenarioError
from exchange.scenario.language import parse_command, write
from exchange.scenario.runner import read
from exchange.scenario.session import Session
from webui import limits
from webui.errors import BadInput, OverLimit

Entering = EnterOrder | StartAuction | Respond


def check_limits(command: Command, session: Session) -> None:
    market = session.market
    if session.history.seq >= limits.COMMANDS_PER_ROOM:
        raise OverLimit(f"This room is full, at {limits.COMMANDS_PER_ROOM:,} commands. Reset it.")
    if isinstance(command, ListSeries) and len(market.books) >= limits.SERIES_PER_ROOM:
        raise OverLimit(f"A room lists at most {limits.SERIES_PER_ROOM:,} series.")
    if isinstance(command, DefineStrategy) and len(market.strategies) >= limits.SERIES_PER_ROOM:
        raise OverLimit(f"A room has at most {limits.SERIES_PER_ROOM:,} strategies.")
    if isinstance(command, Wait) and command.ms > limits.SIMULATED_MS:
        raise OverLimit(f"A wait is at most {limits.SIMULATED_MS // 86_400_000} days.")


def parse_submission(what: str | tuple[Command, ...], session: Session) -> list[tuple[int, Line]]:
    """A submission's lines with their numbers, or with 0 where a number would not help."""
    try:
        if isinstance(what, str):
            numbered = [(step.number, step.line) for step in read(what)]
        else:
            numbered = [(0, line) for line in _as_journalled(what, session)]
    except ScenarioError as error:
        several = isinstance(what, str) and "\n" in what.strip()
        raise BadInput(str(error) if several else error.cause) from None
    if not numbered:
        raise BadInput("There is no command in that.")
    return numbered if len(numbered) > 1 else [(0, numbered[0][1])]


def _as_journalled(commands: tuple[Command, ...], session: Session) -> list[Command]:
    """Gives each order an id if it lacks one, and holds commands to the language's own checks."""
    number = session.history.seq
    ready = []
    for command in commands:
        if isinstance(command, Entering) and not command.id:
            while session.history.order(f"o{(number := number + 1)}"):
                pass
            command = replace(command, id=f"o{number}")
        ready.append(parse_command(write(command)))
    return ready
