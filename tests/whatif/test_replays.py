"""Replays against whole runs of the engine: no short cut may change a figure."""

from collections import Counter

import pytest
from msgspec.structs import replace

from exchange.engine import Engine
from exchange.model.terms import FILINGS
from exchange.scenario.language import write
from exchange.scenario.runner import commands, run
from exchange.scenario.session import Session
from exchange.simulation.runs import simulate
from exchange.whatif.axes import TITLES, read_range
from exchange.whatif.changes import Change, changed_order, described, overruled, terms_of
from exchange.whatif.moment import Sent, WhatIfError, moment_after, moment_in
from exchange.whatif.narrowing import narrowed
from exchange.whatif.replay import Replay
from exchange.whatif.scenarios import ScenarioWriter
from exchange.whatif.sides import both_sides
from exchange.whatif.sweep import sweep
from tests.support.bots import LiveRoom
from tests.whatif.markets import FOLDERS, LADDER, SCENARIOS


def with_terms(moment, **terms):
    return Change(replace(terms_of(moment.command), **terms))


def followed(moment, change):
    replay = Replay(moment, change, moment.engine.copy())
    replay.follow(len(moment.later))
    return replay


def assert_agrees(outcome, session, order):
    record, status = session.history.order(order), session.status(order)
    fills = Counter()
    for fill in session.history.fills(order):
        fills[fill.price] += fill.qty
    assert (outcome.by_price, outcome.cancelled) == (fills, record.cancelled), order
    assert (outcome.status, outcome.open) == (status.status, status.open), order


def whole_run(script):
    session = Session()
    for command in script:
        session.run(command)
    return session


def moment_of(script, order):
    return moment_after(Engine(), [Sent(*each) for each in enumerate(script, 1)], order)


@pytest.mark.parametrize("folder", FOLDERS)
def test_unchanged_every_order_of_every_scenario_fares_as_it_did(folder):
    for path in sorted((SCENARIOS / folder).glob("*.scn")):
        script = commands(path.read_text(encoding="utf-8"))
        session = whole_run(script)
        for record in session.history.orders():
            moment = narrowed(moment_of(script, record.id))
            assert_agrees(followed(moment, Change()).outcome, session, record.id)


@pytest.mark.parametrize("seed", range(6))
def test_a_changed_size_fares_as_in_a_random_run_edited_by_hand(seed):
    script = simulate(seed, 150).commands
    for record in list(whole_run(script).history.orders())[::5]:
        moment = moment_of(script, record.id)
        change = with_terms(moment, qty=2 * moment.command.qty + 1)
        edited = [changed_order(moment, change) if x is moment.command else x for x in script]
        assert_agrees(followed(narrowed(moment), change).outcome, whole_run(edited), record.id)
        for before in ((), FILINGS):
            assert (
                both_sides(moment, Change(before=before)).was == followed(moment, Change()).outcome
            )


def test_narrowing_a_busy_room_changes_nothing():
    room = LiveRoom(mood="busy")
    room.play(20)
    start, seq = room.session.engine.copy(), room.session.history.seq
    room.play(40)
    sent = [Sent(each.seq, each.command) for each in room.session.history.entries(seq)]
    records = [each for each in room.session.history.orders() if each.seq > seq]
    assert {"order", "complex"} <= {record.kind for record in records[::6]}
    for record in records[::6]:
        moment = moment_after(start.copy(), sent, record.id)
        narrow, change = narrowed(moment), with_terms(moment, qty=3 * moment.command.qty)
        assert len(narrow.engine.market.books) < len(start.market.books)
        whole, part = followed(moment, change), followed(narrow, change)
        assert (part.outcome, list(part.marks)) == (whole.outcome, list(whole.marks))


@pytest.mark.parametrize("name", TITLES)
def test_everything_has_a_usual_range_that_runs(name):
    moment = moment_in(LADDER, "b1")
    span = read_range(moment, Change(), name)
    assert 2 <= len(span.values) <= 200
    assert read_range(moment, Change(), str(span)) == span
    ends = replace(span, values=(span.values[0], span.values[-1]))
    for row in sweep(moment, ends).rows:
        x = row.outcome
        assert x.filled + x.cancelled + x.open + x.rejected == (row.value if name == "qty" else 140)


