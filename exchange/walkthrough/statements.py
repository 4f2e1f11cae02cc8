"""The statement of a rule that a step rests on.

A rule's first statement may be filed text while the part that decided the step is an assumption,
so a step quotes that part, with its own basis.
"""

from typing import Final

from msgspec import Struct

from exchange.model.catalogue import RULES
from exchange.model.reasons import Reason as R
from exchange.model.terms import Basis

# By rule: words from a statement, and the reasons that rest on it. Any other rests on the first.
STATEMENTS: Final[dict[str, dict[str, tuple[R, ...]]]] = {
    "701": {
        "The rotation waits": (R.ROTATION_WAITING, R.ROTATION_SET_BACK),
        "The potential price is": (R.OPENING_PRICE,),
        "If nothing crosses here": (R.OPENS_WITH_NO_TRADE, R.OPENS_AT_ONCE),
        "Otherwise the opening range": (R.IMBALANCE,),
        "After each period": (R.OPENS_IN_RANGE,),
        "After the third": (R.OPENING_FORCED, R.BEYOND_OPENING_RANGE),
        "At any opening": (R.OPENING_TRADE, R.STILL_MARKETABLE),
        "A closed series takes": (R.CLOSED,),
        "The close also cancels": (R.CLOSE_CANCELS,),
    },
    "702(a)(3)": {
        "That is automatic": (R.STOCK_HALTED, R.STOCK_RESUMED),
        "IOC orders are cancelled": (R.IOC_NOT_OPEN,),
        "An exposed order goes": (R.EXPOSURE_INTERRUPTED,),
    },
    "711(a)": {"An order trades as far": (R.RESTED,)},
    "713.01(a)": {"Hidden reserve size": (R.HIDDEN_CUSTOMER, R.HIDDEN_PRO_RATA)},
    "713.02": {"As soon as the book": (R.CONTINGENT_TAKES,)},
    "714(b)(1)": {
        "was price level protection": (R.PRICE_LEVELS,),
        "The old text covers": (R.OLD_COMPLEX_PRICE_LEVELS,),
    },
    "715": {
        "Only a cut in size": (R.MODIFIED_IN_PLACE, R.MODIFIED_ANEW),
        "Immediate or cancel": (R.IOC_BALANCE, R.FOK_UNFILLED),
        "An add-liquidity order": (R.ALO_WOULD_TAKE,),
        "A reserve order": (R.RESERVE_REFRESHED,),
        "market order never rests": (R.MARKET_BALANCE,),
        "Instructions that contradict": (R.FLAGS_CLASH,),
        "can be cancelled but": (R.NOT_CHANGEABLE,),
    },
    "716": {
        "An auction needs an open": (R.AUCTION_NOT_OPEN, R.RESPONSE_TOO_LARGE),
        "only one PIM": (R.AUCTION_RUNNING,),
        "Where several parties": (R.CONTRA_SHARED,),
        "On a strategy, the responses": (R.RESPONSE_AT_COMPLEX_BOOK,),
        "Interest with no leg prices": (R.PRICED_FOR_LEGS, R.TAKES_NO_PART),
        "What can trade nowhere": (R.CROSS_UNFILLED,),
        "A response under the NBB": (R.RESPONSE_AT_NBBO,),
        "can be cancelled while it runs": (R.AUCTION_WITHDRAWN,),
        "never trades at a worse price": (R.AUCTION_THROUGH_AWAY,),
    },
    "716(c)": {"all trades at one price": (R.BLOCK_PRICE, R.BLOCK_BALANCE)},
    "716(d)": {
        "within the NBBO": (R.AUCTION_TOO_SMALL, R.AUCTION_OUTSIDE_NBBO),
        "several parties": (R.CONTRA_SIZES,),
        "None of them": (R.CONTRA_MARKET_MAKER,),
        "On a strategy": (R.AUCTION_LEG_NOT_OPEN, R.AUCTION_LEG_TOO_SMALL, R.AUCTION_NET_PRICE),
        "allocated like a PIM": (R.AUCTION_ALLOCATED, R.STRATEGY_FACILITATION_TRADE),
    },
    "716(e)": {
        "within the NBBO": (R.AUCTION_OUTSIDE_NBBO,),
        "several parties": (R.CONTRA_SIZES,),
        "None of them": (R.CONTRA_MARKET_MAKER,),
        "On a strategy": (R.AUCTION_LEG_NOT_OPEN, R.AUCTION_LEG_TOO_SMALL, R.AUCTION_NET_PRICE),
        "If better prices": (R.SOLICITED_DISPLACED, R.SOLICITATION_BLOCKED),
        "With no such": (R.SOLICITED_CROSS, R.SOLICITATION_OUTSIDE_BBO, R.CONTRA_UNUSED),
    },
    "722(a)": {"An order that buys every leg": (R.UNDER_LEAST_PRICE,)},
    "722(b)(2)": {"If a Priority Customer rests": (R.CUSTOMER_IN_LEGS,)},
    "722(b)(3)": {"Legging in goes in steps": (R.NO_WHOLE_UNIT,)},
    "722(b)(3)(iii)": {"A change to the order": (R.EXPOSED_ORDER_CHANGED,)},
    "723(b)": {
        "Only an EAM": (R.AUCTION_NOT_EAM, R.CONTRA_SIZES),
        "The series must be open": (R.AUCTION_NOT_OPEN, R.AUCTION_RUNNING),
        "On a strategy": (R.AUCTION_LEG_NOT_OPEN,),
    },
    "723(b)(1)": {"a duty of the member": (R.PIM_FINED,)},
    "723(d)": {
        "Prices better than": (R.AUCTION_ALLOCATED, R.STRATEGY_PIM_TRADE),
        "ends the PIM early": (
            *(R.PIM_SAME_SIDE_ARRIVED, R.PIM_CONTRA_ARRIVED),
            *(R.PIM_MIDPOINT, R.PIM_NO_MIDPOINT),
        ),
        "A PIM on a strategy": (R.PIM_COMPLEX_ARRIVED,),
    },
    "1901.02": {
        "A response must be": (R.RESPONSE_TOO_LARGE,),
        "The exposure ends early": (R.FLASH_AWAY_MOVED, R.FLASH_CONTRA_ARRIVED),
        "After any other move": (R.FLASH_REPRICED,),
        "At the end, responses": (R.RESPONSE_UNUSED, R.RESPONSE_AT_NBBO),
    },
    "1903(f)": {"a fill that was on its way": (R.CANCEL_AWAITS_ANSWER,)},
    "O3.7(k)": {"Staff may cap": (R.LEGGING_OFF, R.LEGGING_AT_LIMIT)},
    "O3.7(k)(1)": {
        "Its size is the lesser": (R.LEGGING_SHRUNK,),
        "The price is rounded": (R.LEGGING_NO_PRICE, R.LEGGING_CROSSES_BBO),
        "Only the first leg": (R.LEGGING_ONE_LEG_ONLY,),
    },
    "O3.7(k)(3)": {
        "both legging orders": (R.LEGGING_PAIRED,),
        "If a step could not": (R.LEGGING_CANNOT_COMPLETE,),
    },
    "O3.15": {"It then gets a new range": (R.POSTING_ENDED,)},
}
# Its statements serve each auction, whose events cite the auction's own rule.
_ALL_AUCTIONS: Final = "716"


class Quoted(Struct, frozen=True):
    rule: str
    title: str
    basis: Basis
    text: str


def statement_for(rule_id: str, reason: R | None) -> Quoted | None:
    if rule_id not in RULES:
        return None
    holders = [rule_id, *[_ALL_AUCTIONS] * rule_id.startswith((_ALL_AUCTIONS, "723"))]
    for holder in holders:
        for words, reasons in STATEMENTS.get(holder, {}).items():
            if reason in reasons and (found := quoted(holder, words)):
                return found
    return quoted(rule_id, "")


def quoted(rule_id: str, words: str) -> Quoted | None:
    """The rule's first statement that has these words, be it today's or a former one."""
    rule = RULES[rule_id]
    every = (
        *(Quoted(rule.id, rule.title, x.basis, x.text) for x in rule.statements),
        *(Quoted(rule.id, x.heading, x.basis, x.text) for x in rule.before),
    )
    return next((each for each in every if words in each.text), None)
