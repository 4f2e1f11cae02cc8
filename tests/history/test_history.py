import pickle

import pytest

from exchange.history import Position
from exchange.history.segment import SEGMENT_SIZE
from exchange.model import events as e
from exchange.model.prices import Lot
from exchange.scenario.runner import run
from tests.support.bots import LiveRoom


def history_of(script):
    return run(script).session.history


def test_an_orders_record_and_life():
    history = history_of("""
        setup standard
        order s1 BRK sell 10 C50 1.20 customer
        order s2 BRK sell 10 C55 0.50
        modify s1 price=1.10
        order b1 BRK2 buy 4 C50 1.10
        cancel s1
        cancel s1
    """)
    record = history.order("s1")
    assert (record.qty, record.price, record.filled, record.value) == (10, 110, 4, 440)
    assert (record.cancelled, record.rejected) == (6, False)
    life = [(each.seq, type(each.event)) for each in history.life("s1")]
    assert life[0] == (2, e.Accepted)
    assert life[-4:] == [(5, e.Allocated), (5, e.Traded), (6, e.Cancelled), (7, e.Rejected)]
    assert 3 not in dict(life)
    assert [each.id for each in history.orders("BRK", newest_first=True)] == ["s2", "s1"]


def test_a_trade_has_its_allocation_and_moves_positions():
    history = history_of("""
        setup standard
        quote MM1 C50 - 30@1.10
        quote MM2 C50 - 10@1.10
        away CBOE C55 - 5@0.50
        order b1 BRK buy 20 C50 1.10
        order b2 BRK buy 5 C55 0.50 noflash
    """)
    second = history.trade(2)
    assert (second.event.maker.order, second.event.qty) == ("MM2:C50", 5)
    assert [share.qty for share in history.allocation(second).shares] == [15, 5]
    assert history.trade(3) is None
    assert history.positions("BRK") == {
        ("BRK", "C50"): Position(bought=20, cash=-220_000),
        ("BRK", "C55"): Position(bought=5, cash=-25_000),
    }
    assert history.positions()["MM1", "C50"] == Position(sold=15, cash=165_000)
    assert [(fill.exchange, fill.lot) for fill in history.fills("b2")] == [("CBOE", Lot(5, 50))]


def test_a_stock_leg_counts_in_lots_of_100_shares():
    history = history_of("""
        setup standard
        stock XYZ 49.99 50.01
        quote MM1 C50 10@1.99 10@2.01
        strategy BW +1 XYZ -1 C50
        order c1 BRK buy 3 BW 48.00
        order c2 BRK2 sell 3 BW 48.00
    """)
    held = history.positions("BRK")
    assert (held["BRK", "XYZ"].qty, held["BRK", "C50"].qty) == (3, -3)
    assert sum(position.cash for position in held.values()) == -3 * 4800 * 100


def test_a_directed_order_fares_as_the_auction_that_carries_it_on():
    result = run("""
        rules before directed
        setup standard
        directed MM1 on
        quote MM2 C50 10@1.00 10@1.10
        order d1 BRK buy 10 C50 1.10 customer directed=MM1
        pim p1 MM1 buy 10 C50 1.05 from=d1
        expect status d1 exposed 10
        wait 100ms
        expect fills d1 10@1.05
        expect fills p1 10@1.05
        expect status d1 filled
    """)
    assert not result.failures
    assert result.session.history.positions("BRK") == {("BRK", "C50"): Position(10, 0, -105_000)}


def test_a_halt_lasts_until_its_last_series_reopens():
    session = run("setup standard\nhalt XYZ\nwait 2s\nopen C50\nwait 3s").session
    (halt,) = session.history.halts()
    assert (halt.ended_at, halt.duration(session.market.now)) == (None, 5000)
    run("open XYZ\nwait 9s\nhalt C55", session)
    first, second = session.history.halts()
    assert (first.ended_as, first.duration(session.market.now)) == ("open", 5000)
    assert second.series == ("C55",)


def test_only_changes_that_were_made_are_listed():
    history = history_of("setup standard\nset XYZ atr 0.05\nset XYZ atr 0\nunset XYZ atr")
    assert [entry.command.value for entry in history.parameter_changes()] == [5, None]


def everything(history):
    orders = list(history.orders())
    return (
        list(history.entries()),
        orders,
        [(list(history.life(x.id)), list(history.fills(x.id))) for x in orders[::25]],
        [history.trade(trade.event.trade) for trade in history.trades()],
        (history.positions(), history.halts(), history.cited(), list(history.routes())),
    )


@pytest.fixture(scope="module")
def long_history():
    room = LiveRoom(mood="busy")
    room.by_hand("halt XYZ-JAN50P")
    room.play(3600, until=lambda: room.session.history.seq > 2 * SEGMENT_SIZE + 50)
    return room.session.history


@pytest.mark.parametrize("seq", [0, 1, SEGMENT_SIZE, SEGMENT_SIZE + 1, 2 * SEGMENT_SIZE + 7])
def test_a_rewound_history_is_as_it_was_then_and_can_go_on(long_history, seq):
    entries, before = list(long_history.entries()), everything(long_history)
    then = type(long_history)()
    for entry in entries[:seq]:
        then.record(entry.command, entry.events, entry.at)
    rewound = long_history.until(seq)
    assert everything(rewound) == everything(then)

    for entry in entries[seq:]:
        rewound.record(entry.command, entry.events, entry.at)
    assert everything(rewound) == before == everything(long_history)


def test_a_long_history_pickles(long_history):
    assert everything(pickle.loads(pickle.dumps(long_history))) == everything(long_history)
