"""The one table of parameters. Validation, the admin screens and the manual all come from it."""

from typing import Final, Literal

from msgspec import Struct

from exchange.model.clock import SECOND, duration
from exchange.model.prices import dollars, percentage
from exchange.model.terms import CATEGORIES, Basis, Category

# Every value is an integer: cents, a count, milliseconds, hundredths of a percent, 0 or 1, the
# place of a word among `choices`, or whole dollars.
Unit = Literal["price", "count", "duration", "percent", "switch", "choice", "dollars"]
PERCENT: Final = 100
WHOLE: Final = 100 * PERCENT


class Parameter(Struct, frozen=True):
    name: str
    title: str
    unit: Unit
    defaults: dict[Category, int]
    basis: Basis  # of the default
    low: int
    high: int | None
    rule: str
    per_series: bool = True
    choices: tuple[str, ...] = ()

    @property
    def words(self) -> tuple[str, ...]:
        """The word for each value of a switch or a choice. A number has none."""
        return ("off", "on") if self.unit == "switch" else self.choices

    def show(self, value: int) -> str:
        """The value as the scenario language writes it."""
        match self.unit:
            case "price":
                return dollars(value)
            case "duration":
                return duration(value)
            case "percent":
                return percentage(value)
            case "switch" | "choice" if 0 <= value < len(self.words):
                return self.words[value]
            case _:
                return str(value)


def _all(value: int) -> dict[Category, int]:
    return dict.fromkeys(CATEGORIES, value)


# fmt: off
_TABLE: Final = (
    Parameter("atr", "Acceptable Trade Range", "price",
              {"penny": 15, "penny-all": 10, "non-penny": 25}, "A", 1, None, "714(b)(1)"),
    Parameter("atr-postings", "Postings at the range's limit", "count",
              _all(0), "F", 0, 10, "O3.15"),
    Parameter("atr-posting-period", "Posting Period", "duration",
              _all(200), "A", 1, SECOND, "O3.15"),
    Parameter("market-spread", "Widest NBBO for a market order", "price",
              _all(500), "A", 1, None, "711(c)"),
    Parameter("limit-price-amount", "Limit price protection, amount", "price",
              _all(100), "P", 0, 200, "714(b)(2)"),
    Parameter("limit-price-percent", "Limit price protection, percentage", "percent",
              _all(PERCENT), "P", 0, 10 * PERCENT, "714(b)(2)"),
    Parameter("max-size", "Largest order", "count",
              _all(999_999), "P", 10_000, None, "714(b)(3)"),
    Parameter("price-levels", "Price levels", "count",
              _all(5), "A", 1, 10, "714(b)(4)", per_series=False),
    Parameter("flash-period", "Flash exposure period", "duration",
              _all(150), "P", 1, SECOND, "1901.02"),
    Parameter("block-period", "Block auction period", "duration",
              _all(100), "P", 100, SECOND, "716"),
    Parameter("facilitation-period", "Facilitation period", "duration",
              _all(100), "P", 100, SECOND, "716"),
    Parameter("solicit-period", "Solicitation period", "duration",
              _all(100), "P", 100, SECOND, "716"),
    Parameter("pim-period", "PIM period", "duration",
              _all(100), "P", 100, SECOND, "723(c)"),
    Parameter("complex-exposure-period", "Complex exposure period", "duration",
              _all(100), "P", 1, SECOND, "722(b)(3)(iii)"),
    Parameter("legging", "Legging orders", "switch",
              _all(1), "F", 0, 1, "O3.7(k)"),
    Parameter("legging-limit", "Most legging orders in a class", "count",
              _all(1000), "A", 0, None, "O3.7(k)", per_series=False),
    Parameter("legging-interval", "Legging evaluation interval", "duration",
              _all(100), "A", 1, SECOND, "O3.7(k)"),
    Parameter("complex-limit-amount", "Complex price limit, amount", "price",
              _all(10), "A", 0, 10, "O3.16(a)"),
    Parameter("complex-limit-percent", "Complex price limit, percentage", "percent",
              _all(500 * PERCENT), "A", 0, 500 * PERCENT, "O3.16(a)"),
    Parameter("quote-width", "Widest quote", "price",
              _all(500), "P", 1, None, "803(b)(4)"),
    Parameter("route-latency", "Time for an away answer", "duration",
              _all(0), "A", 0, 60 * SECOND, "1903"),
    Parameter("route-max-value", "Most value routed for an order", "dollars",
              _all(5_000_000), "A", 1, None, "1903(d)"),
    Parameter("risk-percent", "Base of the risk percentage", "choice",
              _all(0), "P", 0, 1, "804(g)(1)", per_series=False, choices=("series", "class")),
    Parameter("strategy-protection", "Strategy protections", "switch",
              _all(0), "A", 0, 1, "O3.16(b)", per_series=False),
    Parameter("strategy-buffer-amount", "Strategy buffer, amount", "price",
              _all(100), "A", 0, 100, "O3.16(b)", per_series=False),
    Parameter("strategy-buffer-percent", "Strategy buffer, percentage", "percent",
              _all(10 * PERCENT), "A", 0, 10 * PERCENT, "O3.16(b)", per_series=False),
    Parameter("opening-width", "Widest valid quote at the opening", "price",
              _all(50), "A", 1, None, "701"),
    Parameter("opening-range", "Opening range, beyond the best quotes", "price",
              _all(10), "A", 0, None, "701"),
    Parameter("opening-delay", "Wait before one CMM can open", "duration",
              _all(5 * SECOND), "P", 0, 60 * SECOND, "701"),
    Parameter("imbalance-period", "Imbalance period", "duration",
              _all(250), "P", 1, 3 * SECOND, "701"),
)
# fmt: on

PARAMETERS: Final = {parameter.name: parameter for parameter in _TABLE}


class Values(Struct, frozen=True, rename="kebab"):
    """Every parameter as it applies to one series."""

    atr: int
    atr_postings: int
    atr_posting_period: int
    market_spread: int
    limit_price_amount: int
    limit_price_percent: int
    max_size: int
    price_levels: int
    flash_period: int
    block_period: int
    facilitation_period: int
    solicit_period: int
    pim_period: int
    complex_exposure_period: int
    legging: int
    legging_limit: int
    legging_interval: int
    complex_limit_amount: int
    complex_limit_percent: int
    quote_width: int
    route_latency: int
    route_max_value: int
    risk_percent: int
    strategy_protection: int
    strategy_buffer_amount: int
    strategy_buffer_percent: int
    opening_width: int
    opening_range: int
    opening_delay: int
    imbalance_period: int
