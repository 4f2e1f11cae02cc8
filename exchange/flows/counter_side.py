"""An auction's counter-side: the terms that it asks for, and its parties' shares."""

from collections import Counter, defaultdict, deque

from exchange.flows.ledger import Ledger
from exchange.flows.trades import Prints
from exchange.model.commands import StartAuction
from exchange.model.events import Party
from exchange.model.reasons import BROADCAST_RULES, Reason, Why, why
from exchange.rules import auction_entry, entry
from exchange.rules.allocation.auction import among_parties
from exchange.rules.allocation.shares import Plan, T
from exchange.state.auctions import AnyAuction, CounterParty
from exchange.state.market import Market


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


def share_out(auction: AnyAuction, plan: Plan[T]) -> tuple[Prints, list[tuple[str, Why]]]:
    """Takes what the plan gives the counter-side from its parties, price by price.

    It returns the prints, and each party's working to report once they are made.
    """
    contra = auction.contra
    if contra is None or not auction.parties:
        return {}, []
    lines = [share for order, share in plan.awards if order is contra and share.qty]
    totals: Counter[int] = Counter()
    for line in lines:
        totals[line.price] += line.qty

    queues: dict[int, deque[tuple[Party, int]]] = defaultdict(deque)
    workings = []
    for price, whole in totals.items():
        for party, qty, left, total in among_parties(auction, whole):
            figures = {"qty": qty, "whole": whole, "left": left, "size": party.left, "total": total}
            shared = why(Reason.CONTRA_SHARED, price=price, **figures)
            workings.append((party.member, shared.citing(BROADCAST_RULES[auction.kind])))
            party.left -= qty
            if qty:
                name = Party(contra.id, party.member, party.capacity, contra.party.kind)
                queues[price].append((name, qty))
    return {line: _take(queues[line.price], line.qty) for line in lines}, workings


def report(ledger: Ledger, auction: AnyAuction, workings: list[tuple[str, Why]]) -> None:
    for member, working in workings:
        ledger.note(working, auction.order.instrument, member, f"{auction.order.id}.contra")


def _take(queue: deque[tuple[Party, int]], wanted: int) -> list[tuple[Party, int]]:
    taken = []
    while wanted:
        party, qty = queue.popleft()
        if qty > wanted:
            queue.appendleft((party, qty - wanted))
        taken.append((party, min(qty, wanted)))
        wanted -= taken[-1][1]
    return taken
