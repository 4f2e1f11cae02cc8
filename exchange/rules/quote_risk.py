"""Rule 804(g): a market maker's risk counters and their thresholds."""

from fractions import Fraction
from typing import Final

from exchange.state.market import Market
from exchange.state.members import ClassRisk, MarketWideRisk

COUNTERS: Final = ("volume", "percent", "delta", "vega")
DEFAULT_THRESHOLDS: Final = {"volume": 5000, "percent": 2000, "delta": 5000, "vega": 5000}
_CLASS_DEFAULTS: Final = DEFAULT_THRESHOLDS | {"percent": 100}
DEFAULT_REMOVALS: Final = 10


def by_class(market: Market, risk: ClassRisk) -> bool:
    """Whether the percentage is of all that the member quotes in the class."""
    category = market.classes[risk.option_class].category
    return bool(market.settings.in_force("risk-percent", category, risk.option_class)[0])


def quoted_size(market: Market, risk: ClassRisk) -> int:
    """All that the member quotes in the class now, on both sides."""
    sides = (side for book in market.books_of(risk.option_class) for side in book.sides.values())
    return sum(quote.open for side in sides if (quote := side.quotes.get(risk.member)))


def counters(market: Market, risk: ClassRisk) -> dict[str, int | Fraction]:
    totals = risk.totals_at(market.now)
    volume, net = totals.volume, totals.net
    if by_class(market, risk):
        percent = Fraction(100 * volume, volume + quoted_size(market, risk) or 1)
    else:
        percent = abs(totals.percent["call"]) + abs(totals.percent["put"])
    return {
        "volume": volume,
        "percent": percent,
        "delta": abs(net["call"] - net["put"]),
        "vega": abs(net["call"] + net["put"]),
    }


def thresholds(market: Market, risk: ClassRisk) -> dict[str, int]:
    """Before SR-ISE-2017-03 there were no defaults, so a counter may have no threshold."""
    if "protections" in market.before:
        return risk.thresholds
    return (_CLASS_DEFAULTS if by_class(market, risk) else DEFAULT_THRESHOLDS) | risk.thresholds


def exceeded(market: Market, risk: ClassRisk) -> tuple[str, int | Fraction, int] | None:
    """The first counter that is over its threshold, its value, and the threshold."""
    limits = thresholds(market, risk)
    for name, value in counters(market, risk).items():
        if name in limits and value > limits[name]:
            return name, value, limits[name]
    return None


def removals(market: Market, risk: MarketWideRisk) -> int:
    return sum(market.now - at < risk.period for at in risk.removals)


def removals_threshold(market: Market, risk: MarketWideRisk) -> int | None:
    if risk.threshold is None and "protections" not in market.before:
        return DEFAULT_REMOVALS
    return risk.threshold
