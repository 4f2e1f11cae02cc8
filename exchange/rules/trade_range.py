"""Rule 714(b)(1): the Acceptable Trade Range."""

from exchange.model.prices import round_passive
from exchange.model.terms import Side
from exchange.state.book import Book
from exchange.state.market import Market
from exchange.state.orders import Order


def range_limit(market: Market, book: Book, side: Side) -> int | None:
    """The furthest that an order arriving now on this side could trade."""
    reference = book.sides[-side].nbbo_price()
    if reference is None or "protections" in market.before:
        return None
    return reference + side * book.values.atr


def may_post(order: Order) -> bool:
    """Whether a balance at the limit can stay, where it would otherwise be cancelled."""
    return bool(order.book.values.atr_postings) and not (order.immediate or order.flags.sweep)


def posting_price(order: Order, limit: int) -> int | None:
    """Where a balance priced beyond the limit waits, if it has a posting left."""
    if order.postings >= order.book.values.atr_postings or limit <= 0:
        return None
    return round_passive(order.book.option_class.category, order.side, limit)


def next_reference(order: Order, posted_at: int) -> int:
    """After a Posting Period: the better of the posted price and its side of the NBBO."""
    best = order.book.sides[order.side].nbbo_price()
    return best if best is not None and order.side * best > order.side * posted_at else posted_at
