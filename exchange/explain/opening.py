"""Wordings for the opening, its rotation, and a halt in the stock."""

from typing import Final

from exchange.explain.wording import Clauses, Xray
from exchange.model.reasons import Reason as R

_WAITS: Final = "the rotation in {instrument} is waiting for "
_VALID: Final = "two-sided and at most {widest:$} wide"
_RANGE: Final = "the opening range of {low:$} to {high:$}"
_MESSAGE: Final = "imbalance message {number} of 3 in {instrument}: {paired} paired at {price:$}, "
_OVER: Final = "with {qty} more to {side:buy|sell}. "
_EVEN: Final = "with nothing left over. "
_WOULD: Final = "Its potential price, {potential:$}, is "
# Why the series did not open. Its hidden size decides the potential price, so members get less.
_OBSTACLES: Final = (
    "{obstacle=quotes}" + _WOULD + "outside the best valid quotes of {bid:$} × {offer:$}",
    "{obstacle=away}" + _WOULD + "through another exchange’s quote",
    "{obstacle=range}" + _WOULD + "outside " + _RANGE,
    "{obstacle=unfilled}" + _WOULD + "but {unfilled} at better prices would go unfilled",
    "{obstacle=reaches}Nothing crosses here, but interest reaches that price on another exchange",
)

CLAUSES: Final[Clauses] = {
    R.OPENING_PRICE: (
        Xray(
            "{low-high=0}{instrument} opened at {price:$}, the one price that trades the most "
            "({volume}) and leaves the least better-priced interest unfilled ({unfilled})"
        ),
        Xray(
            "{price-low=0}{instrument} opened at {price:$}, the lower of {low:$} and {high:$}. "
            "Both trade the most ({volume}) and leave the least better-priced interest unfilled "
            "({unfilled})"
        ),
        Xray(
            "{instrument} opened at {price:$}, the middle of {low:$} to {high:$}. Those prices "
            "trade the most ({volume}) and leave the least better-priced interest unfilled "
            "({unfilled})"
        ),
        "{instrument} opened with {volume:#contract} trading at {price:$}",
    ),
    R.STILL_MARKETABLE: "after the opening, {qty} of {it} could not rest and came in anew",
    R.ROTATION_STARTED: (
        "{count=0}no rotation was started in {instrument}: no series there needs a new one",
        "{in_class=1}the opening rotation began in {count} of the series of {instrument}",
        "the opening rotation began in {instrument}",
    ),
    R.ROTATION_WAITING: (
        "{need=stock}" + _WAITS + "the stock, which is halted",
        "{need=luld}" + _WAITS + "the stock to leave its {state:name}",
        "{need=away}" + _WAITS + "the other exchanges to uncross: one bids {bid:$}, and one "
        "offers {offer:$}",
        "{need=delay}" + _WAITS + "a valid quote from the PMM or a second CMM. One CMM’s is enough "
        "from {until:time}",
        _WAITS + "a valid quote, " + _VALID + ", from the PMM or two CMMs, or from one CMM after "
        "{until:time}",
        _WAITS + "a valid quote, " + _VALID + ", from any market maker",
    ),
    R.ROTATION_AWAITS_PMM: f"{_WAITS}a valid quote, {_VALID}, from the PMM or its back-up",
    R.ROTATION_SET_BACK: "the rotation in {instrument} went back to waiting after "
    "{messages:#imbalance message}, and will count them afresh",
    R.ROTATION_STOPPED: (
        "{state=open}staff overrode the rotation in {instrument}, to open it at once",
        "the rotation in {instrument} was stopped, because the series was {state}",
    ),
    R.IMBALANCE: (
        *(Xray("{side=0}" + _MESSAGE + _EVEN + obstacle) for obstacle in _OBSTACLES),
        *(Xray(_MESSAGE + _OVER + obstacle) for obstacle in _OBSTACLES),
        "{side=0}" + _MESSAGE + _EVEN + "It is tested again at {ends_at:time}",
        _MESSAGE + _OVER + "It is tested again at {ends_at:time}",
    ),
    R.OPENS_WITH_NO_TRADE: "nothing in {instrument} crosses, here or with another exchange, so it "
    "opens with no trade",
    R.OPENS_AT_ONCE: "the potential price in {instrument}, {price:$}, lies within the best valid "
    "quotes of {bid:$} × {offer:$} and trades through no other exchange, so it opens at once",
    R.OPENS_IN_RANGE: "the potential price in {instrument}, {price:$}, lies within " + _RANGE + ", "
    "trades through no other exchange and leaves no better-priced interest unfilled, so it opens",
    R.OPENING_FORCED: "three imbalance messages did not settle {instrument}, so its opening is "
    "forced within " + _RANGE + " and the other exchanges’ quotes, where "
    "{traded:as much as possible trades|nothing can trade}",
    R.BEYOND_OPENING_RANGE: (
        "the opening was forced, and {price:$} is {side:above|under} {far_end:$}, the end of the "
        "opening range",
        "the opening was forced, and a market order goes no further than {far_end:$}, the end of "
        "the opening range",
    ),
    R.STOCK_HALTED: "the {instrument} stock {changed:was halted on its own market, which halts "
    "its options|is still halted}",
    R.STOCK_RESUMED: "the {instrument} stock {changed:trades again|was not halted}",
    R.STOCK_HALT_NO_OPENING: "options cannot open while their stock is halted",
}
