"""Rule 804(g): a market maker's risk counters and their thresholds."""

from fractions import Fraction
from typing import Final

from exchange.state.market import Market
from exchange.state.members import ClassRisk, MarketWideRisk

COUNTERS: Final = ("volume", "percent", "delta", "vega")
DEFAULT_THRESHOLDS: Final = {"volume": 5000, "percent": 2000, "delta": 5000, "vega": 5000}
DEFAULT_REMOVALS: Final = 10


def counters(market: Market, risk: ClassRisk) -> dict[str, int | Fraction]:
    volume = 0
    net = {"call": 0, "put": 0}
    percent = {"call": Fraction(0), "put": Fraction(0)}
    for execution in risk.executions:
        if market.now - execution.at < risk.period:
            bought = execution.side * execution.qty
            volume += execution.qty
            net[execution.right] += bought
            percent[execution.right] += Fraction(100 * bought, execution.quoted)
    return {
        "volume": volume,
        "percent": abs(percent["call"]) + abs(percent["put"]),
        "delta": abs(net["call"] - net["put"]),
        "vega": abs(net["call"] + net["put"]),
    }


def thresholds(market: Market, risk: ClassRisk) -> dict[str, int]:
    """Before SR-ISE-2017-03 there were no defaults, so a counter may have no threshold."""
    if "protections" in market.before:
        return risk.thresholds
    return DEFAULT_THRESHOLDS | risk.thresholds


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
