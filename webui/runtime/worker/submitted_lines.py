"""Reads a submission's lines, and settles which order each id in them means."""

from itertools import count

from msgspec.structs import replace

from exchange.model.commands import Cancel, Command, Modify, Respond
from exchange.scenario.grammar import Line, ScenarioError
from exchange.scenario.language import parse_command, write
from exchange.scenario.reader import Reader
from exchange.scenario.runner import read
from exchange.scenario.session import Session
from exchange.scenario.slots import ID_TAG
from webui.errors import BadInput
from webui.rooms import order_ids
from webui.runtime.storage.validation import Entering

Lines = list[tuple[int, Line]]


def read_lines(what: str | tuple[Command, ...], reader: Reader) -> Lines:
    """A submission's lines with their numbers, or with 0 where a number would not help."""
    try:
        if isinstance(what, str):
            numbered = [(step.number, step.line) for step in read(what, reader)]
        else:
            numbered = [(0, reader.resolve(_checked(command))) for command in what]
    except ScenarioError as error:
        several = isinstance(what, str) and "\n" in what.strip()
        raise BadInput(str(error) if several else error.cause) from None
    if not numbered:
        raise BadInput("There is no command in that.")
    return numbered if len(numbered) > 1 else [(0, numbered[0][1])]


def _checked(command: Command) -> Command:
    """Holds a form's command to the language's own checks. An order may still lack its id."""
    if isinstance(command, Entering) and not command.id:
        return replace(parse_command(write(replace(command, id="o"))), id="")
    return parse_command(write(command))


def with_ids(command: Command, session: Session, trainee: str, *, xray: bool) -> Command:
    """The command with the ids that the journal will hold. `trainee` is its sender's member."""
    history = session.history
    if trainee and isinstance(command, Cancel | Modify):
        return replace(command, id=order_ids.journalled(command.id, trainee, history))
    if not isinstance(command, Entering):
        return command
    member_view = bool(trainee) and not xray

    def taken(order_id: str) -> bool:
        if not member_view:
            return history.order(order_id) is not None
        record = history.order(order_ids.journalled(order_id, trainee, history))
        return record is not None and record.member == trainee

    given = command.id or next(f"o{n}" for n in count(history.seq + 1) if not taken(f"o{n}"))
    if member_view:
        if ID_TAG.search(given):
            raise BadInput("An id may not hold two hyphens and then eight hexadecimal digits.")
        if taken(given):
            raise BadInput(f"the id {given} is already used")
        if history.order(given):
            given = order_ids.tagged(given, trainee)
        if isinstance(command, Respond) and command.target not in session.market.broadcasts:
            target = order_ids.journalled(command.target, trainee, history)
            command = replace(command, target=target)
    return replace(command, id=given)


def is_journalled_as(command: Command, line: str) -> bool:
    """Whether `line` is what this command became when it was sent before."""
    if isinstance(command, Entering) and not command.id:
        command = replace(command, id=getattr(parse_command(line), "id", "o"))
    return ID_TAG.sub("", write(command)) == ID_TAG.sub("", line)
