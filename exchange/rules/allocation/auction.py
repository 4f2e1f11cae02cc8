"""Rules 716 and 723(d): who trades with an agency order when its auction ends."""

from collections.abc import Mapping
from typing import Final

from exchange.model.prices import reaches, tighter
from exchange.model.reasons import BROADCAST_RULES, Reason, Why, why
from exchange.rules.allocation.shares import Allocation, Interest, customers_apart
from exchange.state.auctions import Auction
from exchange.state.orders import Order

GUARANTEE_PERCENT: Final = 40

# What is on offer to the agency order at each price, best price first.
Offers = dict[int, Interest]


def offers_to(auction: Auction, responses: Mapping[Order, int], limit: int) -> Offers:
    """Responses and book interest within the limit. They take part alike, in time order."""
    side = auction.order.side
    contra = auction.order.book.sides[-side]
    priced = dict(responses)
    for level in contra.depth():
        if not reaches(side, limit, level.price):
            break
        priced.update(dict.fromkeys(level.orders, level.price))
    # Only before SR-ISE-2023-31 does a legging order outlive the start of an auction.
    if contra.legging and contra.legging.price is not None:
        priced[contra.legging] = contra.legging.price

    offers: Offers = {}
    for order in sorted(priced, key=lambda order: (side * priced[order], order.sequence)):
        if reaches(side, limit, priced[order]):
            offers.setdefault(priced[order], []).append((order, order.open))
    return offers


def crossing(auction: Auction, contra: Order, price: int, offers: Offers) -> Allocation:
    """A PIM or a Facilitation, whose counter-side stands at `price`."""
    side = auction.order.side
    allocation = _start(auction)
    better = {at: interest for at, interest in offers.items() if at != price}
    customers_improve = (
        auction.kind == "facilitate" and not auction.match and _size(better) < allocation.left
    )
    for at, interest in better.items():
        size = sum(size for _, size in interest)
        if customers_improve:
            customers, others = customers_apart(interest)
            allocation.by_time(customers, Reason.FACILITATION_CUSTOMER, price)
            _by_priority(allocation, others, at)
        elif not (auction.match and reaches(-side, auction.match_limit, at)):
            _by_priority(allocation, interest, at)
        elif allocation.left > 2 * size:
            _by_priority(allocation, interest, at)
            allocation.give(contra, Reason.AUTO_MATCH, at, contra.open, size)
        else:
            _last_price(allocation, auction, contra, interest, at)
    _last_price(allocation, auction, contra, offers.get(price, []), price)
    return allocation


def block(auction: Auction, offers: Offers) -> Allocation:
    """Everything trades at the first price that fills the most."""
    allocation = _start(auction)
    needed: list[Interest] = []
    price, left = auction.price, allocation.left
    for at, interest in offers.items():
        if left <= 0:
            break
        needed.append(interest)
        price, left = at, left - sum(size for _, size in interest)
    for interest in needed:
        _by_priority(allocation, interest, price)
    return allocation


def solicitation(auction: Auction, contra: Order, offers: Offers) -> Allocation | Why:
    """All of the agency order or, with the reason, none of it."""
    order, price = auction.order, auction.price
    side, book = order.side, order.book
    allocation = _start(auction)
    better = {at: interest for at, interest in offers.items() if at != price}
    customer_rests = any(
        resting.capacity == "customer" and resting.place == "book"
        for interest in offers.values()
        for resting, _ in interest
    )
    if _size(better) >= order.open or customer_rests:
        if _size(offers) < order.open:
            return why(Reason.SOLICITATION_BLOCKED, price=price, available=_size(offers))
        for at, interest in offers.items():
            _by_priority(allocation, interest, at)
        return allocation

    same, other = book.sides[side].bbo_price(), book.sides[-side].bbo_price()
    if tighter(side, price, other) != price or tighter(-side, price, same) != price:
        bid, offer = (same, other)[::side]
        return why(Reason.SOLICITATION_OUTSIDE_BBO, price=price, bid=bid, offer=offer)
    allocation.give(contra, Reason.SOLICITED_CROSS, price, contra.open, order.open)
    return allocation


def _start(auction: Auction) -> Allocation:
    return Allocation(auction.order.open, BROADCAST_RULES[auction.kind])


def _size(offers: Offers) -> int:
    return sum(size for interest in offers.values() for _, size in interest)


def _by_priority(allocation: Allocation, interest: Interest, price: int) -> None:
    customers, others = customers_apart(interest)
    allocation.by_time(customers, Reason.AUCTION_CUSTOMER, price)
    allocation.pro_rata(
        [entry for entry in others if not entry[0].parent], Reason.AUCTION_PRO_RATA, price
    )
    allocation.by_time([entry for entry in others if entry[0].parent], Reason.LEGGING_LAST, price)


def _last_price(
    allocation: Allocation, auction: Auction, contra: Order, interest: Interest, price: int
) -> None:
    customers, others = customers_apart(interest)
    allocation.by_time(customers, Reason.AUCTION_CUSTOMER, price)
    if allocation.left:
        qty = min(allocation.left, max(1, auction.qty * GUARANTEE_PERCENT // 100))
        allocation.give(
            contra, Reason.GUARANTEE, price, contra.open, qty, 0, GUARANTEE_PERCENT, auction.qty
        )
    _by_priority(allocation, others, price)
    allocation.by_time([(contra, contra.open)], Reason.CONTRA_TAKES_REST, price)
