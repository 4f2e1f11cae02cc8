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
    room, dice = LiveRoom("# nothing yet", "busy", seed, audited=True), Random(seed)
    generator = CommandGenerator(room.session, dice)
    for command in generator.opening(rulebook_of(seed)):
        room.apply(command)
    for _ in range(150):
        command = dice.choices(list(MOVES), list(MOVES.values()))[0](generator)
        if command and not isinstance(command, Wait | SetDate):
            room.apply(command)
            room.bots.notice(command)
        if dice.random() < 0.03:
            with suppress(CannotStage):
                room.bots.stage(dice.choice(list(SITUATIONS)), generator.some_series())
        room.play(dice.choice((0, 0.02, 0.1, 1.5)))
    room.play(90, until=lambda: room.bots.showing is None)
    assert room.bots.showing is None
    assert any(each.taker.member.startswith("BOT-") for each in room.events(Traded))
