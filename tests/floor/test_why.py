import pytest

from tests.floor.reading import table_rows, words

BOOK = "setup standard\nquote PMM C50 10@1.00 10@1.10\n"


@pytest.fixture
def why(make_room, draw):
    def why(script, order="b", **watch):
        return draw(make_room(BOOK + script), "why", options={"why": order}, **watch)

    return why


@pytest.mark.parametrize(
    ("script", "reason"),
    [
        ("order b BRK buy 5 C50 0.95", "best offer here is 1.10, which is 0.15 from its 0.95"),
        ("order b BRK sell 5 C50 1.20", "best bid here is 1.00, which is 0.20 from its 1.20"),
        ("order b BRK buy 5 C50 0.95", "10 displayed at better prices would trade before it"),
        ("order b BRK buy 5 C50 1.00", "its 5 share with 10 of others"),
        ("order b BRK buy 5 C50 1.00 customer", "it is first in line"),
        ("order a BRK buy 3 C50 1 customer\norder b BRK buy 5 C50 1 customer", "behind 3 of"),
        ("order b BRK buy 5 C50 1\norder a BRK buy 3 C50 1 customer", "Customers’ 3 come first"),
        ("order b BRK buy 50 C50 1.10 aon", "it needs 50 at once"),
        ("order b BRK buy 5 C50 market stop=1.05", "is 1.05 or higher. The best bid is 1.00"),
        ("halt XYZ\norder b BRK buy 5 C50 1.10", "C50 is halted"),
        ("order b BRK buy 5 C50 1.05\naway CBOE C50 - 5@1.05", "already rests is not routed"),
        ("away CBOE C50 - 5@1.05\norder b BRK buy 5 C50 1.05", "ends by 09:30:00.150"),
        (
            "set all route-latency 2s\naway CBOE C50 - 5@1.05\norder b BRK buy 5 C50 1.05 noflash",
            "5 went to CBOE, which answers at 09:30:02.000",
        ),
        (
            "quote PMM C55 9@0.40 9@0.50\nstrategy V +1 C50 -1 C55\norder b BRK buy 5 V 0.10",
            "net offer is 0.70, beyond its limit",  # 1.10 − 0.40
        ),
    ],
)
def test_why_a_live_order_waits(why, script, reason):
    said = words(why(script))
    assert "Why it is waiting" in said
    assert reason in said


@pytest.mark.parametrize(
    ("script", "heading", "rule"),
    [
        ("order b BRK buy 5 C50 3.01", "Why it did not trade", "710"),
        ("order b BRK buy 15 C50 2.00", "Why the rest did not trade", "714(b)(1)(ii)"),
    ],
)
def test_why_a_finished_order_did_not_trade(why, script, heading, rule):
    assert rule in words(why(script)).partition(heading)[2].partition("Its life")[0]


def test_a_trade_that_passed_it_by_shows_who_got_it(why):
    markup = why("order b BRK buy 5 C50 1.00\norder s BRK2 sell 4 C50 1.00")
    assert ("4", "713.01(c)") in [
        (got.split()[0], how.split()[-1]) for _, got, how in table_rows(markup)
    ]


def test_a_trade_at_a_better_price_did_not_pass_it_by(why):
    assert "without it" not in why("order b BRK buy 5 C50 0.95\norder s BRK2 sell 4 C50 1.00")


def test_a_quote_has_a_life_too(why):
    said = words(why("order s BRK2 sell 4 C50 1.00", "PMM:C50"))
    assert "Buy 6 at 1.00, sell 10 at 1.10" in said
    assert "713.01(c)" in said


def test_anothers_order_and_no_order_look_alike_to_a_member(why):
    watch = {"member": "BRK2", "xray": False}
    assert why("order b BRK buy 5 C50 market stop=1.05", **watch) == why("", **watch)
    assert "Its life" not in why("", "PMM:C50", **watch)
