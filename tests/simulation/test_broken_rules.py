"""The auditor can fail: each test breaks the engine on purpose."""

from pathlib import Path

import pytest
from msgspec.structs import replace

from exchange.engine import Engine
from exchange.flows import changes, legging_upkeep
from exchange.model import commands as c
from exchange.model import events as e
from exchange.rules.allocation import auction, book, shares
from exchange.rules.complex_orders import crosses, protections
from exchange.rules.opening import rotation
from exchange.scenario import runner
from exchange.simulation.runs import audit, shrink, simulate
from exchange.state.book import Book
from webui.commands import simulate as command


def first_failure():
    return next(run for run in map(simulate, range(0, 80, 2)) if run.breach)


def test_a_wrong_entitlement_is_found_and_shrunk_to_a_scenario(monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr(book, "PMM_PERCENT", (40, 40, 30))
        run = first_failure()
        scenario = shrink(run.commands)
        shrunk = runner.commands(scenario)
        assert audit(shrunk)[1].invariant == "each allocation is the twin's"
        for line in range(len(shrunk)):
            assert audit(shrunk[:line] + shrunk[line + 1 :])[1] is None
    assert scenario.startswith("# Broken: each allocation is the twin's\n")
    assert len(shrunk) < 12
    assert audit(shrunk)[1] is None


def test_pro_rata_rounded_down_is_found(monkeypatch):
    monkeypatch.setattr(shares, "ceil_share", lambda left, size, total: left * size // total)
    assert first_failure().breach.invariant == "each allocation is the twin's"


def test_legging_orders_that_are_never_checked_again_are_found(monkeypatch):
    monkeypatch.setattr(legging_upkeep, "recheck", lambda ledger: None)
    assert first_failure().breach.invariant == "each legging order could be completed now"


def recalls_routes(ledger, order, cause, withdraw=changes.withdraw):
    ledger.recall(order)
    withdraw(ledger, order, cause)


def nothing(*_):
    return None


BROKEN = {
    "rotation/forced-opening": (rotation, "MOST_MESSAGES", 2, "each opening and imbalance"),
    "rotation/routing-follows-the-opening": (rotation, "_away_reached", nothing, "each opening"),
    "rotation/waits-for-valid-quotes": (
        rotation,
        "_quotes_wanting",
        lambda *_: rotation.why(rotation.Reason.ROTATION_WAITING),
        "a rotation waits",
    ),
    "crosses/parties-share-the-counter-side": (
        auction,
        "ceil_share",
        lambda left, size, total: left,
        "a counter-side's parties",
    ),
    "crosses/pim-on-a-strategy": (
        crosses,
        "in_reach",
        lambda running: list(running.responses),
        "each allocation is the twin's",
    ),
    "crosses/entry-on-a-strategy": (crosses, "check_price", nothing, "a cross on a strategy"),
    "crosses/strategy-protections": (protections, "check_market_order", nothing, "a protected"),
    "corrections/several-auctions-but-one-pim": (Book, "pim", None, "a series or strategy runs"),
    "corrections/cancel-while-routed": (changes, "withdraw", recalls_routes, "an away fill is"),
}


@pytest.mark.parametrize("name", BROKEN)
def test_a_broken_rotation_cross_or_protection_is_found(monkeypatch, name):
    path = Path(__file__).parents[1] / "scenarios" / f"{name}.scn"
    *patch, invariant = BROKEN[name]
    monkeypatch.setattr(*patch)
    breach = audit(runner.commands(path.read_text(encoding="utf-8")))[1]
    assert breach.invariant.startswith(invariant)


def book_of(engine):
    return engine.market.books["C50"]


def loses_a_contract(engine, last, apply):
    return apply(replace(last, qty=last.qty - 1))


def pays_a_cent_more(engine, last, apply):
    return apply(replace(last, price=last.price + 1))


def ignores_the_halt(engine, last, apply):
    book_of(engine).state = "open"
    return apply(last)


def ignores_away(engine, last, apply):
    return apply(replace(last, flags=c.Flags(iso=True)))


def rests_without_trading(engine, last, apply):
    book_of(engine).state = "closed"
    events = apply(last)
    book_of(engine).state = "open"
    return events


def ignores_the_range(engine, last, apply):
    book_of(engine).values = replace(book_of(engine).values, atr=100)
    return apply(last)


def forgets_its_flags(engine, last, apply):
    return apply(replace(last, flags=c.NO_FLAGS))


def drops_a_leg(engine, last, apply):
    return [x for x in apply(last) if not (isinstance(x, e.Traded) and x.instrument == "C55")]


def counts_a_refusal(engine, last, apply):
    engine.market.sequence += 1
    return apply(last)


def never_settles(engine, last, apply):
    raise RuntimeError("still settling")


def forgets_the_stop(engine, last, apply):
    stops, book_of(engine).stops = book_of(engine).stops, {}
    events = apply(last)
    book_of(engine).stops = stops
    return events


def depends_on_the_process(engine, last, apply):
    return [replace(event, at=id(engine)) for event in apply(last)]


OFFER = "order s1 BRK2 sell 10 C50 1.10\n"
BUY = "order last BRK buy 10 C50 1.10"
AWAY = "away CBOE C50 - 10@1.05\n"
LEGS = "order b1 BRK2 buy 10 C55 1.00\nstrategy V +1 C50 -1 C55\norder last BRK buy 5 V 0.10"


@pytest.mark.parametrize(
    ("fault", "script", "invariant"),
    [
        (loses_a_contract, BUY, "quantity is conserved"),
        (pays_a_cent_more, OFFER + "order last BRK buy 10 C50 1.09", "no fill is worse"),
        (ignores_the_halt, OFFER + "halt XYZ\n" + BUY, "nothing trades or routes unless"),
        (ignores_away, OFFER + AWAY + BUY, "nothing trades through away"),
        (rests_without_trading, OFFER + BUY, "an open book is never locked"),
        (
            ignores_the_range,
            OFFER + "order s2 BRK2 sell 1 C50 0.90\n" + BUY,
            "nothing trades beyond",
        ),
        (forgets_its_flags, OFFER + "order last BRK buy 11 C50 1.10 aon", "all-or-none trades"),
        (forgets_its_flags, BUY + " ioc", "immediate orders never rest"),
        (drops_a_leg, OFFER + LEGS, "no complex order has unbalanced"),
        (counts_a_refusal, "order last BRK buy 1 C50 3.01", "a refusal changes nothing"),
        (never_settles, BUY, "settling ends"),
        (forgets_the_stop, "order t1 BRK buy 1 C50 1.20 stop=1.10\n" + BUY, "settling leaves"),
        (depends_on_the_process, BUY, "a replay gives the same events"),
    ],
)
def test_each_invariant_can_fail(monkeypatch, fault, script, invariant):
    commands = runner.commands("setup standard\n" + script)
    assert audit(commands)[1] is None
    sound = Engine.apply

    def faulty(engine, each):
        if each != commands[-1]:
            return sound(engine, each)
        return fault(engine, each, lambda changed: sound(engine, changed))

    monkeypatch.setattr(Engine, "apply", faulty)
    assert audit(commands)[1].invariant.startswith(invariant)


def test_the_command_prints_a_failure_as_a_scenario_and_saves_it(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(shares, "ceil_share", lambda left, size, total: left * size // total)
    # The broken rule exists only in this process, so the runs must stay in it.
    in_process = lambda seeds, jobs, hash_seed: ((n, command._one_run(n)) for n in seeds)  # noqa: E731
    monkeypatch.setattr(command, "_outcomes", in_process)
    saved = tmp_path / "failure.scn"
    assert command.main(["--save", str(saved)]) == 1
    assert capsys.readouterr().out == saved.read_text()
    assert audit(runner.commands(saved.read_text()))[1] is not None


def test_the_command_fails_when_another_hash_seed_changes_the_events(monkeypatch, capsys):
    def outcomes(seeds, jobs, hash_seed):
        return ((n, command._one_run(n)._replace(digest=str(hash_seed))) for n in seeds)

    monkeypatch.setattr(command, "_outcomes", outcomes)
    assert command.main(["--commands", "1"]) == 1
    assert "Seed 0 gave other events under another hash seed" in capsys.readouterr().out
