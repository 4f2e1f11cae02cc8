"""One seeded run: generate and audit it, replay it, and shrink it if it fails."""

import pickle
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from hashlib import sha256
from itertools import combinations
from random import Random
from typing import Final, NamedTuple

from msgspec import json

from exchange.model.commands import Command, Wait
from exchange.model.events import Event, Rejected
from exchange.model.terms import FILINGS, Filing
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.language import write
from exchange.scenario.session import Session
from exchange.simulation import outside_moves, trading_moves
from exchange.simulation.audit import Auditor, Breach
from exchange.simulation.audit.breach import require
from exchange.simulation.generator import CommandGenerator

RULEBOOKS: Final[tuple[tuple[Filing, ...], ...]] = tuple(
    before for size in range(len(FILINGS) + 1) for before in combinations(FILINGS, size)
)
RUN_LENGTH: Final = 250
_MOVES: Final = trading_moves.MOVES | outside_moves.MOVES
_ESSENTIAL: Final = (trading_moves.quote, outside_moves.wait, outside_moves.recover)
_COPY_EVERY: Final = 60


class Run(NamedTuple):
    seed: int
    commands: list[Command]
    reasons: Counter[str]  # how often each was given
    digest: str  # of every event
    breach: Breach | None


def rulebook_of(seed: int) -> tuple[Filing, ...]:
    """The filings that a seed's run lacks: none if it is even, else the 31 mixes in turn."""
    return RULEBOOKS[1 + seed // 2 % (len(RULEBOOKS) - 1)] if seed % 2 else ()


def simulate(seed: int, length: int = RUN_LENGTH) -> Run:
    session, commands = Session(), []
    auditor, outcomes, breach = Auditor(session), [], None
    try:
        for command in _generate(session, seed, length):
            commands.append(command)
            outcomes.append(auditor.run(command))
        _replay(commands, outcomes)
    except Breach as found:
        breach = found
    reasons = Counter(event.reason.name for events in outcomes for event in events)
    return Run(seed, commands, reasons, sha256(json.encode(outcomes)).hexdigest(), breach)


def audit(commands: Sequence[Command]) -> tuple[list[Command], Breach | None]:
    """The commands that ran, up to the first breach. Those with an undeclared name drop out."""
    auditor, ran, outcomes = Auditor(Session()), [], []
    try:
        for command in commands:
            with suppress(ScenarioError):
                outcomes.append(auditor.run(command))
                ran.append(command)
    except Breach as breach:
        return [*ran, command], breach
    try:
        _replay(ran, outcomes)
    except Breach as breach:
        return ran, breach
    return ran, None


def shrink(commands: Sequence[Command]) -> str:
    """A scenario file, from which no line can go without mending the same invariant."""
    kept, breach = audit(commands)
    if breach is None:
        raise ValueError("these commands pass the audit")
    length = 0
    while length != len(kept):
        length = size = len(kept)
        while size > 1:
            size = (min(size, len(kept)) + 1) // 2
            for start in reversed(range(0, len(kept), size)):
                ran, found = audit(kept[:start] + kept[start + size :])
                if found and found.invariant == breach.invariant:
                    kept, breach = ran, found
    lines = [f"# Broken: {breach.invariant}", f"# {breach.detail}", *map(write, kept)]
    return "\n".join(lines) + "\n"


def _generate(session: Session, seed: int, length: int) -> Iterator[Command]:
    rng = Random(seed)
    generator = CommandGenerator(session, rng)
    yield from generator.setup_commands(rulebook_of(seed))
    moves = list(_MOVES)
    # Leaving some moves out of a run lets the others build up states that a full mix breaks up.
    weights = [
        weight * rng.choice((0.5, 1, 2) if move in _ESSENTIAL else (0, 0.3, 1, 1, 3))
        for move, weight in _MOVES.items()
    ]
    for move in [outside_moves.parameter, trading_moves.election] * rng.randint(0, 4):
        yield move(generator)
    while session.history.seq < length - 1:
        if command := rng.choices(moves, weights)[0](generator):
            yield command
    yield Wait(5000)


def _replay(commands: Sequence[Command], outcomes: Sequence[list[Event]]) -> None:
    """Runs the commands again, at times on a copy, and checks that refusals change nothing."""
    session = Session()
    for number, (command, events) in enumerate(zip(commands, outcomes, strict=True)):
        if number % _COPY_EVERY == _COPY_EVERY - 1:
            session = session.copy()
        refused = bool(events) and isinstance(events[0], Rejected)
        before = pickle.dumps(session.market) if refused else b""
        require(session.run(command) == events, "a replay gives the same events", write(command))
        if refused:
            require(pickle.dumps(session.market) == before, "a refusal changes nothing", events[0])
