"""A payoff, laid out for `templates/spreads/payoff.html`."""

from fractions import Fraction
from typing import Final, NamedTuple

from exchange.model.prices import dollars
from exchange.scenario.slots import strike_text
from webui.spreads.payoff import Payoff

_WIDTH: Final = 300
_TOP: Final = 6
_BOTTOM: Final = 84
_LABEL_WIDTH: Final = 24


class Chart(NamedTuple):
    line: str
    zero: str  # the height of no gain and no loss
    strikes: tuple[tuple[str, str], ...]  # where, and its label if there is room
    stock: str  # where the stock is now, if that is in view
    best: str
    worst: str
    break_evens: str
    estimated: bool


def chart(payoff: Payoff, stock: int | None) -> Chart:
    """Scales a payoff to the chart's SVG coordinates."""
    low, high = payoff.points[0][0], payoff.points[-1][0]
    heights = [Fraction(0), *(profit for _, profit in payoff.points)]
    top, span = max(heights), max(heights) - min(heights) or 1

    def x(price: Fraction | int) -> float:
        return float(_WIDTH * (price - low) / (high - low))

    def y(profit: Fraction | int) -> float:
        return float(_TOP + (_BOTTOM - _TOP) * (top - profit) / span)

    strikes, taken = [], float("-inf")
    for strike in payoff.strikes:
        if fits := x(strike) - taken >= _LABEL_WIDTH:
            taken = x(strike)
        strikes.append((f"{x(strike):.1f}", strike_text(int(strike * 10)) if fits else ""))
    return Chart(
        " ".join(f"{x(price):.1f},{y(profit):.1f}" for price, profit in payoff.points),
        f"{y(0):.1f}",
        tuple(strikes),
        f"{x(stock):.0f}" if stock and low <= stock <= high else "",
        _amount(payoff.best),
        _amount(payoff.worst),
        " and ".join(dollars(round(price)) for price in payoff.break_evens),
        payoff.estimated,
    )


def _amount(profit: Fraction | None) -> str:
    if profit is None:
        return "No limit"
    whole = round(profit)
    return f"{'−' if whole < 0 else '+' if whole else ''}${abs(whole):,}"
