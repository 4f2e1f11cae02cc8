"""The engine as a library: whole event lists, refusals and copies."""

import pickle

import pytest

from exchange.engine import Engine
from exchange.model.commands import NO_FLAGS, Cancel, EnterOrder, SetParameter, SetupStandard
from exchange.model.events import Accepted, Allocated, Cancelled, Party, Rested, Share, Traded
from exchange.model.reasons import Reason
from exchange.model.terms import BUY, SELL
from exchange.scenario.runner import commands


def engine_after(text=""):
    engine = Engine()
    for command in commands(f"setup standard\n{text}"):
        engine.apply(command)
    return engine


def test_a_passive_order_is_accepted_and_rests():
    engine = engine_after()
    head = ("C50", "BRK", "b1")
    now = engine.market.now

    assert engine.apply(EnterOrder("b1", "BRK", BUY, 10, "C50", 100)) == [
        Accepted(now, Reason.ACCEPTED, *head, "order", BUY, 10, 100, "firm", NO_FLAGS),
        Rested(now, Reason.RESTED, *head, BUY, 10, 100, 10),
    ]


def test_a_sale_into_the_range_carries_its_working():
    engine = engine_after("set XYZ atr 0.05\nquote MM1 C50 30@1.00 -\nquote PMM C50 10@1.00 -")
    now, head = engine.market.now, ("C50", "BRK", "s1")
    seller = Party("s1", "BRK", "firm", "order")
    pmm, mm1 = Party("PMM:C50", "PMM", "mm", "quote"), Party("MM1:C50", "MM1", "mm", "quote")
    # With one other the PMM could have 60% of 50, but it quotes only 10.
    entitled = Share(pmm, Reason.PMM_ENTITLEMENT, "713.01(b)", 100, 10, 10, 50, 40, 60, 1)
    shared = Share(mm1, Reason.PRO_RATA, "713.01(a)", 100, 30, 30, 40, 30)
    figures = {"reference": 100, "atr": 5, "limit": 95, "postings": 0}

    assert engine.apply(EnterOrder("s1", "BRK", SELL, 50, "C50", 90)) == [
        Accepted(now, Reason.ACCEPTED, *head, "order", SELL, 50, 90, "firm", NO_FLAGS),
        Allocated(now, Reason.ALLOCATED, *head, {}, "", SELL, 40, (entitled, shared)),
        Traded(now, Reason.PMM_ENTITLEMENT, *head, "713.01(b)", 1, SELL, 10, 100, seller, pmm),
        Traded(now, Reason.PRO_RATA, *head, "713.01(a)", 2, SELL, 30, 100, seller, mm1),
        Cancelled(now, Reason.RANGE_REACHED, *head, figures, "", "order", SELL, 10),
    ]


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        (EnterOrder("b2", "BRK", BUY, 1, "NOPE", 100), Reason.NAME_UNKNOWN),
        (EnterOrder("b2", "NOBODY", BUY, 1, "C50", 100), Reason.NAME_UNKNOWN),
        (EnterOrder("b1", "BRK", BUY, 1, "C50", 100), Reason.NAME_TAKEN),
        (EnterOrder("b2", "BRK", BUY, 1, "C50", 0), Reason.OFF_INCREMENT),
        (Cancel("b2"), Reason.NOT_LIVE),
        (SetParameter("all", "nonsense", 1), Reason.NAME_UNKNOWN),
        (SetParameter("C50", "price-levels", 2), Reason.PARAMETER_NOT_PER_SERIES),
        (SetupStandard(), Reason.NAME_TAKEN),
    ],
)
def test_a_refusal_is_one_event_and_changes_nothing(command, reason):
    engine = engine_after("order b1 BRK buy 10 C50 1.00")
    before = pickle.dumps(engine.market)

    assert [event.reason for event in engine.apply(command)] == [reason]
    assert pickle.dumps(engine.market) == before


def test_a_copy_goes_its_own_way():
    engine = engine_after("order b1 BRK buy 10 C50 1.00")
    copy = engine.copy()

    copy.apply(Cancel("b1"))

    assert (list(engine.market.orders), list(copy.market.orders)) == (["b1"], [])


def test_a_long_chain_of_strategies_can_be_copied():
    """Each shares a leg with the next, which would overflow the stack if books held each other."""
    lines = [f"series S{n} XYZ 2027-01-15 call {n + 1}" for n in range(600)] + ["open XYZ"]
    lines += [f"quote PMM S{n} 10@1.00 10@1.10" for n in range(600)]
    for n in range(599):
        lines += [f"strategy V{n} +1 S{n} -1 S{n + 1}", f"order c{n} BRK buy 1 V{n} 0.01"]

    copy = engine_after("\n".join(lines)).copy()

    assert copy.market.books["S300"].sides[BUY].legging.parent is copy.market.orders["c300"]
