"""The few words that name a step in the strip above the picture."""

from typing import Final

from exchange.explain.complex_orders import OBSTACLES
from exchange.explain.facts import facts_of
from exchange.explain.wording import Wordings, capital, fill
from exchange.model import events as e
from exchange.model.catalogue import RULES
from exchange.model.reasons import Reason as R

# A label, and a summary in the format of any other wording.
Label = tuple[Wordings, Wordings]

_BY_REASON: Final[dict[R, Label]] = {
    R.RANGE_REACHED: ("Range reached", "{qty} cancelled"),
    R.POSTED: ("Posted", "{qty} at {price:$}"),
    R.POSTING_ENDED: ("Range moves", "to {limit:$}"),
    R.STOP_HELD: ("Held", "stop at {stop:$}"),
    R.STOP_ELECTED: ("Elected", "at {price:$}"),
    R.RESERVE_REFRESHED: ("Refreshed", "shows {shown}"),
    R.CONTINGENT_TAKES: ("Can be filled", "{needed} at once"),
    R.MINIMUM_MET: ("Minimum met", "{qty} left"),
    R.OPENING_PRICE: ("Opening price", "{volume} at {price:$}"),
    R.STILL_MARKETABLE: ("Comes in anew", "{qty} left"),
    R.OWN_INTEREST: ("Own interest", "{qty} cancelled"),
    R.FLASH_REPRICED: ("Flash repriced", "to {away:$}"),
    R.ROUTE_RETURNED: ("Came back", "{qty} from {exchange}"),
    R.ROUTE_RELEASED: ("Released", "{qty} by staff"),
    R.HELD_FOR_PMM: ("Held", "{qty} for the PMM"),
    R.PMM_RELEASED: ("Released", "{qty} by the PMM"),
    R.DIRECTED_HELD: ("Directed", "to {market_maker}"),
    R.DIRECTED_GUARANTEE: ("Guarantee", "{qty} at {price:$}"),
    R.DIRECTED_RELEASED: ("Released", "to the book"),
    R.DIRECTED_TIMED_OUT: ("Released", "time was up"),
    R.DIRECTED_INTO_PIM: ("Into a PIM", ""),
    R.LEGGING_GENERATED: ("Legging order", "{instrument} at {price:$}"),
    R.LEGGING_IMPROVED: ("Repriced", "{instrument} at {price:$}"),
    R.LEGGING_SHRUNK: ("Cut", "{instrument} to {qty}"),
    R.CONTRA_SHARED: ("Counter-side", "shares {whole}"),
    R.CANCEL_AWAITS_ANSWER: ("Cancel waits", "{qty} routed"),
    R.RESPONSE_AT_NBBO: ("Repriced", "to {counts_as:$}"),
    R.RESPONSE_AT_COMPLEX_BOOK: ("Repriced", "to {counts_as:$}"),
    R.PRICED_FOR_LEGS: ("Repriced", "to {counts_as:$}"),
    R.TAKES_NO_PART: ("Left out", "no leg prices"),
    R.STOCK_HALTED: ("Halted", "with the stock"),
    R.STOCK_RESUMED: ("Stock resumes", ""),
    R.ROTATION_STARTED: ("Rotation", "begins"),
    R.ROTATION_WAITING: ("Rotation", "waits"),
    R.ROTATION_AWAITS_PMM: ("Rotation", "waits for the PMM"),
    R.ROTATION_SET_BACK: ("Rotation", "set back"),
    R.ROTATION_STOPPED: ("Rotation", "stopped"),
    R.IMBALANCE: ("Imbalance {number}", "{paired} paired at {price:$}"),
    R.OPENS_WITH_NO_TRADE: ("Opens", "with no trade"),
    R.OPENS_AT_ONCE: ("Opens", "at once"),
    R.OPENS_IN_RANGE: ("Opens", "in range"),
    R.OPENING_FORCED: ("Opens", "forced"),
    R.NULLIFIED: ("Nullified", "{qty} at {price:$}"),
    R.HALTED: ("Halted", "{instrument}"),
    R.CLOSED: ("Closed", "{instrument}"),
    R.OPENED: ("Opens", "{instrument}"),
}
_BY_TYPE: Final[dict[type[e.Event], Label]] = {
    e.Accepted: (
        ("{kind=response}Response", "Checks"),
        ("{kind=response}{qty} at {price:$}", "passed"),
    ),
    e.Rejected: (("{live=1}Refused", "Checks"), ("{live=1}a request", "rejected")),
    e.Rested: ("Rests", ("{qty} at {price:$}", "{qty} at the market")),
    e.Modified: ("Changed", ("{qty} at {price:$}", "to {qty}")),
    e.Cancelled: ("Cancelled", "{qty} cancelled"),
    e.Quoted: ("Quote", "{instrument}"),
    e.Routed: ("Routed", "{qty} to {exchange}"),
    e.AwayFilled: ("Away fill", "{qty} at {price:$}"),
    e.ComplexFilled: ("Trades", "{qty} at a net {price:$}"),
    e.Traded: ("Trades", "{qty} at {price:$}"),
    e.BroadcastStarted: (
        ("{kind=flash}Exposed", "{kind=directed}Broadcast", "{kind=complex}Exposed", "{kind:name}"),
        "for {ends_at-at:ms}",
    ),
    e.BroadcastEnded: ("Ends", "the {kind:name}"),
    e.LeggingRemoved: ("Removed", "{instrument} at {price:$}"),
    e.LeggingRefused: ("No legging", "in {instrument}"),
    e.LuldChanged: ("The stock", "{state:name}"),
    e.Violation: ("Violation", ""),
}


def label_of(event: e.Event) -> tuple[str, str]:
    """An event with no words of its own is named by its rule."""
    if event.reason is R.NOT_LIVE:
        return "Refused", "too late"
    found = None if isinstance(event, e.Rejected) else _BY_REASON.get(event.reason)
    if found := found or _BY_TYPE.get(type(event)):
        facts = facts_of(event, "")
        summaries = (found[1],) if isinstance(found[1], str) else found[1]
        return capital(fill(found[0], facts)), fill((*summaries, ""), facts)
    if event.reason in OBSTACLES:
        return "Held back", ""
    rule = RULES.get(event.rule)
    return rule.title if rule else "Noted", ""
