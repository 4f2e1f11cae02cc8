"""Options 3, Section 16(a): how far through the NBBO a leg may trade."""

from exchange.model.parameters import WHOLE
from exchange.model.prices import reaches
from exchange.model.reasons import Figures
from exchange.model.terms import Side
from exchange.state.market import Market
from exchange.state.orders import ComplexOrder


def price_limit(market: Market, order: ComplexOrder, name: str, side: Side) -> int | None:
    """The worst price at which the order may buy or sell this leg."""
    best, allowance = _best_and_allowance(market, order, name, side)
    return None if best is None else best + side * allowance


def breach(
    market: Market, order: ComplexOrder, name: str, side: Side, price: int
) -> Figures | None:
    best, allowance = _best_and_allowance(market, order, name, side)
    if best is None or reaches(side, best + side * allowance, price):
        return None
    return {"leg": name, "leg_side": side, "leg_price": price, "nbbo": best, "allowance": allowance}


def _best_and_allowance(
    market: Market, order: ComplexOrder, name: str, side: Side
) -> tuple[int | None, int]:
    if name in market.classes:
        option_class = market.classes[name]
        best = option_class.stock.get(-side)
        values = market.settings.values(option_class.category, name, "")
    else:
        book = market.books[name]
        best, values = book.sides[-side].nbbo_price(), book.values
    if best is None or order.flags.dntt:
        return best, 0
    return best, min(values.complex_limit_amount, best * values.complex_limit_percent // WHOLE)
