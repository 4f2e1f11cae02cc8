"""A room that nears its limit of commands says so, and carries on with the market that it has."""

from exchange.bots import Bots, seeded_market
from exchange.model.commands import Wait
from exchange.scenario.session import Session
from tests.runtime.helpers import open_orders
from webui import limits
from webui.runtime.web import lifecycle
from webui.runtime.web.client import ask, state_of, submit

MARKET = """
setup standard
set C50 atr 0.25
strategy V +1 C50 -1 C55
quote MM1 C50 10@1.00 30@1.10
order first BRK2 sell 20 C50 1.10 customer gtc
order second BRK sell 9 C50 1.10 customer
order deep BRK2 sell 50 C50 1.20 show=5
order gone BRK buy 4 C50 1.10
order stop BRK buy 2 C50 1.30 stop=1.25
order spread BRK sell 3 V 2.00
order locked BRK buy 5 P50 0.50
away CBOE P50 - 7@0.50
halt P55
wait 90s
"""


def standing(scene, viewer):
    """The clock, and each series' state, settings, away quotes and displayed queues."""
    books = {
        (name, side): (
            *(book.state, book.values.atr, dict(book_side.away)),
            [(x.member, x.kind, x.price, x.open) for x in book_side.resting()],
        )
        for name, book in scene.market.books.items()
        for side, book_side in book.sides.items()
    }
    return scene.market.now, {key: (*rest, sorted(queue)) for key, (*rest, queue) in books.items()}


def trades(scene, viewer):
    return [(x.event.maker.order, x.event.qty) for x in scene.history.trades()]


def test_the_market_carries_on_as_it_stood_and_the_history_is_archived(make_room, join, client_of):
    seat = make_room(MARKET)
    trainee, before = join(seat), ask(seat, standing)
    assert client_of(trainee).post(f"/rooms/{seat.room_id}/carry-on/").status_code == 403
    assert client_of(seat).post(f"/rooms/{seat.room_id}/carry-on/").status_code == 302
    assert ask(seat, standing) == before and ask(seat, trades) == []
    left = {"first": 16, "second": 9, "deep": 50, "stop": 2, "spread": 3, "locked": 5}
    assert ask(seat, open_orders) == left
    submit(trainee, "order mine T1 buy 18 C50 1.10")
    assert ask(seat, trades) == [("first", 16), ("second", 2)]
    archived = seat.user.seats.get(room__archived=True)
    assert ask(archived, trades) == [("first", 4)]
    lifecycle.reset_room(seat.room)
    assert ask(seat, open_orders) == left


def test_a_market_of_busy_bots_carries_on_whole(make_room):
    session, script = Session(), list(seeded_market())
    for command in script:
        session.run(command)
    bots = Bots(session, seed=3)
    bots.mood = "busy"
    while len(script) < 2500:
        script.append(Wait(max(bots.next_due - session.market.now, 1)))
        session.run(script[-1])
        for command in bots.act():
            script.append(command)
            session.run(command)
    seat = make_room([*script, Wait(60_000)])
    before = ask(seat, standing), ask(seat, open_orders)
    lifecycle.reset_room(seat.room, carry_on=True)
    assert (ask(seat, standing), ask(seat, open_orders)) == before
    assert state_of(seat).seq < 1200


def test_a_room_warns_at_four_fifths_and_says_why_it_has_stopped(make_room, monkeypatch):
    monkeypatch.setattr(limits, "COMMANDS_PER_ROOM", 500)
    seat = make_room("setup standard\n" + "wait 1s\n" * (398 - lifecycle.PREAMBLE))
    assert state_of(seat).notices == ()
    submit(seat, "wait 1s")
    assert "has used 80% of its 500 commands" in state_of(seat).notices[0]
    submit(seat, "wait 1s\n" * 100)
    assert "is full, at 500 commands, so its clock has stopped" in state_of(seat).notices[0]
    lifecycle.reset_room(seat.room, carry_on=True)
    assert state_of(seat).notices == ()
    assert submit(seat, "order b BRK buy 1 C50 1.00").rejected is None
