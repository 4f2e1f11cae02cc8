import re

import pytest

from tests.floor.reading import words
from webui.runtime.scene import Scene
from webui.runtime.web.client import submit

SPREAD = """
setup standard
strategy VERT +1 C50 -1 C55
quote PMM C50 50@2.30 50@2.60
quote PMM C55 20@0.75 20@0.95
order c1 BRK2 buy 8 VERT 1.70
wait 1s
"""


def unfolded(markup):
    return words(re.sub(r"<details>.*?</details>", "", markup, flags=re.DOTALL))


def test_the_default_feed_tells_a_legging_orders_life_unfolded(make_room, draw):
    seat = make_room(SPREAD + "quote PMM C55 20@0.78 20@0.95\nwait 1s\norder s BRK sell 8 C50 2.48")
    told = unfolded(draw(seat, "feed", series="C50"))
    for step in (
        "entered order c1 to buy 8",
        "got a legging order to buy 8 C50 at 2.45",  # 1.70 + 0.75
        "got a legging order to sell 8 C55 at 0.90",  # 2.60 − 1.70
        "improved, to buy 8 C50 at 2.48",  # 1.70 + 0.78
        "bought 8 C50 at 2.48 and sold 8 C55 at 0.78",
        "was removed: the legging order in the other leg traded",
    ):
        assert step in told
    assert "legging" not in words(draw(seat, "feed", series="P50"))


def test_only_its_owner_reads_of_it_without_xray(make_room, draw):
    seat = make_room(SPREAD)
    assert "legging" in draw(seat, "feed", series="C50", member="BRK2", xray=False)
    assert not re.search("legging|c1", draw(seat, "feed", series="C50", member="BRK", xray=False))


def test_the_bots_requotes_make_one_entry_that_is_kept_current(make_room, draw, monkeypatch):
    def sender(scene, seq):
        return {"quote": "Bots", "wait": ""}.get(scene.line(seq).split()[0], "Ann")

    monkeypatch.setattr(Scene, "sender", sender)
    seat = make_room(SPREAD)
    counts = []
    for bid in range(76, 88):
        submit(seat, f"quote PMM C55 20@0.{bid} 20@0.95")
        submit(seat, "wait 1s")
        markup = draw(seat, "feed", series="C50")
        assert f"to buy 8 C50 at 2.{bid - 30}" in words(markup)  # 1.70 + the bid
        counts.append(markup.count("<li "))
    assert counts[-1] == counts[6]
    assert "followed the quotes through" in markup
    submit(seat, "order b BRK buy 1 C50 2.58")
    newest = unfolded(draw(seat, "feed", series="C50").split("</li>")[0])
    assert "was removed: the best price on its side became 2.58" in newest


@pytest.mark.parametrize(
    ("trade", "prints"),
    [
        ("order s BRK sell 8 C50 2.45", ["8 C50 traded at 2.45", "8 C55 traded at 0.75"]),
        ("order c2 BRK sell 5 VERT 1.70", ["5 C50 traded at", "5 C55 traded at"]),
        # The counter-side's guarantee of 40% prints by itself.
        ("pim p BRK buy 60 VERT 1.75 customer\nwait 1s", ["24 C50 traded at", "24 C55 traded at"]),
    ],
)
def test_a_bystander_is_told_of_each_legs_print_unfolded(make_room, draw, trade, prints):
    markup = draw(make_room(SPREAD + trade), "feed", series="C50", member="MM1", xray=False)
    assert [each for each in prints if each not in unfolded(markup)] == []
    assert not re.search("BRK|PMM|c1|c2", words(markup))
