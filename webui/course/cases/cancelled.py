"""A case in which part of a member's order was cancelled, for one of several causes."""

from random import Random
from typing import Final

from exchange.model.prices import dollars
from exchange.model.terms import SIDES, side_name
from webui.course.cases.causes import Cause, ending
from webui.course.drills.quotes import away_quote, one_side, resting_quote

_RANGE: Final = Cause(
    "It reached the end of the Acceptable Trade Range",
    "714(b)(1)",
    "The next price was within the order’s limit, but beyond its range",
)
_IOC: Final = Cause(
    "It was an IOC, with nothing more at its limit",
    "715",
    "An IOC order trades what it can at once, and does not rest",
)
_CLOSE: Final = Cause(
    "It was a day order, and the series closed",
    "715",
    "The balance rested until the close. Only a GTC order outlasts that",
)
_DNR: Final = Cause(
    "It was marked DNR, and the next price was away",
    "1903(b)",
    "The order could be neither routed nor traded through the better price",
)
_ROUTER: Final = Cause(
    "NES was down, and the next price was away",
    "1903.02",
    "With no routing, the exchange cancels what would otherwise trade through",
)
_SWEEP: Final = Cause(
    "It was a sweep, with nothing more at its limit",
    "1901.05(a)",
    "A sweep order takes what there is within its limit, and does not rest",
)
_STAFF: Final = Cause(
    "Staff cancelled it because of a systems issue",
    "1904(a)",
    "Staff may cancel orders in a systems issue, and the member was sent a notice",
)
_FLAGS: Final = {_IOC: "ioc", _DNR: "dnr", _SWEEP: "sweep", _ROUTER: ""}
_AFTERWARDS: Final = {
    _CLOSE: ["close C50", "open C50"],
    _STAFF: ["incident open I1 exchange", "incident cancel I1 b1"],
}


def question(random: Random) -> list[str]:
    causes = (_RANGE, _IOC, _CLOSE, _DNR, _ROUTER, _SWEEP, _STAFF)
    cause, side = random.choice(causes), random.choice(SIDES)
    best, width = random.randint(80, 240), random.randint(5, 9)
    here, left = random.randrange(5, 40, 5), random.randrange(5, 40, 5)
    # The second quote lies past the range only where that is the cause, and otherwise the limit.
    limit = best + side * (width + 4 if cause == _RANGE else 3)
    behind = best + side * (width + 2 if cause == _RANGE else 4)
    away = best + side * (1 if cause in (_DNR, _ROUTER) else width + 6)
    # A DNR mark or an outage that played no part keeps either from being a giveaway.
    flag = _FLAGS.get(cause, random.choice(["", "dnr"]))
    outage = cause == _ROUTER or (cause in (_RANGE, _IOC, _CLOSE) and random.random() < 0.3)
    terms = f"{side_name(side)} {here + left} C50"
    claims = {each: f"status b1 cancelled {left} by {each.rule}" for each in causes}
    claims[_IOC] += f" | quote MM1 C50 {one_side(side, 50, behind)}"
    claims[_CLOSE] += " | quote MM1 C50 - -"
    return [
        "step A cancelled order",
        "look feed C50",
        f"set XYZ atr {dollars(width)}",
        resting_quote("PMM", side, here, best),
        resting_quote("MM1", side, 50, behind),
        away_quote("CBOE", side, 50, away),
        f"case BRK2 asks: “We sent order b1, to {terms} at {dollars(limit)}. We got {here}, and "
        f"the other {left} were cancelled. Why?”",
        *(["router down"] if outage else []),
        f"order b1 BRK2 {terms} {dollars(limit)} customer {flag}",
        *_AFTERWARDS.get(cause, ["wait 1s"]),
        *ending(random, cause, claims, "Find the cancellation in the feed, and read its rule."),
    ]
