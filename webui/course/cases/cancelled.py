"""A case in which part of a member's order was cancelled, for one of several causes."""

from random import Random
from typing import Final

from exchange.model.prices import dollars
from exchange.model.terms import BUY, SIDES, side_name
from webui.course.drills.quotes import resting_quote

_RANGE = "It reached the end of the Acceptable Trade Range"
_IOC = "It was marked IOC, and nothing more was there at its limit"
_DNR = "It was marked do-not-route, and another exchange had the next price"
_CLOSE = "It was a day order, and the series closed"
# Each cause, with the rule that its cancellation cites.
_RULES: Final = {_RANGE: "714(b)(1)", _IOC: "715", _DNR: "1903(b)", _CLOSE: "715"}


def question(random: Random) -> list[str]:
    cause, side = random.choice(list(_RULES)), random.choice(SIDES)
    best, width = random.randint(80, 240), random.randint(5, 9)
    here, left = random.randrange(5, 40, 5), random.randrange(5, 40, 5)
    # The second quote lies past the range only where that is the cause, and otherwise the limit.
    limit = best + side * (width + 4 if cause == _RANGE else 3)
    behind = best + side * (width + 2 if cause == _RANGE else 4)
    away = best + side * (1 if cause == _DNR else width + 6)
    lot = f"50@{dollars(away)}"
    flag = {_IOC: "ioc", _DNR: "dnr"}.get(cause, random.choice(["", "dnr"]))
    terms = f"{side_name(side)} {here + left} C50"
    ending = ["close C50", "open C50"] if cause == _CLOSE else ["wait 1s"]
    cancelled = f"status b1 cancelled {left} by"
    claims = {
        _RANGE: f"{cancelled} 714(b)(1)",
        _IOC: f"{cancelled} 715 | quote MM1 C50 {_lots(side, behind)}",
        _DNR: f"{cancelled} 1903(b)",
        _CLOSE: f"{cancelled} 715 | quote MM1 C50 - -",
    }
    return [
        "step A cancelled order",
        "look feed C50",
        f"set XYZ atr {dollars(width)}",
        resting_quote("PMM", side, here, best),
        resting_quote("MM1", side, 50, behind),
        "away CBOE C50 " + (f"- {lot}" if side == BUY else f"{lot} -"),
        f"case BRK2 asks: “We sent order b1, to {terms} at {dollars(limit)}. We got {here}, and "
        f"the other {left} were cancelled. Why?”",
        f"order b1 BRK2 {terms} {dollars(limit)} customer {flag}",
        *ending,
        *(f"choice {text} | {claim}" for text, claim in claims.items()),
        f"cite {_RULES[cause]}",
        "hint Find the order in the feed, and open “Why?” beside it.",
        f"explain {cause} [{_RULES[cause]}].",
    ]


def _lots(side: int, price: int) -> str:
    return f"- 50@{dollars(price)}" if side == BUY else f"50@{dollars(price)} -"
