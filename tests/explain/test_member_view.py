"""A secret is kept if changing it changes nothing that a member sees."""

import re

import pytest
from msgspec import json
from msgspec.structs import replace

from exchange.explain import sentence, untold_trades, visible, working
from exchange.explain.feed import LONE_TRADES
from exchange.model import events as e
from exchange.model.reasons import Reason
from tests.explain.corpus import events_of, runs

MARKET = "setup standard\nquote PMM C50 50@1.00 50@1.20\n"
# A script with a gap, and two ways to fill it.
SECRETS = {
    "hidden size": ("order r BRK2 sell {} C50 1.10 show=5\norder b BRK buy 8 C50 1.10", 20, 90),
    "hidden size against fill-or-kill": (
        "order r BRK2 sell {} C50 1.10 show=5\norder b BRK buy 99 C50 1.10 fok",
        20,
        90,
    ),
    "another's hidden size in a pro-rata": (
        "order r BRK2 sell {} C50 1.10 show=5\norder o BRK sell 15 C50 1.10 show=5\n"
        "order b MM3 buy 14 C50 1.10",
        500,
        900,
    ),
    "hidden size at an opening": (
        "halt C50\norder r BRK2 sell {} C50 1.00 show=5\norder b BRK buy 8 C50 1.10\nopen C50",
        20,
        90,
    ),
    "a stop's price": ("order t BRK2 buy 5 C50 market stop={}", "1.30", "1.40"),
    "a stop through a halt": ("{}\nhalt XYZ", "", "order t BRK2 buy 5 C50 market stop=1.30"),
    "a losing response": (
        "pim a BRK2 buy 60 C50 1.15\nrespond w MM2 a 60 1.10\n{}\nwait 1s",
        "",
        "respond r MM3 a 30 1.12",
    ),
    "responses to a blocked solicitation": (
        "solicit a BRK buy 500 C50 1.10\norder p BRK2 sell 1 C50 1.10 customer\n"
        "respond r MM3 a {} 1.10\nwait 1s",
        100,
        200,
    ),
    "a match limit": ("pim a BRK2 buy 60 C50 1.15 {}", "match=1.05", ""),
    "a block's side": (
        "block k BRK2 {} 60 C50 1.10 hide=side\nrespond r BRK k 5 1.10\nmodify r qty=4\ncancel r",
        "buy",
        "sell",
    ),
    "a block's price": ("block k BRK2 buy 60 C50 {} hide=price\nwait 1s", "1.05", "1.10"),
    "a block's size": (
        "block k BRK2 buy {} C50 1.10 hide=size\nrespond r BRK k 500 1.10\nwait 1s",
        60,
        70,
    ),
    "who took the other side": (
        "order s {} sell 5 C50 1.10\norder b BRK buy 5 C50 1.10",
        "MM2",
        "BRK2",
    ),
    "the other side's capacity": (
        "order s BRK2 sell 5 C50 1.10 {}\norder b BRK buy 5 C50 1.10",
        "customer",
        "firm",
    ),
}


def visible_events(member, events):
    return [seen for event in events if (seen := visible(event, member))]


@pytest.mark.parametrize("secret", SECRETS)
def test_a_secret_makes_no_difference_to_what_others_see(secret):
    script, *fillings = SECRETS[secret]
    one, other = (events_of(MARKET + script.format(filling)) for filling in fillings)
    assert one != other
    for member in ("BRK", "MM1", ""):
        assert visible_events(member, one) == visible_events(member, other)


