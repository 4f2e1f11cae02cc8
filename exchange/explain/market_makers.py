"""Wordings for quotes, risk limits, surveillance, and the roles that the filings ended."""

from typing import Final

from exchange.explain.wording import Clauses, Xray
from exchange.model.reasons import Reason as R

_WIDTH: Final = "{offer:$} − {bid:$} = {offer-bid:$} wide, where the limit is {widest:$}"
_EXCUSED: Final = "{it} in {instrument} is " + _WIDTH + ". A Limit or Straddle State excuses it"
_REMOVED: Final = "{whose} quotes in {instrument} were removed: within {period:ms} "

_QUOTES: Final[Clauses] = {
    R.NOT_APPOINTED: "only a market maker appointed to {option_class} can do that",
    R.NOT_A_MARKET_MAKER: "only a market maker can do that",
    R.QUOTE_CROSSED: "its bid of {bid:$} is not under its offer of {offer:$}",
    R.QUOTE_LOCKS_AWAY: "{price:$} would lock or cross {away:$} on another exchange",
    R.OWN_INTEREST: (
        "the same member’s order {incoming} was about to trade with it at {price:$}",
        "the same member’s quote was about to trade with it at {price:$}",
    ),
    R.RISK_SET: "{whose} thresholds in {instrument}, over {period:ms}, are now: volume {volume}, "
    "percent {percent}, delta {delta}, vega {vega}",
    R.RISK_EXCEEDED: (
        _REMOVED + "{traded} ÷ ({traded} + the {quoted} still quoted) = {value:$}% of their size "
        "traded, over the threshold of {threshold}%",
        "{counter=percent}" + _REMOVED + "{value:$}% of their size traded, over the threshold of "
        "{threshold}%",
        _REMOVED + "the {counter} counter reached {value}, over the threshold of {threshold}",
    ),
    R.RISK_REMOVED: "a risk threshold in the class was exceeded",
    R.MARKET_WIDE_SET: (
        "{whose} market-wide threshold is now {removals:#removal} in {period:ms}, "
        "{gemini:counting|not counting} ISE Gemini",
        "{who} set no market-wide threshold. Its period is {period:ms}, "
        "{gemini:counting|not counting} ISE Gemini",
    ),
    R.GEMINI_REMOVAL: "ISE Gemini reported a removal of {whose} quotes, which "
    "{counts:counts|does not count} here",
    R.MARKET_WIDE_EXCEEDED: "{whose} quotes were removed in every class: {removals:#removal} "
    "within {period:ms} is over the threshold of {threshold}",
    R.MARKET_WIDE_REMOVED: "the market-wide threshold was exceeded",
    R.AWAITING_REENTRY: "after a market-wide removal, staff must let the member back in",
    R.REENTERED: "staff let {who} quote again",
    R.NOT_REMOVED: "nothing was stopping {who} from quoting, so there was nothing to lift",
}

_SURVEILLANCE: Final[Clauses] = {
    R.QUOTE_TOO_WIDE: "the quote in {instrument} is " + _WIDTH,
    R.LULD_WIDTH_EXCUSED: _EXCUSED,
    R.OLD_LULD_WIDTH_EXCUSED: _EXCUSED,
    R.OWN_AGENCY_ORDER: "{order} traded with the same member’s client order {agency_order}, which "
    "had rested for only {rested:ms} of the 1s required",
    R.OWN_AGENCY_CONTINGENT: "{order} traded with the same member’s client order {agency_order}, "
    "only {rested:ms} after its broadcast where 1s is required",
}

_PMM: Final[Clauses] = {
    R.HELD_FOR_PMM: (
        Xray("{it} had traded at {levels:#price}, so the other {qty} are held for {pmm}"),
        "{it} had traded at {levels:#price}, so the other {qty} are held for the PMM",
    ),
    R.PMM_FILL: "the PMM took the other side itself",
    R.PMM_FILL_PRICE: (
        "{price:$} must be within the order’s limit and the NBBO, and {side:under|above} this "
        "exchange’s best {side:offer|bid} of {bbo:$}",
        "{price:$} must be within the order’s limit and the NBBO",
    ),
    R.PMM_FILL_NOT_OPEN: "nothing can trade while the series is {state}",
    R.PMM_RELEASED: "the PMM released {qty} of {it} to the book",
    R.MORE_THAN_HELD: "{qty} is more than the {held} held",
    R.BACKUP_ENDED: "the Back-Up PMM ended with SR-ISE-2017-03",
    R.BACKUP_NOT_CMM: "only a CMM can be a Back-Up PMM",
    R.BACKUP_VOLUNTEERED: "{who} {on:volunteered|stopped volunteering} as a Back-Up PMM",
    R.BACKUP_CHOSEN: "{who} became the Back-Up PMM in {instrument}, where the PMM has no quote",
    R.BACKUP_STEPPED_DOWN: "{who} stopped being the Back-Up PMM in {instrument}",
}

_DIRECTED: Final[Clauses] = {
    R.DIRECTED_ELECTION: "{who} chose {on:to|not to} accept Directed Orders today",
    R.DIRECTED_NOT_ACCEPTING: "{market_maker} is not accepting Directed Orders in this class today",
    R.DIRECTED_NOT_EAM: "only an EAM can direct an order",
    R.DIRECTED_HELD: "{market_maker} holds {it}, and has until {until:time} to release it or enter "
    "it into the PIM",
    R.DIRECTED_RELEASED: "{market_maker} released {it} to the book",
    R.DIRECTED_WHOLE: "a Directed Order is released whole, all {qty} of it",
    R.DIRECTED_INTO_PIM: "{market_maker} entered {it} into the PIM",
    R.DIRECTED_PIM_TERMS: (
        "the PIM must carry {id} as it stands: {side:buy|sell} {qty} {series} at {price:$} or "
        "better",
        "the PIM must carry {id} as it stands: {side:buy|sell} {qty} {series}",
    ),
    R.DIRECTED_QUOTE_WORSENED: "the quote of {was_qty} at {was_price:$} was at the NBBO, and was "
    "worsened while the Directed Order {directed_order} was held",
    R.DIRECTED_TIMED_OUT: "{market_maker} did nothing for a second, so the system released {it}",
    R.DIRECTED_GUARANTEE: "{market_maker} is quoting at the NBBO, so it guarantees {it} up to "
    "{qty} at {price:$}",
    R.PIM_WORSE_THAN_GUARANTEE: "{price:$} is worse for the Directed Order than its Guarantee of "
    "{guarantee:$}",
    R.DIRECTED_GUARANTEE_FILL: "the Directed Market Maker was held to its Guarantee",
    R.DIRECTED_BROADCAST: "others get this chance before the Directed Market Maker",
    R.DIRECTED_GUARANTEE_BROADCAST: "it is no longer marketable, and others get this chance before "
    "the Guarantee is used",
    R.DIRECTED_AWAY_BROADCAST: "that price is on another exchange, and the order was directed to "
    "the PMM",
    R.DIRECTED_TRADED_EARLY: "{order} traded with the Directed Order {directed_order} within a "
    "second of its release",
}

CLAUSES: Final = _QUOTES | _SURVEILLANCE | _PMM | _DIRECTED
