"""What each viewer is sent about auctions and exposures, while they run and once they end."""

import re

import pytest

from tests.floor.reading import table_rows, words
from webui.runtime.web.client import configure, submit

MARKET = "setup standard\nquote PMM C50 10@1.00 10@1.10\n"
PIM = MARKET + "pim p1 BRK buy 100 C50 1.05 customer match=1.03\n"
FLASH = MARKET + "away CBOE C50 - 10@1.04\naway MIAX C50 - 5@1.06\n"
SPREAD = MARKET + "quote PMM C55 10@0.40 10@0.50\nstrategy VERT +1 C50 -1 C55\n"


@pytest.fixture
def visible_events(join, draw):
    """The cards as a trainee gets them once the instructor has turned X-ray off."""

    def visible_events(seat, member, **watch):
        configure(seat.room, xray=False)
        viewer = join(seat, "trainee", member) if member else join(seat, "observer")
        return draw(viewer, "auctions", series="C50", **watch)

    return visible_events


def test_x_ray_shows_every_term_and_response(make_room, draw):
    seat = make_room(PIM + "respond r1 MM1 p1 37 1.04\nrespond r2 MM2 p1 23 1.05")
    card = words(draw(seat, "auctions"))
    assert "PIM Buy 100 C50 at 1.05" in card
    assert "Counter-side BRK 100 at 1.05 , auto-match to 1.03" in card
    assert "MM1 r1 37 at 1.04" in card and "MM2 r2 23 at 1.05" in card


def test_a_member_gets_the_broadcast_and_only_its_own_response(make_room, visible_events):
    seat = make_room(PIM + "respond r1 MM1 p1 37 1.04\nrespond r2 MM2 p1 23 1.05")
    card = visible_events(seat, "MM2")
    assert "Buy 100 C50 at 1.05" in card and "r2" in card
    assert not re.search(r"BRK|MM1|\br1\b|1\.04|1\.03|auto-match|★ BRK|Counter-side", card)

    initiator = visible_events(seat, "BRK")
    assert "auto-match to 1.03" in initiator and "Counter-side price" in initiator
    assert not re.search(r"MM1|MM2|1\.04|Response", initiator)


@pytest.mark.parametrize(
    ("hide", "terms", "secret"),
    [
        ("side", "Buy or sell 777 C50 at 1.07", r'"(buy|sell)"|>(Buy|Sell)<'),
        ("price", "Buy 777 C50", r"1\.07"),
        ("size", "Buy C50 at 1.07", r"\b777\b"),
    ],
)
def test_a_hidden_block_term_reaches_no_member(
    make_room, draw, visible_events, hide, terms, secret
):
    seat = make_room(MARKET + f"block k1 BRK buy 777 C50 1.07 hide={hide}")
    assert re.search(secret, draw(seat, "auctions"))
    running = [visible_events(seat, member) for member in ("MM1", "")]
    submit(seat, "respond r1 MM1 k1 60 1.09\nwait 100ms")
    ended = [visible_events(seat, member) for member in ("MM1", "")]
    for card in (*running, *ended):
        assert terms in card
        assert not re.search(secret, card.replace(seat.room_id, ""))
    assert "Buy 777 C50 at 1.07" in visible_events(seat, "BRK")


def test_a_card_offers_only_what_the_rule_allows(make_room, draw, visible_events):
    seat = make_room(PIM + "respond r1 MM1 p1 37 1.04")
    assert "Cancel" not in visible_events(seat, "BRK") + visible_events(seat, "MM1")
    assert "Improve" in visible_events(seat, "MM1")
    assert "<form" not in visible_events(seat, "")

    seat = make_room(MARKET + "facilitate f1 BRK sell 50 C50 1.05\nrespond r1 MM1 f1 5 1.06")
    assert "Cancel f1" in visible_events(seat, "BRK") and "<form" not in visible_events(seat, "BRK")
    assert "Cancel response r1" in visible_events(seat, "MM1")
    seq = submit(seat, "wait 1ms").seq
    assert "<form" not in draw(seat, "auctions", member="MM1", at=seq - 1)


def test_only_an_instructor_may_answer_their_own_auction_as_somebody_else(
    make_room, draw, visible_events
):
    seat = make_room(PIM)
    offered = re.findall(r'<option value="(\w+)">as', draw(seat, "auctions", member="BRK"))
    assert offered == ["PMM", "MM1", "MM2", "MM3", "BRK2"]
    assert "Respond as" not in draw(seat, "auctions", member="MM1") + visible_events(seat, "BRK")


