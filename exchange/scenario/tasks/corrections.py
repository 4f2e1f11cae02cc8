"""Ways in which a trainee could go on from a failed attempt, without starting again."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from exchange.model import commands as c
from exchange.model.office_commands import CancelAffected
from exchange.scenario.session import Session
from exchange.scenario.tasks.terms import Entering, declared, renamed
from exchange.scenario.tasks.work import Pairing, Piece, Work, restoring


def corrections(before: Session, work: Work, pairing: Pairing) -> Iterator[list[c.Command]]:
    """Each takes back what can be taken back, and then sends what the solution still needs."""
    surplus = _taken_back(before, work, pairing.surplus)
    yield surplus
    missing = [(model, theirs) for model, theirs in pairing.pairs if not theirs]
    yield [*surplus, *_rest(work, pairing, missing)]
    yield [*_taken_back(before, work, work.standing), *_rest(work, pairing, pairing.pairs)]


def _taken_back(before: Session, work: Work, pieces: Sequence[Piece]) -> list[c.Command]:
    found: list[c.Command] = []
    for command in (piece.command for piece in pieces):
        if isinstance(command, Entering) and work.session.status(command.id).open:
            found.append(c.Cancel(command.id))
        elif earlier := restoring(before, command):
            found.append(earlier)
    return found


def _rest(
    work: Work, pairing: Pairing, pairs: Sequence[tuple[Piece, list[Piece]]]
) -> Iterator[c.Command]:
    """The solution's side of these pairs under new names, less what has traded already."""
    names = {name: theirs[0] for name, theirs in pairing.names.items() if theirs}
    names |= {name: f"again-{name}" for model, _ in pairs if (name := declared(model.command))}
    for model, theirs in pairs:
        command = renamed(model.command, names)
        if isinstance(command, c.EnterOrder):
            records = (work.session.history.order(declared(each.command)) for each in theirs)
            left = command.qty - sum(record.filled for record in records if record)
            if left <= 0:
                continue
            command = replace(command, qty=left)
        elif isinstance(command, CancelAffected):
            live = (each for each in command.orders if work.session.status(each).open)
            command = replace(command, orders=tuple(live))
        yield command
