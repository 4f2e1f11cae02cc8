"""A changed order adds up in the same way on the screen, in a download and in the API."""

import csv
import io

import pytest

from webui.api import queries
from webui.runtime.web.client import ask, submit

SINGLE = """setup standard
order a BRK buy 10 C50 0.60
order s BRK2 sell 4 C50 0.60
"""
COMPLEX = """setup standard
quote MM1 C50 10@2.00 10@2.40
quote MM1 C55 10@1.00 10@1.40
strategy VERT +1 C50 -1 C55
order a BRK buy 10 VERT 1.00
order s BRK2 sell 4 VERT 1.00
"""


@pytest.mark.parametrize("script", [SINGLE, COMPLEX], ids=["single", "complex"])
@pytest.mark.parametrize(("change", "left"), [("qty=8 price=0.99", 8), ("qty=2", 2)])
def test_the_total_is_what_has_filled_and_what_is_left(
    make_room, client_of, draw, script, change, left
):
    seat = make_room(f"{script}modify a {change}", member="BRK")
    figures = [4 + left, left, 4, 0]
    names = ("qty", "open", "filled", "cancelled")
    assert [ask(seat, queries.order, "a")[name] for name in names] == figures
    text = client_of(seat).get(f"/rooms/{seat.room_id}/bench/orders.csv").content.decode()
    row = next(csv.DictReader(io.StringIO(text)))
    assert [int(row[name]) for name in names] == figures
    shown = draw(seat, "orders", member="BRK")
    assert f'{left} <span class="muted">left of {4 + left}<' in shown and "4 filled" in shown


def test_what_is_routed_and_what_is_cancelled_are_shown_while_the_order_lives(make_room, draw):
    seat = make_room(
        "setup standard\nset XYZ route-latency 1s\naway CBOE C50 - 10@1.05\n"
        "order a BRK buy 15 C50 1.05 noflash"
    )
    assert "10 routed, 5 waiting here" in draw(seat, "orders", member="BRK")
    submit(seat, "cancel a")
    assert "5 cancelled, routed" in draw(seat, "orders", member="BRK")
    order = ask(seat, queries.order, "a")
    assert [order[x] for x in ("qty", "open", "open_routed", "cancelled")] == [15, 10, 10, 5]