def test_the_result_works_the_allocation_line_by_line(make_room, draw, visible_events):
    seat = make_room(
        MARKET
        + """pim p1 BRK buy 100 C50 1.05 customer
        respond r1 MM1 p1 20 1.04
        respond r2 MM2 p1 60 1.05
        respond r3 MM3 p1 20 1.05
        wait 100ms"""
    )
    card = draw(seat, "auctions", series="C50")
    # A cent better on 20 contracts of 100 shares.
    assert "100 traded at 1.04 to 1.05, $20 better than the cross" in card
    assert "running" not in card
    # 20 at the better price, the guarantee of 40, and the last 40 shared 60 to 20.
    shares = [(row[0].split()[0], row[1]) for row in table_rows(card)][:4]
    assert shares == [
        ("MM1", "20 of 20 at 1.04"),
        ("BRK", "40 of 100 at 1.05"),
        ("MM2", "30 of 60 at 1.05"),
        ("MM3", "10 of 20 at 1.05"),
    ]
    assert "40 × 60 ÷ 80 = 30" in card

    own = visible_events(seat, "MM3")
    assert [row[1] for row in table_rows(own)] == ["10 of 20"]
    assert not re.search(r"BRK|MM1|MM2|÷", own)


def test_a_halt_gives_a_result_with_no_trade(make_room, draw):
    card = draw(make_room(PIM + "halt XYZ"), "auctions")
    assert "No trade" in card and "trading was halted" in card and "723(d)(5)" in card


def test_a_flash_shows_each_hop_even_when_the_answers_come_later(make_room, draw, visible_events):
    seat = make_room(FLASH + "set all route-latency 2s\norder b1 BRK buy 15 C50 1.08\nwait 150ms")
    card = words(draw(seat, "auctions"))
    assert "15 routed" in card and "ISE → NES → CBOE" in card and "ISE → NES → MIAX" in card
    assert "CBOE → NES" not in card
    submit(seat, "wait 2s")
    card = words(draw(seat, "auctions"))
    assert "CBOE → NES → ISE → BRK" in card and "MIAX → NES → ISE → BRK" in card
    assert not re.search("routed|CBOE|BRK", visible_events(seat, "MM1"))


def test_a_complex_exposure_is_shown_in_its_own_strategy_s_terms(make_room, draw, visible_events):
    seat = make_room(SPREAD + "strategy BACK -1 C50 +1 C55\norder c1 BRK sell 5 BACK -0.62 expose")
    card = words(draw(seat, "auctions", member="MM1"))
    assert "Sell 5 BACK at -0.62" in card and "Legs -0.70 × -0.50" in card
    submit(seat, "respond r1 MM1 c1 5 -0.60\nwait 100ms")
    assert "sold 5 BACK at a net -0.60" in words(draw(seat, "auctions"))
    assert "r1 bought 5 BACK at a net -0.60" in words(visible_events(seat, "MM1"))
    outsider = words(visible_events(seat, "MM2"))
    assert "5 C50 traded at" in outsider and not re.search("BRK|MM1", outsider)


def test_results_linger_for_their_own_member_and_can_be_dismissed(make_room, draw):
    seat = make_room(PIM + "wait 100ms")
    key = re.search(r'data-key="([^"]+)"', draw(seat, "auctions"))[1]
    assert draw(seat, "auctions", options={"dismissed": key}).strip() == ""
    submit(seat, "wait 30s")
    assert "result" not in draw(seat, "auctions", member="MM3")
    assert "result" in draw(seat, "auctions", member="MM3", options={"reading": key})
    submit(seat, "block k1 BRK2 buy 50 C55 0.10\nwait 100ms")
    assert re.findall(r'data-id="(\w+)"', draw(seat, "auctions", member="BRK")) == ["p1", "k1"]
    submit(seat, "wait 61s")
    assert "result" not in draw(seat, "auctions", member="BRK")


@pytest.mark.parametrize("then", ["", "wait 1s"])
def test_a_flash_price_is_not_given_as_the_limit(make_room, draw, visible_events, then):
    seat = make_room(f"{FLASH}order b1 BRK buy 25 C50 1.10 customer\n{then}")
    assert "Buy 25 C50, limit 1.10, flashed at 1.04" in words(draw(seat, "auctions"))
    assert "Buy 25 C50, flashed at 1.04" in words(visible_events(seat, "MM1"))


def test_a_result_gives_a_halt_as_the_reason_once(make_room, draw):
    card = words(draw(make_room(PIM + "respond r1 MM1 p1 37 1.04\nhalt XYZ"), "auctions"))
    assert card.count("trading was halted") == 1
    assert "100 of the counter-side to p1 were cancelled." in card


def test_a_spreads_fills_at_the_same_leg_prices_are_one_line(make_room, draw):
    seat = make_room(SPREAD + "pim p1 BRK buy 100 VERT 0.60\nrespond r1 MM1 p1 60 0.60\nwait 1s")
    card = words(draw(seat, "auctions"))
    assert card.count("at a net") == 1
    assert re.search("100 VERT at a net 0.60 in the auction: bought 100 C50 .* sold 100 C55", card)


@pytest.mark.parametrize(
    ("script", "rule"), [(PIM, "723(c)"), (FLASH + "order p1 BRK buy 25 C50 1.10", "1901.02")]
)
def test_a_response_cites_the_rule_that_invited_it(make_room, draw, script, rule):
    seat = make_room(f"{script}\nrespond r1 MM1 p1 5 1.04\nwait 1s")
    for told in (draw(seat, "feed", series="C50"), draw(seat, "why", options={"why": "r1"})):
        assert f"5 C50 at 1.04. {rule}" in words(told)
