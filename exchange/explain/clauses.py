"""The wording of every reason, gathered by topic."""

from typing import Final

from exchange.explain import (
    auctions,
    back_office,
    complex_orders,
    housekeeping,
    market_makers,
    opening,
    single_leg,
)
from exchange.explain.wording import Clauses, Xray
from exchange.model.reasons import Reason

_UNENTITLED: Final = "the PMM had no entitlement, because "

# The event's own fields say it all, but for these few words.
_PLAIN: Final[Clauses] = {
    Reason.ACCEPTED: "",
    Reason.RESTED: "",
    Reason.QUOTED: "",
    Reason.ALLOCATED: (
        Xray("{unentitled=price}" + _UNENTITLED + "this price was not the NBBO on arrival"),
        Xray("{unentitled=exposure}" + _UNENTITLED + "the order had been exposed"),
        Xray("{unentitled=complex}" + _UNENTITLED + "this is a leg of a complex order"),
        "",
    ),
    Reason.OPENING_TRADE: "",
    Reason.MODIFIED_IN_PLACE: "it keeps its place in the queue",
    Reason.MODIFIED_ANEW: "it loses its place in the queue",
    Reason.CONTRA_IMPROVED: "the agency order is now sure of that price",
    Reason.OPENED: "opened",
    Reason.HALTED: "was halted",
    Reason.CLOSED: "closed",
}

CLAUSES: Final[Clauses] = (
    _PLAIN
    | housekeeping.CLAUSES
    | single_leg.CLAUSES
    | opening.CLAUSES
    | market_makers.CLAUSES
    | auctions.CLAUSES
    | complex_orders.CLAUSES
    | back_office.CLAUSES
)
