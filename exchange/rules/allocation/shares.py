"""The two ways of sharing contracts out, by time and pro-rata, with the working kept."""

from collections.abc import Iterable
from typing import Generic, Self, TypeVar

from exchange.model.events import Share
from exchange.model.prices import reaches
from exchange.model.reasons import Reason
from exchange.model.terms import Side
from exchange.state.orders import ComplexOrder, Order

T = TypeVar("T", Order, ComplexOrder)

# Orders in time priority, each with the size that it brings to one step.
Interest = list[tuple[Order, int]]


def ceil_share(left: int, size: int, total: int) -> int:
    return -(-left * size // total)


class Plan(Generic[T]):
    """A plan for one order's contracts. Nothing trades until a flow carries it out."""

    __slots__ = ("awards", "cites", "left", "qty")

    def __init__(self, qty: int, cites: str = "") -> None:
        self.qty = self.left = qty
        self.cites = cites  # an auction's rule, which stands for all of its steps
        self.awards: list[tuple[T, Share]] = []

    def give(
        self,
        order: T,
        reason: Reason,
        price: int,
        size: int,
        qty: int,
        total: int = 0,
        percent: int = 0,
        base: int = 0,
    ) -> None:
        rule = self.cites or reason.rule
        share = Share(order.party, reason, rule, price, size, qty, self.left, total, percent, base)
        self.awards.append((order, share))
        self.left -= qty

    def by_time(self, interest: Iterable[tuple[T, int]], reason: Reason, price: int) -> None:
        for order, size in interest:
            if not self.left:
                return
            self.give(order, reason, price, size, min(size, self.left))

    def pro_rata(self, interest: list[tuple[T, int]], reason: Reason, price: int) -> None:
        """Those whose turn comes too late get a line too, so that they can be told why."""
        if not self.left:
            return
        total = sum(size for _, size in interest)
        # The sort is stable, so the earlier of two equals goes first.
        for order, size in sorted(interest, key=lambda entry: -entry[1]):
            qty = min(size, ceil_share(self.left, size, total))
            self.give(order, reason, price, size, qty, total)
            total -= size

    def within(self, side: Side, limit: int | None) -> Self:
        """The same plan without the shares that are priced beyond the limit."""
        kept = type(self)(self.qty, self.cites)
        kept.awards = [award for award in self.awards if reaches(side, limit, award[1].price)]
        kept.left -= sum(share.qty for _, share in kept.awards)
        return kept


class Allocation(Plan[Order]):
    """A plan in one series."""

    __slots__ = ()


def customers_apart(
    interest: Iterable[tuple[T, int]],
) -> tuple[list[tuple[T, int]], list[tuple[T, int]]]:
    """Priority Customers, and everyone else."""
    customers: list[tuple[T, int]] = []
    others: list[tuple[T, int]] = []
    for entry in interest:
        (customers if entry[0].capacity == "customer" else others).append(entry)
    return customers, others
