"""A copy of the engine without the series that cannot affect an order.

Copying a long chain for each preview would hold up every room.
"""

from collections.abc import Iterable
from dataclasses import fields

from exchange.engine import Engine
from exchange.state.directory import Directory
from exchange.state.market import Market
from exchange.state.orders import Order


def _series_to_keep(market: Market, series: Iterable[str]) -> set[str]:
    """These series, those that a complex order ties together, and those with a timer running."""
    names = {*series, *(route.order.instrument for route in market.routes)}
    for book in market.complex_books.values():
        if not book.empty or book.auctions or book.timer:
            names.update(book.series)
    for order in market.orders.values():
        if isinstance(order, Order) and order.timer:
            names.add(order.instrument)
    names.update(each.order.instrument for each in market.broadcasts.values())
    names.update(name for name, book in market.books.items() if book.rotation)
    return names & market.books.keys()


def trimmed_engine(market: Market, series: Iterable[str]) -> Engine:
    """A copy of the engine with only `series` and the series that could affect them."""
    kept, shell = _series_to_keep(market, series), Engine()
    for field in fields(market):
        # The back office only keeps records.
        if field.name != "office":
            setattr(shell.market, field.name, getattr(market, field.name))
    shell.market.books = Directory({n: book for n, book in market.books.items() if n in kept})
    shell.market.orders = {
        name: order
        for name, order in market.orders.items()
        if order.instrument in kept or not isinstance(order, Order)
    }
    engine = shell.copy()
    for option_class in engine.market.classes.values():
        option_class.series = [name for name in option_class.series if name in kept]
    return engine
