"""Rule 715(d): when a stop order is elected."""

from exchange.model.prices import reaches
from exchange.model.reasons import Reason, Why, why
from exchange.state.book import Book
from exchange.state.market import Market
from exchange.state.orders import Order


def suspended(market: Market, book: Book, price: int | None) -> Why | None:
    """Old Rule 703A(b)(2), which speaks of stop orders and not of stop limits."""
    luld = book.option_class.luld
    if "protections" in market.before and luld != "normal" and price is None:
        return why(Reason.OLD_LULD_STOP_ORDER, state=luld)
    return None


def can_elect(market: Market, order: Order) -> bool:
    return order.book.state == "open" and not suspended(market, order.book, order.price)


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
