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

_NET: Final = "{price:$} must be {strict:strictly|at or} inside "
_SHARED: Final = "{whose} part of the counter-side’s {whole} at {price:$} is "
_IN_AUCTION: Final = "in the auction"
_ENDS_PIM: Final = {
    "market": "it was a market order",
    "book": "it reached the other side of the complex book",
    "legs": "it reached the legs’ market",
    "better": "it was on the same side at a better price",
}

_ON_A_STRATEGY: Final[Clauses] = {
    R.AUCTION_LEG_NOT_OPEN: "a {mechanism:name} needs every leg open, and {leg} is {state}",
    R.AUCTION_LEG_TOO_SMALL: "a {mechanism:name} needs at least {least} contracts in its smallest "
    "leg, and {qty} × {ratio} = {contracts}",
    R.AUCTION_NET_PRICE: (
        "{test=book}" + _NET + "the complex book’s best {best_side:bid|offer} of {best:$}",
        "{test=legs}" + _NET + "the legs’ net {best_side:bid|offer} of {best:$}",
        "{test=customer}a Priority Customer’s complex {best_side:bid|offer} rests at {price:$}, "
        "and a cross must be better than that",
        "{test=leg-customer}{price:$} does not beat the legs’ own net price, and a Priority "
        "Customer in {leg} is part of that",
        "{test=stock}the stock has no quote to price its leg by",
        "no leg prices within the legs’ markets add up to {price:$}",
    ),
    R.PIM_COMPLEX_ARRIVED: (
        *(Xray(f"{{how={how}}}{{arrival}} arrived, and {text}") for how, text in _ENDS_PIM.items()),
        "a complex order arrived that was marketable, or on the same side at a better price",
    ),
    R.RESPONSE_AT_COMPLEX_BOOK: "{it} at {price:$} is through the complex book’s best price, so it "
    "counts as {counts_as:$}",
    R.PRICED_FOR_LEGS: (
        "{it} has no leg prices at {price:$}, so it counts as {counts_as:$}, the nearest net price "
        "that has them",
        "{it} is at the market, and counts as {counts_as:$}, a net price that has leg prices",
    ),
    R.TAKES_NO_PART: (
        "{it} takes no part for now: there are no leg prices from {price:$} to the crossing price",
        "{it} takes no part for now: it has no leg prices at the crossing price or better",
    ),
    R.CROSS_UNFILLED: "no more could trade at {price:$} or better, for want of leg prices",
    R.STRATEGY_PIM_TRADE: _IN_AUCTION,
    R.STRATEGY_FACILITATION_TRADE: _IN_AUCTION,
    R.STRATEGY_SOLICITATION_TRADE: _IN_AUCTION,
}

_COUNTER_SIDE: Final[Clauses] = {
    R.SHARE_OUT_OF_RANGE: "the counter-side may ask for 0% to {most}%, not {share}%",
    R.CONTRA_SIZES: "the counter-side’s parties add up to {total}, and the order is for {qty}",
    R.CONTRA_MARKET_MAKER: "{party} is a market maker, and cannot take the other side of a "
    "{mechanism:name}",
    R.CONTRA_SHARED: (
        Xray("{size-total=0}{whole-qty=0}" + _SHARED + "all of it"),
        Xray("{size-total=0}" + _SHARED + "the remaining {qty}"),
        Xray(_SHARED + "{working}, pro-rata among the parties"),
        "{whole-qty=0}" + _SHARED + "all of it",
        _SHARED + "{qty}, pro-rata among the parties",
    ),
}

_AUCTIONS: Final[Clauses] = {
    R.AUCTION_STARTED: (
        Xray("the counter-side will match better prices as far as {match_limit:$}"),
        Xray("{match=1}the counter-side will match any better price"),
        "",
    ),
    R.AUCTION_EXPIRED: "its time was up",
    R.AUCTION_WITHDRAWN: "the order being broadcast was cancelled",
    R.AUCTION_NOT_EAM: "only an EAM can start a {mechanism:name}",
    R.AUCTION_NOT_OPEN: "a {mechanism:name} needs an open series, and this one is {state}",
    R.AUCTION_RUNNING: "a PIM is already running in {where}, and only one may run at a time",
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
    R.RESPONSE_UNUSED: "the broadcast ended without using it",
    R.RESPONSE_AT_NBBO: "{it} at {price:$} is through the NBBO, so it counts as {counts_as:$}",
    R.CONTRA_UNUSED: (
        "{cites=716(e)}a solicited order trades only in a cross, and there was none",
        "the auction ended without using it",
    ),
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

CLAUSES: Final = _AUCTIONS | _COUNTER_SIDE | _ON_A_STRATEGY