def test_no_other_members_name_or_order_id_gets_through():
    for events in runs():
        owners = {x.order: x.member for x in events if isinstance(x, e.Accepted | e.Quoted)}
        members = {x.member for x in events if x.reason is Reason.MEMBER_ADDED}
        broadcast = {x.order for x in events if isinstance(x, e.BroadcastStarted)}
        lines = (share for x in events if isinstance(x, e.Allocated) for share in x.shares)
        parties = [share.party for share in lines if share.party.order.endswith(".contra")]
        parties += [x for x in events if x.reason is Reason.CONTRA_SHARED]
        for member in (*sorted(set(owners.values()))[:3], ""):
            known = {member, *broadcast, *(id_ for id_, owner in owners.items() if owner == member)}
            # A party to a counter-side knows the id that its own fills bear.
            known |= {x.order for x in parties if x.member == member}
            for x in events:
                # What it named itself, and the orders that were put in its hands.
                if x.member == member != "" and isinstance(x, e.Accepted):
                    known |= {x.flags.prefer, x.flags.directed, x.related}
                elif isinstance(x, e.Allocated) and x.figures.get("initiator") == member:
                    known |= {each.member for each in parties if each.order == f"{x.order}.contra"}
                elif x.reason is Reason.DIRECTED_HELD and x.figures["market_maker"] == member:
                    known |= {x.order, x.member}
                elif x.reason is Reason.HELD_FOR_PMM and x.figures["pmm"] == member:
                    known.add(x.order)
                elif isinstance(x, e.Rejected) and x.member == member != "":
                    continue
                if seen := visible(x, member):
                    words = set(re.findall(r'"([^"]+)"[,}\]]', json.encode(seen).decode()))
                    assert not words & (members | owners.keys()) - known, (member, seen)


def test_a_member_sees_its_own_share_and_rule_but_not_the_others():
    script = "quote MM1 C50 - 150@1.20\norder b1 BRK buy 20 C50 1.20"
    table = next(x for x in events_of(MARKET + script) if isinstance(x, e.Allocated))
    (share,) = (seen := visible(table, "PMM")).shares
    assert (share.qty, share.rule, working(share, seen)) == (12, "713.01(b)", "PMM’s entitlement")
    assert sentence(visible(table, "PMM"), "PMM") == "20 C50 traded at 1.20, of which you sold 12."
    assert sentence(visible(table, "BRK"), "BRK") == "Your order b1 bought 20 C50 at 1.20."
    assert sentence(visible(table, "")) == "20 C50 traded at 1.20."


def test_a_block_broadcast_keeps_only_what_was_not_hidden():
    started = events_of(MARKET + "block k1 BRK buy 60 C50 1.10 hide=side,price")[-1]
    assert sentence(visible(started, "MM1")) == (
        "A member started Block auction k1 to trade 60 C50, with its side and price hidden, "
        "for 100ms."
    )
    assert "to buy 60 C50 at 1.10" in sentence(visible(started, "BRK"))


def test_a_directed_market_maker_is_told_who_sent_the_order():
    script = "rules before directed\nsetup standard\ndirected MM1 on\n"
    held = events_of(script + "order d1 BRK buy 5 C50 1.00 directed=MM1")[-1]
    assert visible(held, "MM1").member == "BRK"
    assert visible(held, "MM2") is None


def test_a_refusal_with_no_member_reaches_only_its_sender():
    refusal = events_of(MARKET + "order b1 BRK buy 1 C50 1.20\ncancel b1")[-1]
    assert visible(refusal, "BRK") is None
    assert visible(refusal, "BRK", sent=True) == refusal


def test_what_is_new_is_withheld_until_it_is_allowed():
    class Novel(e.Event, frozen=True):
        secret: int

    assert visible(Novel(0, Reason.ACCEPTED, "C50", "BRK", "b1", 7), "BRK") is None
    held = events_of(MARKET + "order t BRK buy 5 C50 market stop=1.30")[-1]
    assert visible(replace(held, figures=held.figures | {"novel": 7}), "BRK") == held


def test_an_observer_is_told_of_every_contract_that_trades_once():
    for events in runs():
        trades = [x for x in events if isinstance(x, e.Traded) and x.rule != "701"]
        assert untold_trades(events) == {x.trade for x in trades if x.reason in LONE_TRADES}
        seen, series = visible_events("", events), {x.instrument for x in trades}
        untold = untold_trades(seen)
        told = sum(x.qty for x in seen if isinstance(x, e.Allocated) and x.instrument in series)
        assert told + sum(x.qty for x in trades if x.trade in untold) == sum(x.qty for x in trades)
