"""Why a complex order waits, in the prices that it could leg in at."""

from exchange.explain.waiting import why_waiting
from exchange.scenario.runner import run

MARKET = """setup standard
strategy VERT +1 C50 -1 C55
strategy WIDE +1 C50 -1 C60
strategy COVERED +1 XYZ -1 C50
quote PMM C50 10@2.00 10@2.20
quote PMM C55 10@1.00 10@1.20
quote PMM C60 10@0.50 10@0.60
"""


def reasons(script):
    result = run(MARKET + script)
    assert not result.failures
    market = result.session.market
    return [told.text for told in why_waiting(market, market.orders["c1"], xray=True)]


def test_the_legs_net_price_counts_another_parents_legging_order():
    # Selling WIDE at 1.55 against the 0.60 offer shows C50 at 2.15, and 2.15 - 1.00 = 1.15.
    script = "order w BRK2 sell 5 WIDE 1.55\nexpect legging C50 sell 5@2.15\n"
    told = reasons(script + "order c1 BRK buy 5 VERT 0.70")
    assert told[0] == "The legs’ net offer is 1.15, beyond its limit."


def test_a_stock_option_order_is_told_that_it_never_legs_in():
    told = reasons("stock XYZ 49.90 50.10\norder c1 BRK buy 5 COVERED 48.20")
    assert told[0] == "It has a stock leg, so it trades only against the complex book."
