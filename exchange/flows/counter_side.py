"""An auction's counter-side: the terms that it asks for, and its parties' shares."""

from collections import Counter, defaultdict, deque
from copy import copy
from typing import NamedTuple

from msgspec.structs import replace

from exchange.flows.ledger import Ledger
from exchange.model.commands import StartAuction
from exchange.model.reasons import BROADCAST_RULES, Reason, Why, why
from exchange.rules import auction_entry, entry
from exchange.rules.allocation.auction import among_parties
from exchange.rules.allocation.shares import Plan, T
from exchange.state.auctions import AnyAuction, CounterParty
from exchange.state.market import Market


class Sharing(NamedTuple):
    """What one allocation leaves each party with, and the working of each part."""

    parties: tuple[CounterParty, ...]
    workings: list[tuple[str, Why]]


class _Part(NamedTuple):
    party: CounterParty
    size: int  # what it had left on coming to this price
    qty: int


def set_terms(market: Market, auction: AnyAuction, command: StartAuction) -> Why:
    """Gives the auction the initiator's terms, and returns the cause of its broadcast."""
    auction.match, auction.match_limit = command.match, command.match_limit
    if command.share is not None:
        auction.share = command.share
    for name, qty in command.contra:
        capacity, size = entry.capacity_of(market.members[name], None), qty or command.qty
        auction.parties += (CounterParty(name, capacity, size, size),)
    started = why(Reason.AUCTION_STARTED, match=int(command.match), match_limit=command.match_limit)
    return started.citing(auction_entry.ENTRY_RULES[command.mechanism])


def share_out(auction: AnyAuction, plan: Plan[T]) -> Sharing:
    """Replaces each of the counter-side's lines in the plan with a line for each party in it."""
    contra, sharing = auction.contra, Sharing(tuple(map(copy, auction.parties)), [])
    if contra is None or not auction.parties:
        return sharing
    totals: Counter[int] = Counter()
    for order, line in plan.awards:
        if order is contra:
            totals[line.price] += line.qty

    queues: dict[int, deque[_Part]] = defaultdict(deque)
    for price, whole in (+totals).items():
        for party, qty, left, total in among_parties(sharing.parties, whole):
            figures = {"qty": qty, "whole": whole, "left": left, "size": party.left, "total": total}
            shared = why(Reason.CONTRA_SHARED, price=price, **figures)
            sharing.workings.append((party.member, shared.citing(BROADCAST_RULES[auction.kind])))
            if qty:
                queues[price].append(_Part(party, party.left, qty))
            party.left -= qty

    awards = []
    for order, line in plan.awards:
        if order is not contra:
            awards.append((order, line))
            continue
        # A guarantee of nothing is every party's.
        nothing = (_Part(party, party.left, 0) for party in auction.parties)
        for party, size, qty in _take(queues[line.price], line.qty) or nothing:
            name = replace(line.party, member=party.member, capacity=party.capacity)
            whole = line.qty if qty < line.qty else 0
            awards.append((order, replace(line, party=name, size=size, qty=qty, whole=whole)))
    plan.awards = awards
    return sharing


def with_initiator(auction: AnyAuction, cause: Why) -> Why:
    """An allocation's cause, saying who named the parties, since that member may see them all."""
    if not (auction.contra and auction.parties):
        return cause
    return cause._replace(figures=cause.figures | {"initiator": auction.contra.member})


def settle(ledger: Ledger, auction: AnyAuction, sharing: Sharing) -> None:
    """Once the plan has traded, takes the parties' parts from them and reports each."""
    auction.parties = sharing.parties
    for member, working in sharing.workings:
        ledger.note(working, auction.order.instrument, member, f"{auction.order.id}.contra")


def _take(queue: deque[_Part], wanted: int) -> list[_Part]:
    taken = []
    while wanted:
        part = queue.popleft()
        if part.qty > wanted:
            queue.appendleft(part._replace(qty=part.qty - wanted))
        taken.append(part._replace(qty=min(part.qty, wanted)))
        wanted -= taken[-1].qty
    return taken
