import pytest

from exchange.bots import HOME_MEMBER, HOME_SERIES, is_bot, seeded_market
from exchange.bots.black_scholes import implied_volatility, option_value
from exchange.model.events import Rejected, Violation
from exchange.model.terms import BUY, CATEGORIES, FILINGS, SELL
from exchange.scenario.language import parse, write
from exchange.scenario.session import Session


@pytest.mark.parametrize("before", [(), FILINGS])
def test_the_market_is_full_from_its_first_second(before):
    session = Session()
    events = [event for command in seeded_market(before) for event in session.run(command)]
    market = session.market

    assert not [event for event in events if isinstance(event, Rejected | Violation)]
    assert market.before == set(before)
    assert sorted(each.category for each in market.classes.values()) == sorted(CATEGORIES)
    assert len({book.expiry for book in market.books.values()}) == 2
    for book in market.books.values():
        assert book.state == "open"
        for side in book.sides.values():
            assert (len(side.quotes), len(side.away)) == (3, 2), book.name
        assert book.sides[BUY].nbbo_price() < book.sides[SELL].nbbo_price()
    assert all(each.legging_orders for each in market.classes.values())
    assert market.books[HOME_SERIES].sides[BUY].legging
    assert not is_bot(HOME_MEMBER)
    assert all(is_bot(order.member) for order in market.orders.values())


def test_it_is_the_same_each_time_and_can_be_journalled():
    commands = seeded_market(seed=3)
    assert commands == seeded_market(seed=3) != seeded_market(seed=4)
    assert [parse(write(command)) for command in commands] == commands


def test_black_scholes_at_the_money_is_the_closed_form():
    # With the stock at the strike, the value is S × (2N(σ√T ÷ 2) − 1), and N(0.1) = 0.539828.
    assert option_value("call", 100, 100, 1, 0.2) == pytest.approx(7.9656, abs=1e-3)
    assert implied_volatility("put", 100, 100, 1, 7.9656) == pytest.approx(0.2, abs=1e-3)


def test_black_scholes_far_from_the_money_is_the_intrinsic_value():
    assert option_value("put", 50, 100, 0.01, 0.2) == pytest.approx(50)
    assert option_value("call", 50, 100, 0.01, 0.2) == pytest.approx(0, abs=1e-9)
