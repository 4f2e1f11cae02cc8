"""Rule 715(d): when a stop order is elected."""

from exchange.model.prices import reaches
from exchange.model.reasons import Reason, Why, why
from exchange.state.book import Book
from exchange.state.market import Market
from exchange.state.orders import Order


def can_elect(market: Market, book: Book) -> bool:
    """Under old Rule 703A(b)(2), stops waited out a Limit or Straddle State."""
    waiting = "protections" in market.before and book.option_class.luld != "normal"
    return book.state == "open" and not waiting


def reached(order: Order, price: int | None) -> bool:
    stop = order.flags.stop
    return price is not None and stop is not None and reaches(order.side, price, stop)


def election(order: Order) -> Why | None:
    stop, best = order.flags.stop, order.book.sides[order.side].bbo_price()
    if order.triggered_at is not None:
        return why(
            Reason.STOP_ELECTED, side=order.side, stop=stop, by="trade", price=order.triggered_at
        )
    if reached(order, best):
        return why(Reason.STOP_ELECTED, side=order.side, stop=stop, by="quote", price=best)
    return None
