"""The complex book: a row for each strategy, and the depth of the selected one."""

from collections.abc import Iterator
from itertools import groupby, islice
from typing import Final, NamedTuple

from exchange.explain import holder
from exchange.explain.told import Told
from exchange.model.prices import Lot, dollars
from exchange.model.terms import BUY, SELL, Side
from exchange.rules.complex_orders.protections import strategy_bounds
from exchange.rules.complex_orders.strategies import all_open
from exchange.state.complex_book import Strategy
from exchange.state.market import Market
from exchange.state.orders import ComplexOrder
from webui.base.formatting import chosen_class
from webui.base.net_prices import net_prices
from webui.runtime.scene import Viewer
from webui.spreads.legs import shorthand, write_legs
from webui.spreads.reasons import explain_reason

_MOST_LEVELS: Final = 8
_MOST_AT_A_LEVEL: Final = 12


class LevelEntry(NamedTuple):
    """One order at a price level, or the total size of those that the viewer may not see."""

    text: str
    order: str = ""  # empty for size whose owners the viewer may not know
    own: bool = False


class PriceLevel(NamedTuple):
    price: str  # empty at the market
    entries: tuple[LevelEntry, ...]


class Depth(NamedTuple):
    """The selected strategy's price levels, and why its best orders are not trading."""

    legs: str
    offers: tuple[PriceLevel, ...]  # highest first, as a ladder reads
    bids: tuple[PriceLevel, ...]
    mirrors: str
    bounds: str
    held_back: tuple[tuple[str, Told], ...]


class StrategyRow(NamedTuple):
    """The context of `spreads/strategy.html`."""

    name: str
    shorthand: str
    bid: tuple[int, str] | None
    offer: tuple[int, str] | None
    net: tuple[str, str] | None  # none while a leg is not open
    displayed_net: tuple[str, str] | None  # only where X-ray's leaves out a legging order
    depth: Depth | None


def visible_strategies(market: Market, viewer: Viewer) -> list[Strategy]:
    """The selected class's strategies, and the selected strategy whatever its class."""
    option_class = chosen_class(market, viewer)
    return [
        each
        for each in market.strategies.values()
        if each.book.option_class is option_class or each.name == viewer.strategy
    ]


def strategy_row(market: Market, viewer: Viewer, strategy: Strategy) -> StrategyRow:
    net = displayed = None
    if all_open(market, strategy.book):
        net = net_prices(market, strategy.legs, xray=viewer.xray)
        displayed = net_prices(market, strategy.legs, xray=False) if viewer.xray else net
    return StrategyRow(
        strategy.name,
        shorthand(market, strategy.legs),
        _best(strategy.bbo(BUY)),
        _best(strategy.bbo(SELL)),
        net,
        None if displayed == net else displayed,
        _depth(market, viewer, strategy) if strategy.name == viewer.strategy else None,
    )


def _best(lot: Lot | None) -> tuple[int, str] | None:
    return (lot.qty, dollars(lot.price)) if lot else None


def _depth(market: Market, viewer: Viewer, strategy: Strategy) -> Depth:
    book = strategy.book
    mirrors = [x.name for x in market.strategies.values() if x.book is book and x is not strategy]
    held_back = [
        (top.id, explain_reason(obstacle, top, viewer.xray))
        for top in map(book.top, (BUY, SELL))
        if top and top.obstacles and (viewer.xray or viewer.owns(top.member))
        for obstacle in top.obstacles
    ]
    return Depth(
        write_legs(strategy.legs),
        tuple(_levels(viewer, strategy, SELL))[::-1],
        tuple(_levels(viewer, strategy, BUY)),
        ", ".join(mirrors),
        _bounds_text(market, strategy),
        tuple(held_back),
    )


def _bounds_text(market: Market, strategy: Strategy) -> str:
    """The most that may be paid under the strategy protections, if they are on and set a cap."""
    bounds = strategy_bounds(market, strategy)
    if bounds is None or bounds.cap is None or bounds.gap is None:
        return ""
    cap, gap, buffer = map(dollars, (bounds.cap, bounds.gap, bounds.cap - bounds.gap))
    return f"Exchange’s cap {cap}: strike gap {gap} + buffer {buffer}."


def _levels(viewer: Viewer, strategy: Strategy, side: Side) -> Iterator[PriceLevel]:
    """One side's levels, best first, in this strategy's terms, which may reverse its book's."""
    queue = strategy.book.sides[side * strategy.sign].values()
    for price, orders in islice(groupby(queue, key=lambda order: order.price), _MOST_LEVELS):
        text = "" if price is None else dollars(price * strategy.sign)
        yield PriceLevel(text, tuple(_entries(viewer, list(orders))))


def _entries(viewer: Viewer, orders: list[ComplexOrder]) -> Iterator[LevelEntry]:
    known = [order for order in orders if viewer.xray or viewer.owns(order.member)]
    del known[_MOST_AT_A_LEVEL:]
    for order in known:
        yield LevelEntry(f"{holder(order.party)} {order.open}", order.id, viewer.owns(order.member))
    if others := sum(order.open for order in orders) - sum(order.open for order in known):
        yield LevelEntry(f"{others} more" if known else str(others))
