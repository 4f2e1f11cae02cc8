"""A counter-side's lines name the parties that got the contracts."""

import pytest

from exchange.explain import holder, sentence, visible, working
from exchange.model import events as e
from exchange.scenario.runner import run
from exchange.walkthrough import XRAY, Past, walk
from tests.explain.corpus import events_of

MARKET = """setup standard
member BRK3 eam
strategy VERT +1 C50 -1 C55
quote PMM C50 10@1.00 10@1.20
quote PMM C55 10@0.01 10@0.20
"""
# The guarantee is 40 and the response takes 55, which leaves 5. The 45 go 60 to 40: 27 and 18.
CROSS = """facilitate a1 BRK buy 100 {} 1.10 customer contra=BRK2:60,BRK3:40 {}
respond r1 MM1 a1 55 1.10
wait 100ms
"""
EITHER = pytest.mark.parametrize("instrument", ["C50", "VERT"])


def table(instrument, flags=""):
    events = events_of(MARKET + CROSS.format(instrument, flags))
    return next(x for x in events if isinstance(x, e.Allocated))


@EITHER
def test_each_party_has_its_own_lines(instrument):
    allocation = table(instrument)
    shares = allocation.shares
    assert [(holder(x.party), x.qty, x.size) for x in shares] == [
        ("BRK2 a1.contra", 27, 60),
        ("BRK3 a1.contra", 13, 40),
        ("MM1 r1", 55, 55),
        ("BRK3 a1.contra", 5, 40),
    ]
    assert (
        working(shares[1], allocation)
        == "guarantee: 40% of 100 = 40, and this party has 13 of the 40"
    )
    assert working(shares[3], allocation) == "counter-side takes the rest"


def test_a_share_of_nothing_is_not_put_down_to_the_initiator():
    lines = [(x.party.member, x.qty) for x in table("C50", "share=0").shares]
    assert lines == [("BRK2", 0), ("BRK3", 0), ("MM1", 55), ("BRK2", 27), ("BRK3", 18)]


@EITHER
def test_a_party_sees_its_own_lines_and_the_initiator_every_partys(instrument):
    event = table(instrument)
    assert [x.qty for x in visible(event, "BRK3").shares] == [13, 5]
    assert "of which you sold 18" in sentence(visible(event, "BRK3"), "BRK3")
    assert [x.qty for x in visible(event, "BRK").shares] == [27, 13, 5]
    assert [x.party.member for x in visible(event, "MM1").shares] == ["MM1"]
    assert "initiator" not in visible(event, "BRK3").figures


@EITHER
@pytest.mark.parametrize("order", ["a1", "a1.contra"])
def test_a_walkthrough_draws_a_box_for_each_party(instrument, order):
    history = run(MARKET + CROSS.format(instrument, "")).session.history
    step = next(x for x in walk(Past.of(history), order, XRAY).steps if x.label == "Trades")
    ladder = step.picture.strategy or step.picture.ladders[0]
    boxes = [box for row in ladder.rows for box in row.boxes]
    drawn = [(box.label, box.taken, box.size) for box in boxes if box.style == "contra"]
    assert drawn == [("BRK2", 27, 60), ("BRK3", 18, 40)]
    assert "BRK’s counter-side" not in step.text
