"""Rule 715(d): when a stop order is elected."""

from exchange import budget
from exchange.model.prices import reaches
from exchange.model.reasons import Reason, Why, why
from exchange.state.book import Book, BookSide
from exchange.state.market import Market
from exchange.state.orders import Order, oldest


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


def _queues_reached(side: BookSide, price: int | None) -> list[dict[Order, None]]:
    """The untriggered stops that this price reaches: a queue for each stop price."""
    if price is None or not side.stops_at:
        return []
    budget.spend(1 + len(side.stops_at) // 8)
    sign = side.side
    return [queue for stop, queue in side.stops_at.items() if sign * price >= sign * stop]


def triggered_by(market: Market, book: Book, price: int) -> list[Order]:
    """The stops that a trade at this price elects, and that no earlier trade has."""
    queues = [queue for side in book.sides.values() for queue in _queues_reached(side, price)]
    budget.spend(sum(map(len, queues)) + (len(book.triggered) // 8 if queues else 0))
    return [order for queue in queues for order in queue if can_elect(market, order)]


def first_elected(market: Market, book: Book) -> Order | None:
    """The oldest of the book's stops that a trade or the best price has elected."""
    if book.state != "open":
        return None
    budget.spend(budget.BOOK // 2)
    queues = [book.triggered]
    for side in book.sides.values():
        queues += _queues_reached(side, side.bbo_price())
    firsts = []
    for queue in queues:
        for order in queue:
            budget.spend(1)
            if can_elect(market, order):
                firsts.append(order)
                break
    return oldest(firsts)


def election(order: Order) -> Why | None:
    stop, best = order.flags.stop, order.book.sides[order.side].bbo_price()
    if order.triggered_at is not None:
        return why(
            Reason.STOP_ELECTED, side=order.side, stop=stop, by="trade", price=order.triggered_at
        )
    if reached(order, best):
        return why(Reason.STOP_ELECTED, side=order.side, stop=stop, by="quote", price=best)
    return None
