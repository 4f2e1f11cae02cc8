"""Complex orders never lose a leg, and a legging order can always be completed."""

from collections import Counter
from collections.abc import Sequence
from typing import Final

from exchange.model.events import ComplexFilled, Event, Traded
from exchange.model.terms import Side
from exchange.simulation.audit.breach import Breach, require
from exchange.simulation.audit.prices import allowance, away_best, book_best, national_best
from exchange.state.book import Book
from exchange.state.market import Market
from exchange.state.orders import Order

BALANCED: Final = "no complex order has unbalanced legs"
COMPLETABLE: Final = "each legging order could be completed now"


def check_balance(market: Market, events: Sequence[Event]) -> None:
    """The prints in each leg must come to the units reported, and their cost to the net prices."""
    contracts: Counter[tuple[str, str]] = Counter()
    cost: Counter[str] = Counter()
    for event in events:
        if isinstance(event, Traded):
            require(event.price > 0, BALANCED, f"a leg price of {event.price}")
            for party, side in ((event.taker, event.side), (event.maker, -event.side)):
                if party.kind in ("complex", "legging"):
                    contracts[party.order, event.instrument] += side * event.qty
                    cost[party.order] += side * event.qty * event.price
        elif isinstance(event, ComplexFilled):
            cost[event.order] -= event.side * event.qty * event.price
            for ratio, name in market.strategies[event.instrument].legs:
                contracts[event.order, name] -= event.side * event.qty * ratio
    for (order, name), over in contracts.items():
        require(not over, BALANCED, f"{order} is out by {over} in {name}")
    for order, over in cost.items():
        require(not over, BALANCED, f"the legs of {order} are {over} cents from its net price")


def check_legging_orders(market: Market) -> None:
    counts: Counter[str] = Counter()
    for book in market.books.values():
        for side, half in book.sides.items():
            if half.legging:
                counts[book.option_class.name] += 1
                if problem := _problem(market, book, side, half.legging):
                    raise Breach(COMPLETABLE, f"{half.legging.id} in {book.name}: {problem}")
    for name, option_class in market.classes.items():
        require(option_class.legging_orders == counts[name], COMPLETABLE, f"{name} miscounts them")


def _problem(market: Market, book: Book, side: Side, legging: Order) -> str:
    parent, price = legging.parent, legging.price or 0
    if parent is None or market.orders.get(parent.id) is not parent or parent.place != "book":
        return "its parent is not resting"
    ratios = {name: ratio * parent.own_side for ratio, name in parent.strategy.legs}
    if ratios.pop(book.name, None) != side or len(ratios) != 1 or parent.own_price is None:
        return "its parent is not a two-leg limit order on this side"
    ((name, other_side),) = ratios.items()
    other = market.books[name]
    other_price = book_best(other, -other_side)
    if other_price is None or other.state != "open" or book.state != "open":
        return "a leg is not open, or has no price"
    if not 0 < legging.open <= min(parent.open, other.sides[-other_side].levels[other_price].shown):
        return f"its size of {legging.open} is not there"
    if side * price + other_side * other_price > parent.own_side * parent.own_price:
        return f"{price} with {other_price} misses the net price"
    if (top := book_best(book, side)) is not None and side * top > side * price:
        return "it is behind the BBO"
    for leg, leg_side, leg_price in ((book, side, price), (other, other_side, other_price)):
        if (national := national_best(leg, -leg_side)) is not None:
            room = 0 if parent.flags.dntt else allowance(leg, national)
            if leg_side * (leg_price - national) > room:
                return f"{leg.name} is outside the price limits"
    if "legging" in market.before:
        return ""
    if (away := away_best(book, -side)) is not None and side * price >= side * away:
        return "it locks or crosses away"
    running = parent.strategy.book.auctions or any(x.auctions or x.exposures for x in (book, other))
    return "an auction is running" if running else ""
