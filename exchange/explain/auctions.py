"""Wordings for auctions and their responses."""

from typing import Final

from exchange.explain.wording import Clauses, Xray
from exchange.model.reasons import Reason as R

_HALTED: Final = "trading was halted, which ends an auction with no trade"
_SMALL: Final = "with {qty:#contract} in a one-cent market, "
_IMPROVE: Final = (
    "{test=contra}" + _SMALL + "the cross must be a cent {side:under|above} the {side:NBO|NBB} of "
    "{nbbo_contra:$}, and {price:$} is not"
)
_BOOK: Final = "{price:$} does not beat this exchange’s best {side:bid|offer} of {bbo_same:$}"
_SAME: Final = "{price:$} is {side:under|above} the {side:NBB|NBO} of {nbbo_same:$}"

CLAUSES: Final[Clauses] = {
    R.AUCTION_STARTED: (
        Xray("the counter-side will match better prices as far as {match_limit:$}"),
        Xray("{match=1}the counter-side will match any better price"),
        "",
    ),
    R.AUCTION_EXPIRED: "its time was up",
    R.AUCTION_WITHDRAWN: "the order being broadcast was cancelled",
    R.AUCTION_NOT_EAM: "only an EAM can start a {mechanism:name}",
    R.AUCTION_NOT_OPEN: "a {mechanism:name} needs an open series, and this one is {state}",
    R.AUCTION_RUNNING: "a {running:name} is already running in the series",
    R.AUCTION_TOO_SMALL: "a {mechanism:name} needs at least {least} contracts, not {qty}",
    R.AUCTION_OUTSIDE_NBBO: (
        "{price:$} is outside the NBBO of {bid:$} × {offer:$}",
        "{price:$} is under the NBB of {bid:$}",
        "{price:$} is above the NBO of {offer:$}",
    ),
    R.RESPONSE_TOO_LARGE: (
        "a response of {qty} is more than the {most} being broadcast",
        "a response of {qty} is more than the size of the auction",
    ),
    R.RESPONSE_UNUSED: "the broadcast ended without needing it",
    R.RESPONSE_AT_NBBO: "{it} at {price:$} is through the NBBO, so it counts as {counts_as:$}",
    R.CONTRA_UNUSED: "the auction ended without needing it",
    R.AUCTION_THROUGH_AWAY: (
        "another exchange now shows {away:$}, which is better than {price:$}",
        "it could not be filled at {price:$}",
    ),
    R.AUCTION_ALLOCATED: "",
    R.PIM_SMALL_ORDER: (_IMPROVE, "{test=book}" + _SMALL + _BOOK, _SMALL + _SAME),
    R.PIM_FINED: _IMPROVE,
    R.FINE_DUE: "the PIM runs all the same, and {who} may be fined for it",
    R.PIM_PRICE: (
        "{test=contra}{price:$} is {side:above|under} the {side:NBO|NBB} of {nbbo_contra:$}",
        "{test=book}" + _BOOK,
        _SAME,
    ),
    R.PIM_FIXED: "a PIM cannot be cancelled, and the only change allowed is a better counter-side "
    "price",
    R.PIM_RESPONSE_PRICE: "{price:$} is worse than the crossing price of {crossing:$}",
    R.PIM_RESPONSE_FIXED: "a response to a PIM can only be improved, in price or size",
    R.PIM_SAME_SIDE_ARRIVED: (
        Xray("{arrival} arrived on the same side, marketable or at a better price"),
        "an order arrived on the same side, marketable or at a better price",
    ),
    R.PIM_CONTRA_ARRIVED: (
        Xray("{arrival} arrived on the other side, and was marketable"),
        "a marketable order arrived on the other side",
    ),
    R.PIM_MIDPOINT: (
        Xray(
            "that is midway between {nbbo:$} in the NBBO and {best:$}, the best price in the "
            "auction, rounded in the agency order’s favour"
        ),
        "that is midway between the NBBO and the best price in the auction",
    ),
    R.PIM_NO_MIDPOINT: (
        Xray(
            "{it} takes no part in the PIM: it can get {nbbo:$} in the NBBO, which for it beats "
            "{best:$}, the best price in the auction"
        ),
        "{it} takes no part in the PIM: the NBBO is better for it than any price in the auction",
    ),
    R.PIM_BEFORE_HALT: "a halt was about to begin, so it executed first",
    R.PIM_HALTED: _HALTED,
    R.BLOCK_HALTED: _HALTED,
    R.FACILITATION_HALTED: _HALTED,
    R.SOLICITATION_HALTED: _HALTED,
    R.BLOCK_PRICE: "{price:$} is the best single price at which the most could trade",
    R.BLOCK_BALANCE: "the auction found no more at {limit:$} or better",
    R.SOLICITED_DISPLACED: (
        "{improved=1}better prices than {price:$} could fill it whole, so there is no cross",
        "a Priority Customer rests at {price:$} or better, so there is no cross, and the book and "
        "responses could fill it whole",
    ),
    R.SOLICITATION_BLOCKED: (
        Xray(
            "a Priority Customer rests at {price:$} or better, and the {available} on the book "
            "and in responses cannot fill it whole"
        ),
        "a Priority Customer rests at {price:$} or better, and the book and responses cannot fill "
        "it whole",
    ),
    R.SOLICITATION_OUTSIDE_BBO: (
        "{price:$} is now outside this exchange’s BBO of {bid:$} × {offer:$}",
        "{price:$} is now outside this exchange’s BBO",
    ),
}
