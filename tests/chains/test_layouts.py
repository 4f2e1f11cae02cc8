"""One known chain in many layouts: each is read right, or refused with its cause.

`CHAIN_LAYOUTS=3000 pytest -s tests/chains/test_layouts.py` tries more, and counts the refusals.
"""

import os
from dataclasses import replace

from exchange.chains import Answers, read_chain
from tests.chains.layouts import CHAIN, TODAY, written

COUNT = int(os.environ.get("CHAIN_LAYOUTS", "300"))
# What a user who saw the question might say. The expiry and right are wrong for half the rows.
REPLIES = {"symbol": "WDG", "expiry": min(CHAIN)[0], "right": "call"}


def test_no_layout_is_misread_and_most_are_read():
    refused = {}
    for seed in range(COUNT):
        data, holds = written(seed)
        answers = Answers()
        chain = read_chain(data)
        for _ in REPLIES:
            if replies := {t: REPLIES[t] for t, _ in chain.questions if t in REPLIES}:
                chain = read_chain(data, answers := replace(answers, **replies))
        if chain.questions:
            assert not chain.series
            refused[seed] = chain.questions[0].why
            continue
        assert {s.terms: (s.bid, s.offer) for s in chain.series} == {
            ("WDG", expiry, right, strike * 1000): (
                (bid_size if "sizes" in holds else 10, bid),
                (ask_size if "sizes" in holds else 10, ask),
            )
            for (expiry, right, strike), (bid, ask, bid_size, ask_size) in CHAIN.items()
        }, seed
        assert chain.stocks == ({"WDG": (5010, 5011)} if "stock" in holds else {}), seed
        assert chain.date == TODAY or "date" not in holds, seed
    print(f"{len(refused)} of {COUNT} refused")
    assert len(refused) < COUNT / 10, refused
