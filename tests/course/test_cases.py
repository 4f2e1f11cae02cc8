"""Each help-desk case's cause, against what can be read from the commands that were sent."""

from random import Random

import pytest

from exchange.scenario.language import write
from webui.course.cases import CASES

# For each kind of case: words that were sent, and the cause's words and rule. The first that fits.
SIGNS = {
    "case-cancelled": [
        ("incident cancel", "Staff", "1904(a)"),
        ("close C50", "closed", "715"),
        (" ioc", "IOC", "715"),
        (" sweep", "sweep", "1901.05(a)"),
    ],
    "case-routed": [
        (" sweep", "sweep", "1901.05(a)"),
        (" noflash", "opted out", "1901.04"),
        ("respond", "response", "1901.02"),
    ],
    "case-passed-over": [
        (" aon", "all-or-none", "713.02"),
        ("prefer=", "preferenced", "713.03"),
        ("c1 BRK4", "there first", "713.01(a)"),
        ("c1 BRK3", "came later", "713.01(a)"),
        ("quote PMM", "small order", "713.01(c)"),
        ("quote MM1", "pro-rata", "713.01(a)"),
    ],
}


def from_the_prices(key, step, sent):
    """The causes that no instruction shows."""
    here, _, away = (each.bid or each.offer for each in step.commands[-3:])
    order = next(each for each in step.question.commands if getattr(each, "id", "") == "b1")
    if key == "case-routed":
        here_first = order.side * (here.price - away.price) < 0
        return "used up" if here_first else "nobody here", "1901.02"
    if order.side * (away.price - order.price) > 0:
        return "Acceptable Trade Range", "714(b)(1)"
    return ("NES was down", "1903.02") if "router down" in sent else ("DNR", "1903(b)")


@pytest.mark.parametrize(("key", "causes"), [*zip(SIGNS, (7, 5, 6), strict=True)])
def test_the_cause_and_rule_are_those_of_what_was_sent(key, causes):
    seen = set()
    for seed in range(80):
        step = CASES[key].round(Random(seed)).steps[0]
        question, sent = step.question, "\n".join(map(write, step.question.commands))
        signs = (found for sign, *found in SIGNS[key] if sign in sent)
        words, rule = next(signs, None) or from_the_prices(key, step, sent)
        assert words in question.right and question.rules == (rule,), sent
        assert len(question.claims) == 4
        seen.add(words)
    assert len(seen) == causes
