"""Auctions on a strategy, and a counter-side's share and parties, from the ticket to the card."""

import pytest

from tests.auctions.posting import send
from tests.floor.reading import words
from webui.runtime.storage.journal import journal_lines
from webui.runtime.web.client import configure, submit

MARKET = """setup standard
quote PMM C50 10@2.00 10@2.20
quote PMM C55 10@1.00 10@1.20
strategy CREDIT +1 C55 -1 C50
"""
TICKET = {"series": "C50", "side": "buy", "qty": 500, "capacity": "customer"}


@pytest.mark.parametrize("mechanism", ["pim", "facilitate", "solicit"])
def test_each_takes_a_strategy_at_a_negative_net_price(make_room, draw, mechanism):
    seat = make_room(MARKET, member="BRK")
    fields = TICKET | {"mechanism": mechanism, "strategy": "CREDIT", "net": "-1.00"}
    assert send(seat, "auctions:start", **fields)[0] == "done"
    assert "Buy 500 CREDIT at -1.00" in words(draw(seat, "auctions"))
    submit(seat, "wait 100ms")
    result = words(draw(seat, "auctions"))
    assert "500 traded at -1.00" in result and "C50 at 2.10" in result and "C55 at 1.10" in result


@pytest.mark.parametrize("typed", ["brk 300, BRK2 200", "BRK:300,BRK2:200"])
def test_the_ticket_sends_a_share_and_parties(make_room, typed):
    seat = make_room(MARKET, member="BRK")
    fields = TICKET | {"mechanism": "pim", "price": "2.10", "share": "25%", "contra": typed}
    assert send(seat, "auctions:start", **fields)[0] == "done"
    assert journal_lines(seat.room_id)[-1].endswith("share=25 contra=BRK:300,BRK2:200")


@pytest.mark.parametrize(
    ("fields", "kind", "cause"),
    [
        ({"share": "41"}, "refused", "40"),
        ({"share": "most"}, "invalid", "Share:"),
        ({"contra": "BRK 1, BRK2 2"}, "refused", "500"),
        ({"contra": "BRK, BRK2"}, "invalid", "Counter-side:"),
        ({"strategy": "CREDIT"}, "invalid", "Net price: fill this in"),
    ],
)
def test_a_bad_term_is_named(make_room, fields, kind, cause):
    seat = make_room(MARKET, member="BRK")
    got, text = send(seat, "auctions:start", **TICKET, mechanism="pim", price="2.10", **fields)
    assert got == kind and cause in text


def test_a_named_party_sees_only_its_own_part(make_room, join, draw):
    seat = make_room(MARKET)
    configure(seat.room, xray=False)
    fields = TICKET | {
        "mechanism": "pim",
        "price": "2.10",
        "contra": "BRK2 123, MM1 377",
        "share": 5,
    }
    # With X-ray off, only an instructor can name another broker.
    assert send(seat, "auctions:start", **fields, acting="BRK")[0] == "done"
    card = words(draw(join(seat, "trainee", "BRK2"), "auctions"))
    assert "Counter-side BRK2 123 at 2.10" in card
    assert not any(secret in card for secret in ("MM1", "377", "5%", "Improve"))


def test_a_market_makers_block_runs_beside_a_pim(make_room, join, draw):
    seat = make_room(MARKET + "pim a1 BRK buy 60 C50 2.10")
    maker = join(seat, "trainee", "MM1")
    fields = {"mechanism": "block", "series": "C50", "side": "sell", "qty": 70, "price": "2.15"}
    assert send(maker, "auctions:start", **fields)[0] == "done"
    cards = words(draw(maker, "auctions"))
    assert "PIM Buy 60" in cards and "Block Sell 70" in cards
