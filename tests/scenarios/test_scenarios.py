"""Every scenario in this folder, as it is written and with buying and selling changed over."""

from pathlib import Path

import pytest

from exchange.scenario import runner
from exchange.scenario.language import write
from exchange.scenario.session import Session
from exchange.simulation.runs import audit
from tests.support.mirror import NoMirror, mirrored

FOLDER = Path(__file__).parent
TEXTS = {
    path.relative_to(FOLDER).with_suffix("").as_posix(): path.read_text(encoding="utf-8")
    for path in sorted(FOLDER.rglob("*.scn"))
}

# Where the rules themselves treat the two sides differently, or depend on the size of a price.
ONE_SIDED = {
    "before/back-up-pmm-by-size": "offers are compared before bids",
    "before/back-up-pmm-is-chosen": "offers are compared before bids",
    "complex/bounds-of-each-shape": "a floor and a cap",
    "complex/no-leg-prices": "prices stop at a cent",
    "complex/price-limit-percentage": "a percentage of the price",
    "corrections/buying-every-leg-has-a-least-price": "prices stop at a cent",
    "entry/limit-price-percentage": "a percentage of the price",
    "entry/market-order-with-one-side-missing": "no bid counts as zero",
    "legging/price-above-zero": "prices stop at a cent",
    "opening-and-halts/opening-takes-the-middle": "the lower of two prices",
    "rotation/imbalance-draws-a-seller": "the lower of two prices",
    "routing/market-access-limit": "a limit on value",
}


def mirrors():
    for name, text in TEXTS.items():
        if name not in ONE_SIDED and not name.startswith("back-office/"):
            try:
                yield pytest.param(mirrored(list(runner.read(text))), id=name)
            except NoMirror:
                continue


def unmet(steps):
    checks = [(each.number, each.check) for each in runner.play(Session(), steps) if each.check]
    assert checks, "a scenario must expect something"
    return [f"line {number}: {check}" for number, check in checks if not check.met]


@pytest.mark.parametrize("name", TEXTS)
def test_scenario(name):
    assert unmet(runner.read(TEXTS[name])) == []
    assert audit(runner.commands(TEXTS[name]))[1] is None


@pytest.mark.parametrize("steps", list(mirrors()))
def test_mirror_image(steps):
    assert unmet(steps) == [], "\n".join(write(step.line) for step in steps)


def test_the_mirror_turns_a_scenario_over():
    text = """
        strategy V +1 C50 -1 C55
        quote PMM C50 10@1.00 -
        order b1 BRK buy 5 C50 1.10 stop=1.05
        order c1 BRK sell 5 V 0.40
        expect fills c1:C55 5@2.00
    """
    assert [write(step.line) for step in mirrored(list(runner.read(text)))][1:] == [
        "quote PMM C50 - 10@2.00",
        "order b1 BRK sell 5 C50 1.90 stop=1.95",
        "order c1 BRK buy 5 V -0.40",
        "expect fills c1:C55 5@1.00",
    ]


def test_most_scenarios_have_a_mirror_image():
    assert set(ONE_SIDED) < set(TEXTS)
    assert len(list(mirrors())) > 0.75 * len(TEXTS)