def test_later_commands_that_no_longer_apply_and_who_else_is_affected():
    scenario = """setup standard
    quote MM1 C50 - 10@1.10
    order b1 BRK buy 8 C50 1.05
    order b2 BRK2 buy 10 C50 1.10 ioc
    cancel b1"""
    moment = moment_in(scenario, "b1")
    sides = both_sides(moment, with_terms(moment, price="1.10"))
    assert (sides.was.summary, sides.would_be.summary) == ("8 cancelled", "8 filled")
    assert [(x.number, x.line, x.refused_now) for x in sides.lapses] == [(5, "cancel b1", True)]
    assert [(x.was, x.would_be) for x in sides.knocks] == [("buys 10 at 1.10", "buys 2 at 1.10")]


def test_side_capacity_instructions_and_rulebook():
    moment = moment_in(LADDER, "b1")

    def outcome(change):
        return both_sides(moment, change).would_be

    assert outcome(with_terms(moment, side="sell")).by_price == {100: 30}
    assert outcome(with_terms(moment, instructions=("dnr",))).summary == "95 filled, 45 cancelled"
    assert outcome(with_terms(moment, instructions=("noflash",))).status == "rejected"
    assert outcome(with_terms(moment, instructions=("noflash",), capacity="firm")).filled == 120
    # The old rule had no range, and three prices here are within five levels.
    assert outcome(Change(before=("protections",))).filled == 140
    change = with_terms(moment, qty=60, price="1.10", instructions=("ioc",))
    assert described(moment, change) == "Size 60, price 1.10, with ioc"


def test_a_setting_at_a_wider_scope_is_beaten_as_it_would_be():
    moment = moment_in(LADDER, "b1")
    assert both_sides(moment, Change(settings={"atr": 20}, scope="penny")).would_be.filled == 120
    assert both_sides(moment, Change(settings={"atr": 20}, scope="XYZ")).would_be.filled == 140
    assert overruled(moment, Change(settings={"atr": 20}, scope="C50")) == []
    assert overruled(moment, Change(settings={"atr": 20}, scope="penny")) == [
        "Acceptable Trade Range for penny does not reach this order, "
        "which keeps the setting for XYZ: 0.10."
    ]
    with pytest.raises(WhatIfError, match=r"714\(b\)\(1\)"):
        both_sides(moment, Change(settings={"atr": 0}))


def test_both_sides_of_each_boundary_are_scenarios_that_pass():
    moment = moment_in(LADDER, "b1")
    found = sweep(moment, read_range(moment, Change(), "qty=1..160"))
    files = dict(ScenarioWriter(commands(LADDER)[:9], moment).boundaries(Change(), found))
    assert list(files) == [f"b1-qty-{n}.scn" for n in (5, 6, 95, 96, 110, 111, 120, 121)]
    for text in files.values():
        result = run(text)
        assert result.checks
        assert not result.failures
    assert "expect status b1 cancelled 1 by 714(b)(1)(ii)" in files["b1-qty-121.scn"]
    assert "expect fills pmm:C50 1@1.10" in files["b1-qty-6.scn"].replace("PMM:", "pmm:")


def test_a_fill_by_the_pmm_who_holds_the_order_is_saved():
    scenario = (SCENARIOS / "before" / "price-levels-and-the-pmm.scn").read_text(encoding="utf-8")
    moment = moment_in(scenario, "b1")
    text = ScenarioWriter(commands(scenario)[: -len(moment.later) - 1], moment).variant(Change())
    assert "\nfill b1" in text
    assert not run(text).failures


def test_a_file_under_another_rulebook_says_when_its_past_differs():
    scenario = """setup standard
    quote MM1 C50 - 10@1.00
    quote MM2 C50 - 10@1.50
    order b0 BRK2 buy 20 C50 1.50
    order b1 BRK buy 10 C50 1.50"""
    script, change = commands(scenario), Change(before=("protections",))
    first = ScenarioWriter(script[:3], moment_in(scenario, "b0")).variant(change)
    second = ScenarioWriter(script[:4], moment_in(scenario, "b1")).variant(change)
    assert write(commands(first)[0]) == "rules before protections"
    assert ("another market" in first, "another market" in second) == (False, True)
    assert not run(second).failures
