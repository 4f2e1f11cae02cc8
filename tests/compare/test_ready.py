"""Each ready comparison, with both outcomes worked out from the rules."""

import pytest

from exchange.model.terms import FILINGS
from exchange.scenario.language import write
from exchange.scenario.runner import commands, run
from webui.compare.ready import comparisons

# What holds at the end on the left, and on the right.
OUTCOMES = {
    "who-routes": ("fills b1 10@1.05 5@1.10", "fills b1 10@1.05 5@1.10"),
    "market-access": ("fills b1 600@2.00", "status b1 cancelled 600 by 1903(d)"),
    "order-release": (
        "fills PMM:C50 10@1.05; position HANDLER C50 10",
        "fills PMM:C50 none; fills b1 10@1.05",
    ),
    "error-account": ("position HANDLER C50 10", "position NES C50 10"),
    # 250,000 shared 750 to 500.
    "handler-claim": ("award K1 750000; award K2 250000", "award K1 150000; award K2 100000"),
    "sweep": (
        "fills b1 10@1.00 10@1.10 10@1.60 10@2.40",
        "fills b1 10@1.00 10@1.10; status b1 cancelled 20 by 714(b)(1)(ii)",
    ),
    "held-for-the-pmm": ("fills b1 10@1.00 10@1.10 10@1.40", "status b1 cancelled 10"),
    "wide-market": ("fills b1 5@2.90", "status b1 rejected by 711(c)"),
    "own-quote": ("fills MM1:C50 5@1.10", "fills MM2:C50 10@1.10; quote MM1 C50 - -"),
    "halt-and-quotes": ("fills b1 20@1.10", "status b1 resting 20"),
    "halt-and-pim": ("fills a1 30@1.06 70@1.08", "status a1 cancelled 100 by 723(d)(5)"),
    "limit-state-opening": ("fills b1 10@1.05", "state C50 halted; fills b1 none"),
    "limit-state-exposure": ("status b1 cancelled 5 by 703A(b)(1)", "fills b1 5@1.05"),
    "limit-state-stops": (
        "status t1 held 5; status t2 rejected by 703A(b)(2)",
        "status t1 cancelled 5 by 702(d)(3); status t2 cancelled 5 by 702(d)(3)",
    ),
    "complex-price-levels": ("fills c1 5@1.20 5@1.25 5@1.30", "status c1 cancelled 5 by 714(b)(4)"),
    "default-risk": ("fills b2 100@0.60", "fills b2 none; quote MM1 C50 - -"),
    "default-market-wide": ("bbo C50 10@1.00 10@1.10", "bbo C50 - -"),
    "minimum-quantity": ("fills q1 15@1.10", "status q1 rejected by 715(q)"),
    # 60% of 20, against 20 × 20 ÷ 100.
    "back-up-pmm": ("fills MM1:C50 12@1.10", "fills MM1:C50 4@1.10"),
    "small-pim": ("fills a1 20@2.01; violation BRK 723(b)(1)", "status a1 rejected by 723(b)(1)"),
    "directed-order": ("fills MM2:C50 15@1.10; fills MM1:C50 25@1.10", "status d1 rejected by 811"),
    "both-legs": ("fills c1 none", "fills c1 10@1.10"),
    "auction-removes-legging": ("fills c1 10@1.10", "fills c1 none"),
    "auction-blocks-legging": ("fills c1 10@1.10", "fills c1 none"),
    "away-locks-legging": ("fills c1 10@1.10", "fills c1 none"),
    "who-opens": ("rotation C50 waiting; fills b1 none", "fills b1 10@1.05"),
    "halt-and-spread-pim": ("fills a1 50@1.05", "status a1 cancelled 50 by 723(d)(5)"),
    "risk-by-series-or-class": ("status b2 resting 5", "fills b2 5@1.10"),
    "narrow-or-wide-range": ("status b1 cancelled 20", "fills b1 10@1.00 10@1.05 10@1.10 10@1.15"),
    "short-or-long-flash": ("routed b1 CBOE 20@1.05", "fills r1 20@1.05; routed b1 none"),
    "cancel-or-post": ("status b1 cancelled 20", "fills b1 10@1.00 20@1.15"),
}
# In these the orders end alike, and the difference lies elsewhere.
SAME_FILLS = {"who-routes", "error-account", "handler-claim", "default-market-wide"}


def test_each_has_its_outcomes_here_and_each_filing_has_one():
    assert OUTCOMES.keys() == comparisons().keys()
    assert {each.filing for each in comparisons().values()} == {*FILINGS, ""}


@pytest.mark.parametrize("slug", OUTCOMES)
def test_both_sides_come_out_as_their_rules_say(slug):
    ready = comparisons()[slug]
    for variant, outcome in zip(ready.variants, OUTCOMES[slug], strict=True):
        script = [write(command) for command in variant.script(commands(ready.text))]
        script += [f"expect {each}" for each in outcome.split(";")]
        assert not run("\n".join(script)).failures
    assert ready.result.first_difference
    assert bool(ready.result.orders) == (slug not in SAME_FILLS)
    assert not ready.result.cautions


def test_the_router_is_all_that_differs_in_routing():
    (row,) = (row for row in comparisons()["who-routes"].result.rows if row.differs)
    left, right = ([told.text for told in half.told if told.differs] for half in row.halves)
    assert [text.split()[0] for text in (*left, *right)] == ["HANDLER", "NES"]
