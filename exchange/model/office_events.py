"""The back office's one event with fields of its own."""

from exchange.model.events import Explained
from exchange.model.terms import Side


class Adjusted(Explained, frozen=True):
    """`member`'s position changes as if it had traded this, though no order did."""

    side: Side
    qty: int
    price: int
