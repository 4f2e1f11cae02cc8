"""Rule 713: allocation at one price on the book."""

from collections.abc import Collection, Iterable
from typing import Final, Literal, NamedTuple

from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import Side
from exchange.rules.allocation.shares import Allocation, Interest, ceil_share
from exchange.state.book import Book
from exchange.state.orders import Order

SMALL_ORDER_SIZE: Final = 5
# By the number of others at the price: one, two, more.
PMM_PERCENT: Final = (60, 40, 30)
PREFERRED_PERCENT: Final = (60, 40, 40)
ALLOCATED: Final = why(Reason.ALLOCATED)

Occasion = Literal["price", "exposure", "complex"]


class Claims(NamedTuple):
    """Whose quotes could have an entitlement to this incoming order."""

    pmm: str | None
    preferred: str | None
    entered: int


def allocate(
    allocation: Allocation,
    price: int,
    displayed: Collection[Order],
    contingent: Iterable[Order] = (),
    legging: Order | None = None,
    claims: Claims | None = None,
) -> None:
    """The six steps. `displayed` and `contingent` are in time priority."""
    others: Interest = []
    for order in displayed:
        if order.capacity != "customer":
            if order.shown:
                others.append((order, order.shown))
        elif order.shown:
            qty = min(order.shown, allocation.left)
            allocation.give(order, Reason.CUSTOMER_FIRST, price, order.shown, qty)
            if not allocation.left:
                return
    if others:
        if claims:
            others = _entitle(allocation, price, others, claims)
        allocation.pro_rata(others, Reason.PRO_RATA, price)
        if not allocation.left:
            return

    if hidden := [(order, order.open - order.shown) for order in displayed if order.flags.show]:
        customers = [(o, size) for o, size in hidden if size and o.capacity == "customer"]
        others = [(o, size) for o, size in hidden if size and o.capacity != "customer"]
        allocation.by_time(customers, Reason.HIDDEN_CUSTOMER, price)
        allocation.pro_rata(others, Reason.HIDDEN_PRO_RATA, price)

    for order in contingent:
        if allocation.left:
            qty = min(order.open, allocation.left) if order.needed <= allocation.left else 0
            allocation.give(order, Reason.CONTINGENT_LAST, price, order.open, qty)

    if legging:
        allocation.by_time([(legging, legging.open)], Reason.LEGGING_LAST, price)


def unentitled(book: Book, side: Side, price: int, occasion: Occasion) -> Why:
    """For an allocation with no entitlement. It says why, if the PMM is quoting beside others."""
    contra = book.sides[-side]
    quote, level = contra.quotes.get(book.acting_pmm or ""), contra.levels.get(price)
    if level and len(level.orders) > 1 and quote in level.orders:
        return why(Reason.ALLOCATED, unentitled=occasion)
    return ALLOCATED


def _entitle(allocation: Allocation, price: int, interest: Interest, claims: Claims) -> Interest:
    """Gives the one entitlement, and returns those who go on to the pro-rata step."""
    quotes = {order.member: order for order, _ in interest if order.kind == "quote"}
    preferred = quotes.get(claims.preferred or "")
    quote = preferred or quotes.get(claims.pmm or "")
    if quote is None:
        return interest

    others = [entry for entry in interest if entry[0] is not quote]
    left, size = allocation.left, quote.shown
    if quote.member == claims.pmm and claims.entered <= SMALL_ORDER_SIZE:
        allocation.give(quote, Reason.SMALL_ORDER, price, size, min(size, left))
        return others

    percents = PREFERRED_PERCENT if preferred else PMM_PERCENT
    percent = percents[min(len(others), len(percents)) - 1] if others else 100
    total = sum(shown for _, shown in interest)
    qty = min(size, max(ceil_share(left, size, total), ceil_share(left, percent, 100)))
    reason = Reason.PREFERRED if preferred else Reason.PMM_ENTITLEMENT
    allocation.give(quote, reason, price, size, qty, total, percent, len(others))
    return others
