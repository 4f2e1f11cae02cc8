import re

import pytest

from tests.floor.reading import table_rows, words
from webui.runtime.web.client import state_of, submit
from webui.runtime.web.lifecycle import reset_room

ALLOCATION = """
setup standard
order s1 BRK sell 10 C50 1.00 customer
quote PMM C50 - 50@1.00
quote MM1 C50 - 100@1.00
quote MM3 C50 - 50@1.00
order b1 BRK2 buy 100 C50 1.00
"""


@pytest.fixture
def feed(draw):
    def feed(seat, shows="focus", **watch):
        return draw(seat, "feed", options={"feed": shows}, **{"series": "C50"} | watch)

    return feed


def orders_in(markup):
    return set(re.findall(r'data-why="([^"]+)"', markup))


def test_an_allocation_is_worked_out_line_by_line(make_room, feed):
    lines = table_rows(feed(make_room(ALLOCATION)))
    # The customer's 10, then 40% of 90, then 54 shared as 100 to 50.
    assert [(who, got, working.split()[-1]) for who, got, working in lines] == [
        ("★ BRK s1", "10 of 10", "713.01(a)"),
        ("PMM", "36 of 50", "713.01(b)"),
        ("MM1", "36 of 100", "713.01(a)"),
        ("MM3", "18 of 50", "713.01(a)"),
    ]
    assert "54 × 100 ÷ 150" in lines[2][2]


def test_a_member_reads_only_its_own_share(make_room, feed):
    markup = feed(make_room(ALLOCATION), member="MM3", xray=False)
    assert [line[1] for line in table_rows(markup)] == ["18 of 50"]
    assert not re.search("BRK|PMM|MM1", markup)


def test_routing_shows_each_hop(make_room, feed):
    seat = make_room("setup standard\naway CBOE C50 - 9@1.00\norder b BRK buy 9 C50 1.00 noflash")
    told = words(feed(seat))
    assert told.index("ISE → NES → CBOE") < told.index("CBOE → NES → ISE → BRK")


def test_filters(make_room, feed):
    seat = make_room("""
        setup standard
        order here BRK2 buy 1 C50 1.00
        order mine BRK buy 1 C55 1.00
        order other BRK2 buy 1 C60 1.00
        order bad BRK2 buy 1 C60 3.01
        order hit MM1 sell 1 C60 1.00
        halt P50
    """)

    def shown(shows):
        return orders_in(feed(seat, shows, member="BRK"))

    assert shown("focus") == {"here", "mine"}
    assert "702(a)(3)" in feed(seat, member="BRK")
    assert shown("mine") == {"mine"}
    assert shown("series") == {"here"}
    assert shown("trades") == {"hit"}
    assert shown("refusals") == {"bad"}
    assert shown("all") == {"here", "mine", "other", "bad", "hit"}


def test_requotes_show_only_when_everything_is_asked_for(make_room, feed):
    seat = make_room("setup standard\nquote MM1 C50 5@1.00 5@1.10")
    assert "MM1" not in feed(seat)
    assert "MM1" in feed(seat, "everything")


def test_it_follows_the_room_forwards_back_and_through_a_reset(make_room, feed):
    seat = make_room()
    assert orders_in(feed(seat)) == set()
    submit(seat, "order a BRK buy 1 C50 1.00")
    then = state_of(seat).seq
    submit(seat, "order b BRK buy 1 C50 1.00")
    assert orders_in(feed(seat)) == {"a", "b"}
    assert orders_in(feed(seat, at=then)) == {"a"}
    reset_room(seat.room)
    submit(seat, "order c BRK buy 1 C50 1.00")
    assert orders_in(feed(seat)) == orders_in(feed(seat, at=then)) == {"c"}


def test_rewinding_shows_a_member_only_its_own_commands(make_room, draw):
    seat = make_room("setup standard\norder r BRK sell 50 C50 1.00 show=5")
    assert "show=5" in draw(seat, "moment", member="BRK", xray=False)
    assert "show=5" not in draw(seat, "moment", member="BRK2", xray=False)


def test_a_bystander_sees_the_print_of_a_held_order_that_the_pmm_fills(make_room, join, feed):
    seat = make_room(
        """
        rules before protections
        setup standard
        set XYZ price-levels 1
        quote PMM C50 10@0.90 10@1.00
        quote MM1 C50 - 10@1.10
        order b1 BRK buy 17 C50 market customer
        fill b1 7@1.05
        """
    )
    told = words(feed(join(seat), xray=False))
    assert "7 C50 traded at 1.05" in told
    assert "PMM" not in told and "b1" not in told


def test_the_print_of_a_stock_leg_is_told_with_its_option_and_is_no_news(make_room, feed):
    seat = make_room("""
        setup standard
        stock XYZ 49.98 50.02
        quote PMM C55 5@0.90 5@1.10
        strategy BW +1 XYZ -1 C55
        order a BRK buy 1 BW 49.00
        order b BRK2 sell 1 BW 49.00
    """)
    assert "XYZ traded at" in words(feed(seat, series="C55", member="MM1", xray=False))
    assert "traded" not in words(feed(seat, member="MM1", xray=False))
