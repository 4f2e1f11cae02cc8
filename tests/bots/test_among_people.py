"""Bots and situations in a room where people do anything at all."""

from contextlib import suppress
from random import Random

import pytest

from exchange.bots import SITUATIONS, CannotStage
from exchange.model.commands import SetDate, Wait
from exchange.model.events import Traded
from exchange.simulation import outside_moves, trading_moves
from exchange.simulation.generator import CommandGenerator
from exchange.simulation.runs import rulebook_of
from tests.support.bots import LiveRoom

MOVES = trading_moves.MOVES | outside_moves.MOVES


@pytest.mark.parametrize("seed", range(6))
def test_they_keep_going_and_the_room_passes_the_audit(seed):
    room, rng = LiveRoom("# nothing yet", "busy", seed, audited=True), Random(seed)
    generator = CommandGenerator(room.session, rng)
    for command in generator.setup_commands(rulebook_of(seed)):
        room.apply(command)
    for _ in range(150):
        command = rng.choices(list(MOVES), list(MOVES.values()))[0](generator)
        if command and not isinstance(command, Wait | SetDate):
            room.apply(command)
            room.bots.notice(command)
        if rng.random() < 0.03:
            with suppress(CannotStage):
                room.bots.stage(rng.choice(list(SITUATIONS)), generator.some_series())
        room.play(rng.choice((0, 0.02, 0.1, 1.5)))
    room.play(90, until=lambda: room.bots.showing is None)
    assert room.bots.showing is None
    assert any(each.taker.member.startswith("BOT-") for each in room.events(Traded))
