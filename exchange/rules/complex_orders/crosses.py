"""A PIM, Facilitation or Solicitation on a strategy: its price, its end, and who takes part.

Prices here are in the terms of the strategy that the agency order named.
"""

from typing import NamedTuple

from exchange.model.prices import reaches, tighter
from exchange.model.reasons import Figures, Reason, Why, why
from exchange.model.terms import SIDES, Mechanism, Side
from exchange.rules.complex_orders.leg_prices import best_net_with_leg_prices, leg_prices
from exchange.rules.complex_orders.strategies import net_market
from exchange.state.auctions import ComplexAuction
from exchange.state.complex_book import Strategy
from exchange.state.market import Market
from exchange.state.orders import ComplexOrder


class Standing(NamedTuple):
    """How one order takes part in the allocation."""

    asked: int | None  # its own price
    floored: int | None  # that, or the complex book's best on the agency order's side
    price: int | None  # where it has leg prices; None if nowhere up to the crossing price


def book_price(strategy: Strategy, side: Side) -> int | None:
    """The complex book's best limit price."""
    best = strategy.bbo(side)
    return best.price if best else None


def check_price(
    market: Market, mechanism: Mechanism, order: ComplexOrder, contra: ComplexOrder
) -> Figures | None:
    """The figures of the first test that the crossing price fails."""
    strategy, price = order.strategy, order.own_price
    assert price is not None and order.price is not None
    for side in SIDES:
        markets = {
            "book": book_price(strategy, side),
            "legs": net_market(market, strategy.legs, side),
        }
        for test, best in markets.items():
            if best is not None and side * price < side * best + (mechanism == "pim"):
                return {"test": test, "price": price, "best": best, "best_side": side}
        resting = strategy.book.sides[side * strategy.sign].values()
        if any(each.capacity == "customer" and each.price == order.price for each in resting):
            return {"test": "customer", "price": price, "best_side": side}
    found = leg_prices(market, order, contra, order.price)
    if isinstance(found, Why):
        stock = found.reason is Reason.NO_STOCK_QUOTE
        test = "stock" if stock else "leg-customer" if "leg" in found.figures else "leg-prices"
        return {"test": test, "price": price, "leg": found.figures.get("leg")}
    return None


def ends_pim(market: Market, pim: ComplexAuction, arrival: ComplexOrder) -> Why | None:
    book, side = arrival.strategy.book, arrival.side
    best, legs = book.top(-side), net_market(market, book.legs, -side)
    if arrival.price is None:
        how = "market"
    elif best and reaches(-side, best.price, arrival.price):
        how = "book"
    elif legs is not None and reaches(side, arrival.price, legs):
        how = "legs"
    elif side == pim.order.side and not reaches(side, pim.order.price, arrival.price):
        how = "better"
    else:
        return None
    return why(Reason.PIM_COMPLEX_ARRIVED, arrival=arrival.id, how=how)


def standing(market: Market, auction: ComplexAuction, other: ComplexOrder) -> Standing:
    """For the counter-side, a response, or a contra order on the complex book."""
    order = auction.order
    sign = order.strategy.sign
    asked = floored = None if other.price is None else sign * other.price
    if other.kind == "response":
        floored = tighter(-auction.side, asked, book_price(order.strategy, auction.side))
    net = best_net_with_leg_prices(market, order, other, floored and sign * floored)
    return Standing(asked, floored, net and sign * net)


def in_reach(auction: ComplexAuction) -> list[ComplexOrder]:
    """The responses and the complex book's contra orders that reach the crossing price."""
    order = auction.order
    others = (*auction.responses, *order.strategy.book.sides[-order.side].values())
    assert order.price is not None
    return [each for each in others if each.open and reaches(each.side, each.price, order.price)]
