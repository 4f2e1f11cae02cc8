"""Wordings for the back office. See `wording` for their form, and `sentences` for their frames."""

from typing import Final

from exchange.explain.wording import Clauses
from exchange.model.reasons import Reason as R

_LOT: Final = "{qty} {instrument} at {price:$}"
_TRADE: Final = f"trade {{trade}} ({_LOT})"
_CLOSED: Final = (
    "{side:bought|sold} " + _LOT + " to close {position}, for a {gain:gain|loss} of "
    "({high:$} − {low:$}) × {qty} × 100 = {amount:money}"
)
_EVEN: Final = "{gain=0}{side:bought|sold} " + _LOT + " to close {position}, with no gain or loss"
_BOOKED: Final = "{position} is on record as an error position of {who}: {side:long|short} " + _LOT

CLAUSES: Final[Clauses] = {
    R.INCIDENT_OPENED: "staff opened incident {incident} for a systems issue at {where}",
    R.INCIDENT_CLOSED: "staff closed incident {incident}, with no error position left to decide on",
    R.INCIDENT_OVER: "incident {incident} is already {status}",
    R.ORDERS_AFFECTED: (
        "staff found that incident {incident} affects {orders}, and so takes in {positions}",
        "staff found that incident {incident} affects {orders}",
    ),
    R.ORDER_FINISHED: "order {id} is no longer open",
    R.IN_OTHER_INCIDENT: "order {id} already belongs to incident {incident}",
    R.INCIDENT_CANCELS: "staff acted to keep the market orderly in incident {incident}",
    R.NOTICE: "notice to {who}: staff cancelled {qty} of order {order} in {instrument}, because "
    "of a systems issue at {where} (incident {incident})",
    R.ERROR_BOOKED: (_BOOKED + ", from incident {incident}", _BOOKED + ", in no incident yet"),
    R.HANDLER_ERROR_BOOKED: _BOOKED + ", which it must liquidate promptly",
    R.NO_SUCH_TRADE: "there is no trade {trade}",
    R.LOCKED_IN: "trade {trade} went to clearing with valid instructions, so it is locked in and "
    "cannot be an error position",
    R.NOT_OWN_TRADE: "trade {trade} is between other members",
    R.TRANSFER_REFUSED: "a member cannot move its side of trade {trade} into NES’s error account",
    R.HANDLER_TAKES_NO_TRADES: "a Linkage Handler’s account is only for away fills with no order, "
    "and trade {trade} took place here",
    R.ALREADY_ASSUMED: "NES has already assumed that side of trade {trade}, as {position}",
    R.SIDE_ASSUMED: "NES assumed {party}’s side of trade {trade}, which had no valid clearing "
    "instructions. It is error position {position}: {side:long|short} " + _LOT,
    R.SIDE_GIVEN_UP: "{whose} {side:sale|purchase} of " + _LOT + " in trade {trade} passed to NES, "
    "since incident {incident} left it without clearing instructions",
    R.ANSWERS_AWAITED: "other exchanges have yet to answer for {qty:#contract} of incident "
    "{incident}, and all of its positions must be treated alike",
    R.NO_POSITIONS: "incident {incident} has no error position to decide on",
    R.POSITIONS_LEFT: "incident {incident} has {count:#error position} left to deal with",
    R.MUST_LIQUIDATE: "staff cancelled every order that incident {incident} affects, so its "
    "positions must be liquidated",
    R.MUST_ASSIGN: "there is enough information and time, and staff did not cancel every order "
    "that incident {incident} affects, so its positions must be assigned",
    R.HANDLER_ALWAYS_LIQUIDATES: "a Linkage Handler liquidates its error positions, and cannot "
    "assign those of incident {incident}",
    R.ASSIGNING: "staff decided to assign the {count:#error position} of incident {incident}: "
    "there is enough information and time, and not every affected order was cancelled",
    R.ASSIGNED_OUT: "error position {position} left NES’s account for {party}’s",
    R.ASSIGNED: "error position {position} of incident {incident} was assigned to {who}: "
    "{side:long|short} " + _LOT,
    R.LIQUIDATING: "staff handed the {count:#error position} of incident {incident} to an outside "
    "broker to liquidate as it sees fit, because {grounds}",
    R.HANDLER_LIQUIDATING: "the {count:#error position} of incident {incident} will be liquidated, "
    "because {grounds}",
    R.LIQUIDATED: (f"the outside broker {_EVEN}", f"the outside broker {_CLOSED}"),
    R.HANDLER_LIQUIDATED: (f"the Linkage Handler {_EVEN}", f"the Linkage Handler {_CLOSED}"),
    R.NOT_WITH_BROKER: (
        "{status=open}staff have not yet decided to liquidate {position}",
        "{position} is already {status}",
    ),
    R.NO_CLOSING_PRICE: "{position} needs a price above zero, typed in or from the NBBO",
    R.NOT_A_PARTY: "only the parties to trade {trade} have a say in nullifying it",
    R.ALREADY_NULLIFIED: "trade {trade} is already nullified",
    R.NOT_PROPOSED: "nobody has asked to nullify trade {trade}",
    R.NULLIFY_ASSUMED: "NES has assumed a side of trade {trade}, so it is not the members’ to undo",
    R.NULLIFY_AGREED: "{who} agreed to nullify " + _TRADE,
    R.NULLIFY_ASKED: "the other party would nullify "
    + _TRADE
    + ". It stands without {whose} consent",
    R.NULLIFY_DROPPED: "{whose} " + _TRADE + " stands: a party declined to nullify it",
    R.NULLIFIED: _TRADE + " was nullified with the consent of every party",
    R.POSITION_REVERSED: "{whose} {side:sale|purchase} of "
    + _LOT
    + " in trade {trade} was reversed",
    R.CLAIM_FAULT_ELSEWHERE: "incident {incident} arose at {where}, and only a malfunction of the "
    "exchange’s own systems is made good",
    R.CLAIM_IN_FULL: "{whose} claim {claim} for {amount:money} is met in full, so long as that "
    "day’s claims stay within {cap:money}",
    R.CLAIM_SHARED: "{whose} claim {claim} gets {amount:money} × {cap:money} ÷ {total:money} = "
    "{award:money}, since that day’s claims pass the cap and all shrink in proportion",
    R.CLAIM_UNCAPPED: "{whose} claim {claim} for {amount:money} is met in full, since the cap does "
    "not bind a Linkage Handler",
    R.CLAIM_DENIED: "staff denied {whose} claim {claim} for {amount:money}",
    R.APPLICANT_IS_AFFILIATE: "an affiliate of the exchange cannot be a member",
    R.APPLICANT_OWNS_TOO_MUCH: "with its associated persons it owns {stake}% of {company}, and the "
    "most allowed is {largest}%",
    R.EXCHANGE_OWNS_APPLICANT: "the exchange owns {stake}% of it, without the SEC’s approval",
    R.ADMITTED: (
        "{who} passed the affiliation check: the SEC approved the exchange’s stake of {stake}%",
        "{who} passed the affiliation check",
    ),
    R.DIRECTOR_IS_NO_TIE: "{whose} seat on the exchange’s board is no affiliation by itself",
    R.QUOTING_REVIEWED: "staff reviewed today’s quoting in {count:#appointment}, and {short} fell "
    "short",
    R.QUOTED_TOO_LITTLE: "a two-sided quote stood in {instrument} for {quoted} of {required} "
    "seconds of open time, summed over its series. That is {share}%, and the duty is {threshold}%",
    R.ROUTER_TESTED: "{router} took part in a continuity test on {date}. The next is due by {due}",
    R.TEST_IN_FUTURE: "{date} is after today, {today}",
    R.TEST_OVERDUE: "{router}’s last continuity test, on {date}, is more than 12 months old",
}
