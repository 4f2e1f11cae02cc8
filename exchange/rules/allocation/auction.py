"""Rules 716 and 723(d): who trades with an agency order when its auction ends.

Each function fills in the plan that it is given, for a series or for a strategy alike.
"""

from collections.abc import Container, Mapping, Sequence
from typing import NamedTuple

from exchange.model.prices import reaches
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import BUY, SELL, Side
from exchange.rules.allocation.shares import Plan, T, ceil_share, customers_apart
from exchange.state.auctions import AnyAuction, Auction, CounterParty
from exchange.state.orders import Order

# What is on offer to the agency order at each price, best price first.
Offers = dict[int, list[tuple[T, int]]]


class PartyShare(NamedTuple):
    party: CounterParty
    qty: int
    left: int  # what was left to share at its turn
    total: int  # the size of the parties not yet served, its own included


def by_price(side: Side, priced: Mapping[T, int], limit: int) -> Offers[T]:
    """The interest within the limit. Responses and the book take part alike, in time order."""
    offers: Offers[T] = {}
    for order in sorted(priced, key=lambda order: (side * priced[order], order.sequence)):
        if reaches(side, limit, priced[order]):
            offers.setdefault(priced[order], []).append((order, order.open))
    return offers


def offers_to(auction: Auction, responses: Mapping[Order, int], limit: int) -> Offers[Order]:
    side = auction.side
    contra = auction.order.book.sides[-side]
    priced = dict(responses)
    for level in contra.depth():
        if not reaches(side, limit, level.price):
            break
        priced.update(dict.fromkeys(level.orders, level.price))
    # Only before SR-ISE-2023-31 does a legging order outlive the start of an auction.
    if contra.legging and contra.legging.price is not None:
        priced[contra.legging] = contra.legging.price
    return by_price(side, priced, limit)


def crossing(
    plan: Plan[T],
    auction: AnyAuction,
    contra: T,
    price: int,
    offers: Offers[T],
    unmovable: Container[T] = (),
) -> None:
    """A PIM or a Facilitation, whose counter-side stands at `price`.

    The `unmovable` cannot trade at that price, so a Facilitation leaves them at their own.
    """
    better = {at: interest for at, interest in offers.items() if at != price}
    customers_improve = (
        auction.kind == "facilitate" and not auction.match and _size(better) < plan.left
    )
    for at, interest in better.items():
        size = sum(size for _, size in interest)
        if customers_improve:
            moved = [each for each in customers_apart(interest)[0] if each[0] not in unmovable]
            plan.by_time(moved, Reason.FACILITATION_CUSTOMER, price)
            _by_priority(plan, [each for each in interest if each not in moved], at)
        elif not (auction.match and reaches(-auction.side, auction.match_limit, at)):
            _by_priority(plan, interest, at)
        elif plan.left > 2 * size:
            _by_priority(plan, interest, at)
            plan.give(contra, Reason.AUTO_MATCH, at, contra.open, size)
        else:
            _last_price(plan, auction, contra, interest, at)
    _last_price(plan, auction, contra, offers.get(price, []), price)


def best_first(plan: Plan[T], offers: Offers[T]) -> None:
    """With no counter-side: each price in turn, by priority."""
    for at, interest in offers.items():
        _by_priority(plan, interest, at)


def block(plan: Plan[Order], auction: Auction, offers: Offers[Order]) -> None:
    """Everything trades at the first price that fills the most."""
    needed = []
    price, left = auction.price, plan.left
    for at, interest in offers.items():
        if left <= 0:
            break
        needed.append(interest)
        price, left = at, left - sum(size for _, size in interest)
    for interest in needed:
        _by_priority(plan, interest, price)


def solicitation(
    plan: Plan[T],
    contra: T | None,
    price: int,
    offers: Offers[T],
    bbo: tuple[int | None, int | None],
) -> Why | None:
    """All of the agency order, or none of it. It says why, unless the two orders simply cross."""
    better = {at: interest for at, interest in offers.items() if at != price}
    improved = _size(better) >= plan.left
    customer_rests = any(
        resting.capacity == "customer" and resting.place == "book"
        for interest in offers.values()
        for resting, _ in interest
    )
    if improved or customer_rests:
        if _size(offers) < plan.left:
            return why(Reason.SOLICITATION_BLOCKED, price=price, available=_size(offers))
        best_first(plan, offers)
        return why(Reason.SOLICITED_DISPLACED, improved=int(improved), price=price)

    bid, offer = bbo
    if not (reaches(SELL, bid, price) and reaches(BUY, offer, price)):
        return why(Reason.SOLICITATION_OUTSIDE_BBO, price=price, bid=bid, offer=offer)
    if contra:
        plan.give(contra, Reason.SOLICITED_CROSS, price, contra.open, plan.left)
    return None


def among_parties(parties: Sequence[CounterParty], qty: int) -> list[PartyShare]:
    """What the counter-side got at one price, pro-rata on what each party has left."""
    total, shares = sum(party.left for party in parties), []
    for party in sorted(parties, key=lambda party: -party.left):
        if party.left:
            got = min(party.left, ceil_share(qty, party.left, total))
            shares.append(PartyShare(party, got, qty, total))
            qty, total = qty - got, total - party.left
    return shares


def _size(offers: Offers[T]) -> int:
    return sum(size for interest in offers.values() for _, size in interest)


def _by_priority(plan: Plan[T], interest: list[tuple[T, int]], price: int) -> None:
    customers, others = customers_apart(interest)
    legging = [entry for entry in others if entry[0].kind == "legging"]
    plan.by_time(customers, Reason.AUCTION_CUSTOMER, price)
    plan.pro_rata([each for each in others if each not in legging], Reason.AUCTION_PRO_RATA, price)
    plan.by_time(legging, Reason.LEGGING_LAST, price)


def _last_price(
    plan: Plan[T], auction: AnyAuction, contra: T, interest: list[tuple[T, int]], price: int
) -> None:
    customers, others = customers_apart(interest)
    plan.by_time(customers, Reason.AUCTION_CUSTOMER, price)
    if plan.left:
        share = auction.share
        qty = min(plan.left, max(1, auction.qty * share // 100)) if share else 0
        plan.give(contra, Reason.GUARANTEE, price, contra.open, qty, 0, share, auction.qty)
    _by_priority(plan, others, price)
    plan.by_time([(contra, contra.open)], Reason.CONTRA_TAKES_REST, price)
