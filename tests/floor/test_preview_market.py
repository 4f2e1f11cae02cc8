import random

import pytest

from exchange.bots import HOME_SERIES, Bots, seeded_market
from exchange.model.commands import EnterOrder, Flags, Wait
from exchange.scenario.language import parse_command
from exchange.scenario.session import Session
from exchange.whatif.narrowing import narrowed_engine
from webui.base.tickets.order_steps import order_steps

TIMERS = ("set all route-latency 300ms", "set all atr 0.02", "set all atr-postings 2")


def outcome(engine, order):
    return list(order_steps(engine.apply(order) + engine.apply(Wait(3000)), order.id))


@pytest.mark.parametrize("before", [(), ("protections", "routing", "legging")])
def test_an_order_fares_as_it_would_in_the_whole_market(before):
    session, dice = Session(), random.Random(1)
    for command in (*seeded_market(before), *map(parse_command, TIMERS)):
        session.run(command)
    market, bots = session.market, Bots(session)
    bots.mood, told = "volatile", ""
    for _ in range(30):
        for _ in range(8):
            session.run(Wait(max(1, bots.next_due - market.now)))
            for command in bots.act():
                session.run(command)
        series = dice.choice([HOME_SERIES, dice.choice(list(market.books))])
        flags = Flags(noflash=dice.random() < 0.3)
        order = EnterOrder("x", "BRK", dice.choice((1, -1)), 400, series, None, None, flags)
        whole = outcome(session.engine.copy(), order)
        trimmed = narrowed_engine(market, [series])
        assert outcome(trimmed, order) == whole
        assert len(trimmed.market.books) < len(market.books) / 2
        told += str(whole)
    assert all(step in told for step in ("filled", "exposed", "routed"))
