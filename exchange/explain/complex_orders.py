"""Wordings for complex orders and legging orders."""

from typing import Final

from exchange.explain.wording import Clauses, Xray
from exchange.model.reasons import Reason as R

_LIMITS: Final = (
    "{leg_side:buying|selling} {leg} at {leg_price:$} would be {leg_price-nbbo:$} through the "
    "{leg_side:NBO|NBB} of {nbbo:$}, and {allowance:$} is allowed"
)
_PRICED: Final = (
    "with {other_leg} {other_side:bought|sold} at {other_price:$}, a net price of {net:$} puts "
    "this leg at {price:$}, "
)

_BOUND: Final = "{above:above|under} {bound:$}, the bound for this {shape}: "
_CAP: Final = "its strikes are {gap:$} apart, and the buffer is {buffer:$}"
_FLOOR: Final = "it cannot be worth less than nothing, and the buffer is {buffer:$}"

# What keeps a resting complex order from trading.
OBSTACLES: Final[Clauses] = {
    R.NO_LEG_PRICES: (
        Xray("no leg prices within the legs’ markets add up to {net:$}, the price of {contra}"),
        "no leg prices within the legs’ markets add up to the contra order’s price",
    ),
    R.NO_STOCK_QUOTE: "the stock has no quote to price its leg by",
    R.CUSTOMER_IN_LEGS: (
        Xray(
            "trading with {contra} at {net:$} would not beat the legs’ own net price, and a "
            "Priority Customer in {leg} is part of that"
        ),
        "the trade would not beat the legs’ own net price, and a Priority Customer in {leg} is "
        "part of that",
    ),
    R.TOO_MANY_LEGS_TO_LEG_IN: "the legs make {net:$}, but an order with {legs} legs cannot leg "
    "in: the most is {most}",
    R.NO_WHOLE_UNIT: (
        Xray("{leg} has only {size} at {price:$}, and one unit needs {ratio}"),
        "{leg} has fewer at {price:$} than the {ratio} that one unit needs",
    ),
    R.ONE_WAY_LEGS: "the legs make {net:$}, but these {legs} legs on one side may not leg in",
    R.PRICE_LIMIT: _LIMITS,
}

_COMPLEX: Final[Clauses] = {
    R.STRATEGY_DEFINED: "{instrument} was defined as {legs}",
    R.STRATEGY_LEGS: (
        "{classes=1}{legs-different=0}a strategy needs 2 to 10 legs, not {legs}",
        "{classes=1}a strategy cannot have the same leg twice",
        "a strategy’s legs must be in one class, not {classes}",
    ),
    R.STRATEGY_NOT_LOWEST_TERMS: "the ratios are not in lowest terms: divide them by {factor}",
    R.STRATEGY_TOO_WIDE: "a ratio of {largest}:{smallest} is wider than 3:1",
    R.UNDER_LEAST_PRICE: "it buys every leg, so it must pay at least {contracts} × 0.01 = "
    "{least:$} a unit, not {pays:$}",
    R.OUTSIDE_STRATEGY_BOUNDS: (
        "{order_type=market}it was about to trade at {price:$}, " + _BOUND + _CAP,
        "{order_type=market}it was about to trade at {price:$}, " + _BOUND + _FLOOR,
        "{price:$} is " + _BOUND + _CAP,
        "{price:$} is " + _BOUND + _FLOOR,
    ),
    R.COMPLEX_BOOK_TRADE: "on the complex book",
    R.LEGGED_IN: "by legging in",
    R.LEGGING_EXECUTED: "through its legging order",
    R.LEGGING_PAIRED: "through both its legging orders",
    R.COMPLEX_PRICE_LEVELS: "it had traded at {levels:#price} in {leg}, the most allowed",
    R.OLD_COMPLEX_PRICE_LEVELS: "it had traded at {levels:#price} in {leg}, the most allowed with "
    "no quote elsewhere",
    R.EXPOSED_ORDER_CHANGED: "the exposed order was changed, and starts again",
    R.COMPLEX_EXPOSED: "it asked for a better price before trading",
}

_LEGGING: Final[Clauses] = {
    R.LEGGING_GENERATED: "got a legging order to",
    R.LEGGING_IMPROVED: "had its legging order improved, to",
    R.LEGGING_SHRUNK: "had its legging order cut, to",
    R.LEGGING_NO_OTHER_LEG: "{other_leg} has no displayed {other_side:offer|bid} to lean on",
    R.LEGGING_NO_PRICE: _PRICED + "which is not above zero",
    R.LEGGING_BEHIND_BBO: _PRICED + "behind the best of {best:$}",
    R.LEGGING_CROSSES_BBO: _PRICED + "which would lock or cross {best:$} here",
    R.LEGGING_LOCKS_AWAY: _PRICED + "which would lock or cross {away:$} on another exchange",
    R.LEGGING_PRICE_TAKEN: (
        Xray(_PRICED + "where the legging order of {rival} already stands"),
        _PRICED + "where another legging order already stands",
    ),
    R.LEGGING_ONE_LEG_ONLY: "before SR-ISE-2023-31 only one leg had a legging order",
    R.LEGGING_OFF: "staff have switched legging orders off",
    R.LEGGING_AT_LIMIT: "the class is at its limit of {limit:#legging order}",
    R.LEGGING_DURING_AUCTION: "an auction or exposure is running in {where}",
    R.LEGGING_DURING_POSTING: "a Posting Period is running on that side of the series",
    R.LEGGING_OUTSIDE_LIMITS: _LIMITS,
    R.LEGGING_ONE_WAY: "both legs are {right}s on the same side",
    R.LEGGING_NOT_OPEN: "{leg} is {state}",
    R.LEGGING_OTHER_EXECUTED: "the legging order in the other leg traded",
    R.LEGGING_CANNOT_COMPLETE: (
        Xray("had {incoming} traded with it, the other leg could not have been completed"),
        "had an incoming spread traded with it, the other leg could not have been completed",
    ),
    R.LEGGING_OUTBID: "the best price on its side became {best:$}",
    R.LEGGING_LOCKED_BY_AWAY: "another exchange locked or crossed it, at {away:$}",
    R.LEGGING_NET_LOST: (
        "the best {other_side:offer|bid} in {other_leg} became {other_price:$}, which no longer "
        "gives the net price of {net:$}",
        "{other_leg} was left with no {other_side:offer|bid}",
    ),
    R.LEGGING_PARENT_TRADED: "the complex order itself traded",
    R.LEGGING_PARENT_CHANGED: "the complex order was cancelled or changed",
    R.LEGGING_LEFT_LIMITS: _LIMITS,
    R.LEGGING_AUCTION_STARTED: "an auction or exposure started in {where}",
    R.LEGGING_REPLACED: (
        Xray("{rival} ranks ahead, with a legging order at {rival_price:$}"),
        "another complex order ranks ahead, with a legging order at {rival_price:$}",
    ),
}

CLAUSES: Final = OBSTACLES | _COMPLEX | _LEGGING
