"""Black-Scholes with no interest or dividends. These are opinions of value, so floats will do."""

from math import erf, log, sqrt
from typing import Final

from exchange.model.terms import Right

_LOWEST_VOLATILITY: Final = 0.05
_HIGHEST_VOLATILITY: Final = 4.0


def option_value(right: Right, stock: float, strike: float, years: float, vol: float) -> float:
    spread = vol * sqrt(years)
    d1 = log(stock / strike) / spread + spread / 2
    call = stock * _normal(d1) - strike * _normal(d1 - spread)
    return call if right == "call" else call - stock + strike


def implied_volatility(
    right: Right, stock: float, strike: float, years: float, value: float
) -> float:
    """Implied volatility by bisection, or the nearest bound if none gives the value."""
    low, high = _LOWEST_VOLATILITY, _HIGHEST_VOLATILITY
    for _ in range(16):
        middle = (low + high) / 2
        if option_value(right, stock, strike, years, middle) < value:
            low = middle
        else:
            high = middle
    return (low + high) / 2


def _normal(x: float) -> float:
    return (1 + erf(x / sqrt(2))) / 2
