"""The rules that came into play for an order, and the prices that it reached.

Two replays with the same marks behaved alike, however their shares were rounded.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import Final, NamedTuple

from msgspec.structs import replace

from exchange.explain.shares import STEPS
from exchange.model import events as e
from exchange.model.prices import dollars
from exchange.model.reasons import OPENING_REASONS, Reason
from exchange.scenario.slots import CONTRA

# Bookkeeping, and what only says that somebody's share came to less than its size.
_UNMARKED: Final = frozenset(
    {
        *(Reason.ACCEPTED, Reason.AUCTION_STARTED, Reason.AUCTION_EXPIRED),
        *(Reason.RESPONSE_UNUSED, Reason.CONTRA_UNUSED, Reason.RESERVE_REFRESHED),
        *(Reason.MODIFIED_IN_PLACE, Reason.MODIFIED_ANEW, Reason.POSTING_ENDED),
        *(Reason.LEGGING_IMPROVED, Reason.LEGGING_SHRUNK, Reason.LEGGING_PARENT_TRADED),
        *(Reason.LEGGING_PARENT_CHANGED, Reason.LEGGING_OTHER_EXECUTED, Reason.CONTRA_SHARED),
    }
)
# What an order's trades can set off, though the event does not name the order.
_SET_OFF: Final = (Reason.RISK_EXCEEDED, Reason.MARKET_WIDE_EXCEEDED, Reason.OWN_INTEREST)
# The way that the order's series opened, which its size and price can decide.
_OPENING_STEPS: Final = OPENING_REASONS - {Reason.OPENING_PRICE, Reason.ROTATION_WAITING}
_INITIALS: Final = ("bbo", "eam", "ioc", "luld", "nbbo", "pim", "pmm")
# Steps that round in one party's favour. Whether any is left for pro-rata is then just rounding.
_ROUNDED_FIRST: Final = (Reason.PMM_ENTITLEMENT, Reason.PREFERRED, Reason.GUARANTEE)
_PRO_RATA: Final = (Reason.PRO_RATA, Reason.AUCTION_PRO_RATA)
# Prices that are worked out from the order's own, so that each value would have a new one.
_FROM_OWN_PRICE: Final = (Reason.PIM_MIDPOINT, Reason.FACILITATION_CUSTOMER, Reason.OPENING_TRADE)
_NAMES: Final = {
    Reason.CUSTOMER_FIRST: "Priority Customers first",
    Reason.AUCTION_CUSTOMER: "Priority Customers first",
    Reason.SMALL_ORDER: "small order to the PMM",
    Reason.CONTINGENT_LAST: "an order with a size condition",
    Reason.LEGGING_LAST: "a legging order",
    Reason.DIRECTED_LAST: "the Directed Market Maker",
    Reason.GUARANTEE: "the counter-side’s guarantee",
    Reason.RESTED: "rests on the book",
    Reason.RANGE_REACHED: "cut by the trade range",
    Reason.POSTED: "posted at the range’s limit",
    Reason.PRICE_LEVELS: "cut by the price levels",
    Reason.COMPLEX_PRICE_LEVELS: "cut by the price levels",
    Reason.HELD_FOR_PMM: "held for the PMM",
    Reason.FLASH_STARTED: "exposed",
    Reason.ROUTE_RETURNED: "comes back unfilled",
    Reason.STOP_HELD: "held as a stop",
    Reason.STOP_ELECTED: "the stop is elected",
    Reason.CANCELLED_BY_MEMBER: "cancelled by its member",
    Reason.IOC_BALANCE: "balance cancelled (IOC)",
    Reason.MARKET_BALANCE: "nothing left to trade with",
    Reason.FOK_UNFILLED: "killed unfilled",
    Reason.DAY_ENDED: "expires with the day",
    Reason.CONTINGENT_BROADCAST: "waits for enough size",
    Reason.ALO_WOULD_TAKE: "cancelled, as it would take",
    Reason.BLOCK_BALANCE: "the unfilled part is cancelled",
    Reason.SOLICITATION_BLOCKED: "blocked by a Priority Customer",
    Reason.SOLICITATION_OUTSIDE_BBO: "cancelled, as the cross is outside the BBO",
    Reason.AUCTION_THROUGH_AWAY: "cancelled, as away is better",
    Reason.TAKES_NO_PART: "left out, with no leg prices",
    Reason.OWN_INTEREST: "the member’s own interest is cancelled",
    Reason.RISK_EXCEEDED: "a market maker’s risk limit",
    Reason.IMBALANCE: "an imbalance is announced",
    Reason.RESPONSE_AT_NBBO: "counts as priced at the NBBO",
    Reason.LEGGED_IN: "legs in",
    Reason.COMPLEX_BOOK_TRADE: "trades on the complex book",
    Reason.LEGGING_GENERATED: "a legging order is placed",
    Reason.LEGGING_EXECUTED: "its legging order trades",
}
# For any other reason. The braces take the reason's own words.
_FRAMES: Final[dict[type[e.Event], str]] = {
    e.Routed: "routed",
    e.Cancelled: "cancelled: {}",
    e.Violation: "violation: {}",
    e.LeggingRefused: "a legging order is withheld",
    e.LeggingRemoved: "a legging order is removed",
    e.BroadcastEnded: "its exposure or auction ends early",
}
OWN_PRICE: Final = "a price that follows the order's own"
STEP: Final = "a step of allocation"


class Mark(NamedTuple):
    name: str
    rule: str = ""  # empty for a price
    note: str = ""  # `OWN_PRICE` or `STEP`

    @property
    def rejects(self) -> bool:
        return self.name.startswith("rejected")

    @property
    def ended(self) -> str:
        """Its name, for where it stops applying."""
        if re.match(r"(\w+ed|cut|held|left|legs|reaches|rests|trades|waits)\b(?! size)", self.name):
            return f"no longer {self.name}"
        if " is " in self.name:
            return self.name.replace(" is ", " is no longer ", 1)
        return f"no longer: {self.name}"


# Each with the first event that made it, in order of time.
Marks = dict[Mark, e.Event]


def marks_in(
    events: Sequence[e.Event], ids: Collection[str], series: str
) -> Iterator[tuple[Mark, e.Event]]:
    """The marks of one command's events. The order's own rejection is not among them."""
    took = False
    made = False
    for x in events:
        own = x.order in ids
        if isinstance(x, e.Allocated):
            if own or any(share.party.order in ids for share in x.shares):
                took |= own
                # Each keeps the one line of the table that made it.
                yield from ((mark, replace(x, shares=(line,))) for mark, line in _steps(x.shares))
        elif isinstance(x, e.Traded):
            if x.maker.order in ids:
                made = True
                if x.reason is Reason.OPENING_TRADE:
                    yield _price(x.price, note=OWN_PRICE), x
            elif own:
                made = x.maker.order.endswith(CONTRA) and x.reason is not Reason.AUTO_MATCH
                if x.taker.kind not in ("complex", "legging"):
                    follows = made or x.reason in _FROM_OWN_PRICE
                    yield _price(x.price, note=OWN_PRICE * follows), x
        elif not own:
            opens_it = x.reason in _OPENING_STEPS and x.instrument == series
            if opens_it or (took and x.reason in _SET_OFF):
                yield _named(x), x
        elif isinstance(x, e.ComplexFilled):
            yield _named(x), x
            if not made and x.reason is not Reason.LEGGING_EXECUTED:
                yield _price(x.price), x
        elif isinstance(x, e.AwayFilled):
            yield _price(x.price, x.exchange), x
        elif not (x.reason in _UNMARKED or isinstance(x, e.Rejected)):
            yield _named(x), x


def rejection(event: e.Rejected, response: str = "") -> Mark:
    """The order was rejected, or else this response to it was."""
    if response:
        return Mark(f"response {response} is refused", event.rule)
    return Mark(f"rejected: {_words(event)}", event.rule)


def _steps(shares: Sequence[e.Share]) -> Iterator[tuple[Mark, e.Share]]:
    rounded = {share.price for share in shares if share.reason in _ROUNDED_FIRST}
    shared = {share.price for share in shares if share.reason in _PRO_RATA}
    for share in shares:
        if share.reason in _PRO_RATA and share.price in rounded:
            continue
        # With nobody else at the price, the counter-side's guarantee and its rest are one thing.
        if share.reason is Reason.CONTRA_TAKES_REST and share.price not in shared:
            continue
        yield Mark(_NAMES.get(share.reason) or STEPS[share.reason], share.rule, STEP), share


def _price(price: int, exchange: str = "", note: str = "") -> Mark:
    return Mark(f"reaches {dollars(price)}{exchange and f' on {exchange}'}", "", note)


def _named(x: e.Event) -> Mark:
    if x.reason in _NAMES:
        return Mark(_NAMES[x.reason], x.rule)
    return Mark(_FRAMES.get(type(x), "{}").format(_words(x)), x.rule)


def _words(x: e.Event) -> str:
    words = x.reason.partition(" ")[2].split("-")
    return " ".join(word.upper() if word in _INITIALS else word for word in words)
