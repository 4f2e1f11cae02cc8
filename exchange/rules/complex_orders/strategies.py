"""Rule 722(a): what is a strategy, and what its legs make it worth."""

from collections.abc import Sequence
from math import gcd
from typing import Final

from exchange.model.commands import Leg
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import BUY, SELL, Side
from exchange.state.complex_book import ComplexBook
from exchange.state.market import Market

MOST_LEGS: Final = 10
WIDEST_RATIO: Final = 3


def check_strategy(market: Market, legs: Sequence[Leg]) -> Why | None:
    names = {leg.name for leg in legs}
    classes = {
        name if name in market.classes else market.books[name].option_class.name for name in names
    }
    ratios = [abs(leg.ratio) for leg in legs]
    if not 2 <= len(legs) <= MOST_LEGS or len(names) < len(legs) or len(classes) > 1:
        return why(Reason.STRATEGY_LEGS, legs=len(legs), different=len(names), classes=len(classes))
    if max(ratios) > WIDEST_RATIO * min(ratios) or not min(ratios):
        return why(Reason.STRATEGY_TOO_WIDE, largest=max(ratios), smallest=min(ratios))
    if gcd(*ratios) > 1:
        return why(Reason.STRATEGY_NOT_LOWEST_TERMS, factor=gcd(*ratios))
    return None


def leg_side(leg: Leg, side: Side) -> Side:
    """Which way a leg goes when the strategy goes this way."""
    return side if leg.ratio > 0 else -side


def book_best(market: Market, name: str, side: Side) -> int | None:
    """A series' best price without legging orders, or the stock's quote."""
    if name in market.classes:
        return market.classes[name].stock.get(side)
    best = market.books[name].sides[side].best
    return best.price if best else None


def net_market(market: Market, legs: Sequence[Leg], side: Side) -> int | None:
    """The net bid or offer that the legs' book bests make."""
    net = 0
    for leg in legs:
        price = book_best(market, leg.name, leg_side(leg, side))
        if price is None:
            return None
        net += leg.ratio * price
    return net


def displayed_net(market: Market, legs: Sequence[Leg], side: Side) -> int | None:
    """The net bid or offer that an order legs in at, which counts legging orders too."""
    net = 0
    for leg in legs:
        way = leg_side(leg, side)
        book = market.books.get(leg.name)
        price = book.sides[way].bbo_price() if book else book_best(market, leg.name, way)
        if price is None:
            return None
        net += leg.ratio * price
    return net


def all_open(market: Market, book: ComplexBook) -> bool:
    return all(market.books[name].state == "open" for name in book.series)


def one_way(market: Market, book: ComplexBook) -> bool:
    """Options 3, Section 14(d)(3): every leg on one side, and two legs also of one kind."""
    if {leg_side(leg, BUY) for leg in book.legs} == {BUY, SELL}:
        return False
    return len(book.legs) > 2 or len({market.books[name].right for name in book.series}) == 1
