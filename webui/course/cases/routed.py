"""A case in which a member's order went to another exchange, in one of several ways."""

from random import Random
from typing import Final

from exchange.model.prices import dollars
from exchange.model.terms import SIDES, side_name
from webui.course.cases.causes import Cause, ending
from webui.course.drills.quotes import away_quote, resting_quote

_UNANSWERED: Final = Cause(
    "It was flashed whole, and nobody here matched the price",
    "1901.02",
    "Another exchange had the best price, and no member matched it in the flash",
)
_IN_PART: Final = Cause(
    "It was flashed whole, and a response filled only a part",
    "1901.02",
    "A member matched the better price for a part, and the balance was routed",
)
_RAN_OUT: Final = Cause(
    "It used up the best price here, and the rest was flashed",
    "1901.02",
    "This exchange was best for a part only. The next price was away, and nobody matched it",
)
_OPTED_OUT: Final = Cause(
    "It had opted out of the flash, so it was routed at once",
    "1901.04",
    "A firm’s order may opt out of the flash, and then goes straight to the better price",
)
_SWEEP: Final = Cause(
    "It was sent as a sweep order, so it was routed at once",
    "1901.05(a)",
    "A sweep order is not flashed, and goes straight to the better price",
)
_FLAGS: Final = {_OPTED_OUT: "noflash", _SWEEP: "sweep"}


def question(random: Random) -> list[str]:
    cause = random.choice((_UNANSWERED, _IN_PART, _RAN_OUT, _OPTED_OUT, _SWEEP))
    side, exchange = random.choice(SIDES), random.choice(["CBOE", "PHLX", "MIAX"])
    away, qty = random.randint(80, 240), random.randrange(20, 55, 5)
    part = random.randrange(5, qty, 5)
    limit = dollars(away + side * random.randint(3, 6))
    first = away - side if cause == _RAN_OUT else away + side * 2
    capacity = "firm" if cause == _OPTED_OUT else random.choice(["firm", "customer"])
    terms = f"{side_name(side)} {qty} C50"
    claims = {
        _UNANSWERED: f"cited 1901.02(d) | routed b1 is {qty}",
        _IN_PART: f"cited 1901.02(d) | position MM2 C50 {-side * part}",
        _RAN_OUT: f"cited 1901.02(d) | filled PMM:C50 is {part}",
        _OPTED_OUT: "cited 1901.04(a)",
        _SWEEP: "cited 1901.05(a)",
    }
    return [
        "step A routed order",
        "look feed C50",
        resting_quote("PMM", side, part, first),
        resting_quote("MM1", side, 60, away + side * 3),
        away_quote(exchange, side, 60, away),
        f"case BRK2 asks: “We sent you order b1, to {terms} at {limit}, and our report shows a "
        f"fill at {exchange}. How did it get there?”",
        f"order b1 BRK2 {terms} {limit} {capacity} {_FLAGS.get(cause, '')}",
        *([f"respond r1 MM2 b1 {part} {dollars(away)}"] if cause == _IN_PART else []),
        *([] if cause in _FLAGS else ["wait 1s"]),
        *ending(random, cause, claims, "Follow the order in the feed, from arrival to routing."),
    ]
