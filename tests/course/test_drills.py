"""Each drill's answer, against the rule worked out again from the question's own lines."""

from math import ceil
from random import Random

import pytest

from exchange.model.commands import (
    AwayQuote,
    EnterOrder,
    EnterQuote,
    Modify,
    Respond,
    SetParameter,
    StartAuction,
)
from exchange.model.prices import dollars
from tests.course.learner import Learner
from webui.course.drills import DRILLS

ROUNDS = 150


def rounds(drill):
    steps = [DRILLS[drill].round(Random(n)).steps[0] for n in range(ROUNDS)]
    assert len({(*step.words, step.question.prompt, *step.commands) for step in steps}) > 140
    return steps


def of_kind(step, kind):
    return [command for command in step.commands if isinstance(command, kind)]


def test_allocation():
    scored = []
    for step in rounds("drill-allocation"):
        (order,) = step.question.commands
        asked = step.question.answer.subject.split(":")[0].upper()
        sizes = {q.member: (q.bid or q.offer).qty for q in of_kind(step, EnterQuote)}
        left = order.qty - sum(each.qty for each in of_kind(step, EnterOrder))
        entitled, others = order.flags.prefer or "PMM", len(sizes) - 1
        percent = {1: 60, 2: 40}.get(others, 40 if order.flags.prefer else 30)
        by_size = ceil(left * sizes.get(entitled, 0) / sum(sizes.values()))
        share = max(ceil(left * percent / 100), by_size)
        got = {}
        if entitled in sizes:
            got[entitled] = min(left if order.qty <= 5 else share, sizes.pop(entitled))
        # The PMM's percentages are assumed, and so is the sum for the second of three shares.
        assumed = ("PMM" in got and order.qty > 5) or (asked in sizes and len(sizes) > 2)
        assert bool(step.question.unscored) == assumed
        scored += [] if assumed else [step.heading]
        for member in sorted(sizes, key=sizes.get, reverse=True):
            rest = left - sum(got.values())
            got[member] = min(ceil(rest * sizes[member] / sum(sizes.values())), sizes[member])
            del sizes[member]
        assert step.question.right == str(got[asked])
    assert len(set(scored)) == 3 and len(scored) > ROUNDS / 2


def test_the_range():
    for step in rounds("drill-atr"):
        (order,), (setting,) = step.question.commands, of_kind(step, SetParameter)
        lots = [each.bid or each.offer for each in of_kind(step, EnterQuote | AwayQuote)]
        edge = min(order.side * lot.price for lot in lots) + setting.value
        assert edge not in [order.side * lot.price for lot in lots]
        reached = sum(lot.qty for lot in lots if order.flags.aon or order.side * lot.price <= edge)
        filled = min(reached, order.qty)
        asked = filled if step.question.answer.measure == "filled" else order.qty - filled
        assert step.question.right == str(asked)
        assert order.flags.aon or f"= {dollars(abs(edge))}" in step.question.explanation[0].text


def test_pim_entry():
    seen = set()
    for step in rounds("drill-pim"):
        (cross,), (away, here) = step.question.commands, step.commands
        bid, offer = away.bid.price, away.offer.price
        small = cross.qty < 50 and offer - bid == 1
        if cross.side == 1:
            passes = bid <= cross.price <= offer - small and cross.price > here.bid.price
        else:
            passes = bid + small <= cross.price <= offer and cross.price < here.offer.price
        wanted = "auction starts" if passes else "one-cent" if small else "ordinary"
        assert wanted in step.question.right
        seen.add((wanted, cross.side))
    assert len(seen) == 6


def test_legging_prices():
    seen = set()
    for step in rounds("drill-legging"):
        (parent,), leg = step.question.commands, step.question.answer.subject
        quotes = {each.series: each for each in of_kind(step, EnterQuote)}
        buying = (parent.side == 1) == (leg == "C50")
        other = quotes["C55" if leg == "C50" else "C50"]
        against = (other.bid if buying else other.offer).price
        price = against + parent.price if leg == "C50" else against - parent.price
        if price >= 300:
            price += -(price % 5) if buying else -price % 5
        best = (quotes[leg].bid if buying else quotes[leg].offer).price
        shown = price >= best if buying else price <= best
        assert step.question.right == (dollars(price) if shown else "none")
        seen.add((shown, buying, price >= 300))
    assert len(seen) == 8


def test_halts():
    seen = set()
    for step in rounds("drill-halts"):
        (quote, order), (halt, *later) = step.commands, step.question.commands
        halted = halt.target != "C55"
        quoted = 0 if halted else (quote.bid or quote.offer).qty
        match later:
            case [EnterOrder() as taker]:
                wanted = 0 if halted else min(taker.qty, quoted + order.qty)
            case [EnterQuote() as new]:
                wanted = quoted + order.qty + (new.bid or new.offer).qty
            case [Modify() as change]:
                wanted = quoted + change.qty
            case _:
                wanted = quoted + order.qty
        assert step.question.right == str(wanted)
        seen.add((step.heading, halted))
    assert len(seen) == 8


def test_routing():
    for step in rounds("drill-routing"):
        order = step.question.commands[0]
        lots = [(each.bid or each.offer, isinstance(each, AwayQuote)) for each in step.commands]
        left, here, routed = order.qty, 0, 0
        for lot, away in sorted(lots, key=lambda each: (order.side * each[0].price, each[1])):
            stays = order.flags.dnr or order.flags.ioc
            if order.side * (lot.price - order.price) > 0 or (away and stays):
                break
            taken = min(left, lot.qty)
            left, here, routed = left - taken, here + taken * (not away), routed + taken * away
        assert step.question.right == str(here if order.flags.dnr or order.flags.ioc else routed)


def test_auction_allocation():
    for step in rounds("drill-auction"):
        (cross,), responses = of_kind(step, StartAuction), of_kind(step, Respond)
        ahead = [x for x in responses if x.price != cross.price or x.capacity == "customer"]
        left = cross.qty - sum(each.qty for each in ahead)
        kept = min(left, cross.qty * (40 if cross.share is None else cross.share) // 100)
        shared = min(left - kept, sum(each.qty for each in responses if each not in ahead))
        of_counter_side = step.question.answer.subject == "p1.contra"
        assert step.question.right == str(left - shared if of_counter_side else shared)
        assert bool(step.question.unscored) == (len(responses) > 1)


@pytest.mark.parametrize("drill", DRILLS)
def test_it_plays_round_after_round_in_one_room_and_keeps_score(drill, client_of):
    learner, asked = Learner(client_of(None), drill), []
    for _ in range(3):
        asked.append((*learner.step.commands, *learner.step.question.commands))
        assert "✓ Right" in learner.answer_rightly()
        learner.move("next")
    assert "Answer the question first" in learner.move("next")
    assert "3 of 4 right" in learner.move("show")
    assert len(set(asked)) == 3
