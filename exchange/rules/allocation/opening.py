"""Rule 701: who trades on one side of an opening."""

from exchange.model.prices import reaches
from exchange.rules.allocation.book import allocate
from exchange.rules.allocation.shares import Allocation
from exchange.state.book import BookSide


def opening_side(side: BookSide, price: int, volume: int) -> Allocation:
    """Market orders, then each limit price in turn, with no entitlement."""
    allocation = Allocation(volume)
    allocate(allocation, price, side.at_market)
    for level in side.depth():
        if not allocation.left or not reaches(side.side, level.price, price):
            break
        allocate(allocation, price, level.orders)
    return allocation
