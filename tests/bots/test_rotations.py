"""The bots let a rotation start and answer its imbalance, but never start one themselves."""

import pytest

from exchange.bots import HOME_SERIES
from exchange.model import commands as c
from exchange.model import events as e
from exchange.model.terms import FILINGS, SELL
from tests.support.bots import LiveRoom


@pytest.mark.parametrize(("before", "occupied"), [((), ()), ((), ("PMM",)), (FILINGS, ("PMM",))])
def test_they_quote_until_every_series_has_opened(before, occupied):
    room = LiveRoom(before=before)
    room.bots.occupied = occupied
    # Narrower than their usual quotes in the dearest series.
    room.by_hand("set XYZ opening-width 0.10\nclose XYZ\nstock-halt XYZ\nstock-resume XYZ")
    sent = room.play(20)
    assert {book.state for book in room.market.books_of("XYZ")} == {"open"}
    assert not any(isinstance(x, c.Rotate | c.SetStockHalt | c.SetState) for x in sent)


def test_they_take_more_of_an_imbalance_at_each_message():
    room = LiveRoom()
    room.by_hand(f"close {HOME_SERIES}\norder mine BRK buy 4000 {HOME_SERIES} 9.00")
    room.by_hand(f"rotate {HOME_SERIES}")
    # In short steps, since a room's clock would wake the bots at each message.
    sent = [command for _ in range(150) for command in room.play(0.05)]
    answers = [x for x in sent if isinstance(x, c.EnterOrder) and x.instrument == HOME_SERIES]
    first, second, third = room.events(e.Imbalance)
    assert [(x.side, x.qty) for x in answers[:3]] == [
        (SELL, first.qty // 4),
        (SELL, second.qty // 2),
        (SELL, third.qty),
    ]


def test_they_answer_an_auction_on_a_strategy():
    room = LiveRoom()
    room.by_hand("strategy PUTS +1 XYZ-FEB52P -1 XYZ-FEB48P")
    bid, offer = (
        room.market.books["XYZ-FEB52P"].sides[side].best.price
        - room.market.books["XYZ-FEB48P"].sides[-side].best.price
        for side in (1, -1)
    )
    room.apply(c.StartAuction("pim", "mine", "BRK", 1, 100, "PUTS", (bid + offer) // 2))
    responses = [x for x in room.play(0.2) if isinstance(x, c.Respond) and x.target == "mine"]
    assert responses and all(room.session.status(x.id).status != "rejected" for x in responses)
