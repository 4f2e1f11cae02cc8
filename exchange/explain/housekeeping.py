"""Wordings for setting a market up, parameters, and the world outside."""

from typing import Final

from exchange.explain.wording import Clauses, Xray
from exchange.model.reasons import Reason as R

CLAUSES: Final[Clauses] = {
    R.RULES_CHOSEN: ("the rules are as they stood {rules}", "all five filings apply"),
    R.RULES_TOO_LATE: "the filings must be chosen before anything is listed",
    R.CLASS_LISTED: "{instrument} was listed as a {category} class",
    R.SERIES_LISTED: "{instrument} was listed: the {option_class} {strike} {right} of {expiry}",
    R.MEMBER_ADDED: ("{who} joined as {role:name} in {classes}", "{who} joined as {role:name}"),
    R.SECOND_PMM: (Xray("{pmm} is already the PMM in {instrument}"), "the class has a PMM already"),
    R.NAME_UNKNOWN: "nothing here is called {name}",
    R.NAME_TAKEN: "the name {name} is in use",
    R.NEW_DAY: "the trading date is now {date}",
    R.DATE_PASSED: "{date} is before the trading date, {today}",
    R.AWAY_QUOTED: (
        "{exchange} bid {bid:$} for {bid_qty} {instrument} and offered {offer_qty} at {offer:$}",
        "{exchange} bid {bid:$} for {bid_qty} {instrument}, with no offer",
        "{exchange} offered {offer_qty} {instrument} at {offer:$}, with no bid",
        "{exchange} withdrew its quote in {instrument}",
    ),
    R.OUTSIDE_QUOTE_CROSSED: "{low:$} and {high:$} must both be above zero, the lower one first",
    R.STOCK_QUOTED: "the {instrument} stock was quoted at {bid:$} × {offer:$}",
    R.NOT_HELD: "{id} is not held for that, so there is nothing to release, fill or auction",
    R.NOTHING_TO_ANSWER: "{id} is not in an auction or exposure that is still running",
    R.PARAMETER_SET: (
        "staff changed {name} for {scope} from {was} to {value}",
        "staff set {name} for {scope} to {value}",
    ),
    R.PARAMETER_UNSET: (
        "staff removed the setting of {name} for {scope}, which was {was}",
        "there was no setting of {name} for {scope} to remove",
    ),
    R.PARAMETER_OUT_OF_RANGE: (
        "{name} must be from {low} to {high}, not {value}",
        "{name} must be at least {low}, not {value}",
    ),
    R.PARAMETER_NOT_PER_SERIES: "{name} is set for a whole class, not for the series {scope}",
}
