"""The complex book: a row for each strategy, and the depth of the selected one."""

from collections.abc import Iterator
from itertools import groupby, islice
from typing import Final, NamedTuple

from exchange.explain import holder
from exchange.explain.told import Told
from exchange.model.prices import Lot, dollars
from exchange.model.terms import BUY, SELL, Side
from exchange.state.complex_book import Strategy
from exchange.state.market import Market
from exchange.state.orders import ComplexOrder
from webui.base.formatting import chosen_class
from webui.runtime.scene import Viewer
from webui.spreads.legs import net_prices, shorthand, write_legs
from webui.spreads.reasons import explained

_MOST_LEVELS: Final = 8
_MOST_AT_A_LEVEL: Final = 12


class Place(NamedTuple):
    text: str
    order: str = ""  # empty for size whose owners the viewer may not know
    own: bool = False


class Level(NamedTuple):
    price: str  # empty at the market
    places: tuple[Place, ...]


class Depth(NamedTuple):
    legs: str
    offers: tuple[Level, ...]  # highest first, as a ladder reads
    bids: tuple[Level, ...]
    mirrors: str
    held_back: tuple[tuple[str, Told], ...]


class Row(NamedTuple):
    name: str
    shorthand: str
    bid: tuple[int, str] | None
    offer: tuple[int, str] | None
    net: tuple[str, str]
    depth: Depth | None


def strategies_on_show(market: Market, viewer: Viewer) -> list[Strategy]:
    """The selected class's, and the selected strategy whatever its class."""
    option_class = chosen_class(market, viewer)
    return [
        each
        for each in market.strategies.values()
        if each.book.option_class is option_class or each.name == viewer.strategy
    ]


def row(market: Market, viewer: Viewer, strategy: Strategy) -> Row:
    return Row(
        strategy.name,
        shorthand(market, strategy.legs),
        _best(strategy.bbo(BUY)),
        _best(strategy.bbo(SELL)),
        net_prices(market, strategy.legs),
        _depth(market, viewer, strategy) if strategy.name == viewer.strategy else None,
    )


def _best(lot: Lot | None) -> tuple[int, str] | None:
    return (lot.qty, dollars(lot.price)) if lot else None


def _depth(market: Market, viewer: Viewer, strategy: Strategy) -> Depth:
    book = strategy.book
    mirrors = [x.name for x in market.strategies.values() if x.book is book and x is not strategy]
    held_back = [
        (top.id, explained(obstacle, top, viewer.xray))
        for top in map(book.top, (BUY, SELL))
        if top and top.obstacles and (viewer.xray or viewer.owns(top.member))
        for obstacle in top.obstacles
    ]
    return Depth(
        write_legs(strategy.legs),
        tuple(_levels(viewer, strategy, SELL))[::-1],
        tuple(_levels(viewer, strategy, BUY)),
        ", ".join(mirrors),
        tuple(held_back),
    )


def _levels(viewer: Viewer, strategy: Strategy, side: Side) -> Iterator[Level]:
    """Best first, in this strategy's terms, which may be the reverse of its book's."""
    queue = strategy.book.sides[side * strategy.sign].values()
    for price, orders in islice(groupby(queue, key=lambda order: order.price), _MOST_LEVELS):
        text = "" if price is None else dollars(price * strategy.sign)
        yield Level(text, tuple(_places(viewer, list(orders))))


def _places(viewer: Viewer, orders: list[ComplexOrder]) -> Iterator[Place]:
    known = [order for order in orders if viewer.xray or viewer.owns(order.member)]
    del known[_MOST_AT_A_LEVEL:]
    for order in known:
        yield Place(f"{holder(order.party)} {order.open}", order.id, viewer.owns(order.member))
    if others := sum(order.open for order in orders) - sum(order.open for order in known):
        yield Place(f"{others} more" if known else str(others))
