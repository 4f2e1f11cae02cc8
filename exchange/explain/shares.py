"""The working of each line in an allocation table."""

from fractions import Fraction
from itertools import dropwhile
from math import ceil
from typing import Final

from msgspec.structs import replace

from exchange.explain.wording import count
from exchange.model.events import Allocated, Party, Share
from exchange.model.reasons import Reason

# Each step's name, which is all the working that a member sees.
STEPS: Final = {
    Reason.CUSTOMER_FIRST: "Priority Customers first, by time",
    Reason.AUCTION_CUSTOMER: "Priority Customers first, by time",
    Reason.PRO_RATA: "pro-rata by size",
    Reason.AUCTION_PRO_RATA: "pro-rata by size",
    Reason.HIDDEN_CUSTOMER: "hidden size, Priority Customers first",
    Reason.HIDDEN_PRO_RATA: "hidden size, pro-rata",
    Reason.PMM_ENTITLEMENT: "PMM’s entitlement",
    Reason.PREFERRED: "preferred market maker’s entitlement",
    Reason.SMALL_ORDER: "5 contracts or fewer go to the PMM",
    Reason.CONTINGENT_LAST: "size condition, so after the others",
    Reason.LEGGING_LAST: "a legging order goes last",
    Reason.DIRECTED_LAST: "the Directed Market Maker goes last",
    Reason.GUARANTEE: "guarantee",
    Reason.AUTO_MATCH: "auto-match of the size at this price",
    Reason.CONTRA_TAKES_REST: "counter-side takes the rest",
    Reason.PIM_MIDPOINT: "ended the PIM, so first, at the midpoint",
    Reason.FACILITATION_CUSTOMER: "Priority Customer, improved to the facilitation price",
    Reason.SOLICITED_CROSS: "solicited order takes it all",
}
_GO_LAST: Final = (Reason.LEGGING_LAST, Reason.DIRECTED_LAST)


def working(share: Share, allocation: Allocated) -> str:
    """Why a share is what it is, which can depend on the allocation's other lines."""
    if share.whole:
        together = working(replace(share, qty=share.whole, whole=0), allocation)
        return f"{together}, and this party has {share.qty} of the {share.whole}"
    step = STEPS[share.reason]
    if share.reason is Reason.CONTINGENT_LAST and not share.qty:
        left = f"the {share.left} left" if share.left else "what was left"
        return f"its size condition needs more than {left}"
    if share.reason is Reason.GUARANTEE:
        return f"{step}: {_guarantee(share)}"
    if not share.left:
        return step if share.qty else "nothing was left at its turn"
    if share.reason in (Reason.PMM_ENTITLEMENT, Reason.PREFERRED):
        return _entitlement(share)
    if share.total:
        hidden = "hidden size: " if share.reason is Reason.HIDDEN_PRO_RATA else ""
        return hidden + _by_size(share, allocation)
    if share.reason is Reason.CUSTOMER_FIRST and allocation.reason is Reason.OPENING_TRADE:
        return "the best-priced first, and at each price Priority Customers by time"
    if share.reason is Reason.SOLICITED_CROSS:
        return f"{step}: better prices could not fill all {share.left}"
    if share.reason in _GO_LAST and share is allocation.shares[0]:
        return f"{step}: nobody is left ahead of it"
    return step


def holder(party: Party) -> str:
    """The name on an allocation line, with ★ for a Priority Customer and ◇ for a legging order."""
    if party.kind == "quote":
        return party.member
    mark = "◇ " if party.kind == "legging" else "★ " if party.capacity == "customer" else ""
    return f"{mark}{party.member} {party.order}"


def _by_size(share: Share, allocation: Allocated) -> str:
    """A pro-rata step's working. It has a sum only where there was something to divide."""
    if share.left > share.total:
        return f"in full: {_why_in_full(share, allocation)}"
    if share.size < share.total:
        return _pro_rata(share)
    if share is allocation.shares[0]:
        return f"all {share.left}, with nobody to share"
    return f"the remaining {share.left}"


def _why_in_full(share: Share, allocation: Allocated) -> str:
    if allocation.reason is Reason.OPENING_TRADE:
        return "an opening fills the best-priced first"
    if allocation.reason is Reason.BLOCK_PRICE:
        # Its lines all have one price. Each limit's own steps end with the last pro-rata line.
        onwards = dropwhile(lambda each: each is not share, allocation.shares)
        _, *later = dropwhile(lambda each: each.size < each.total, onwards)
        if any(each.reason is not Reason.LEGGING_LAST for each in later):
            return "a better limit, so first, at the block’s price"
    elif any((each.price - share.price) * allocation.side > 0 for each in allocation.shares):
        return "a better price, so first"
    if any(each.reason is Reason.DIRECTED_LAST for each in allocation.shares):
        return "ahead of the Directed Market Maker"
    return f"{share.left} were left at its turn"


def _pro_rata(share: Share) -> str:
    return pro_rata_sum(share.left, share.size, share.total, share.qty)


def pro_rata_sum(left: int, size: int, total: int, got: int) -> str:
    return f"{left} × {size} ÷ {total} {_rounded_up(Fraction(left * size, total), got)}"


def _entitlement(share: Share) -> str:
    if not share.base:
        return f"no others at the price, so all {share.left} left, up to its size"
    exact = Fraction(share.left * share.percent, 100)
    entitled = f"{share.percent}% of {share.left}"
    if ceil(Fraction(share.left * share.size, share.total)) > ceil(exact):
        return f"pro-rata beats {entitled}: {_pro_rata(share)}"
    return f"with {count(share.base, 'other')}, {entitled} {_rounded_up(exact, share.qty)}"


def _guarantee(share: Share) -> str:
    if not share.percent:
        return "none was asked for"
    exact = Fraction(share.base * share.percent, 100)
    text = f"{share.percent}% of {share.base} = {_decimal(exact)}"
    if share.qty > exact:
        return f"{text}, but at least 1"
    if share.qty < int(exact):
        return f"{text}, but only {share.qty} left"
    return text if share.qty == exact else f"{text}, down to {share.qty}"


def _rounded_up(exact: Fraction, got: int) -> str:
    text = f"= {_decimal(exact)}"
    if got < ceil(exact):
        return f"{text}, capped at its size"
    return text if got == exact else f"{text}, up to {got}"


def _decimal(exact: Fraction) -> str:
    """A number truncated to two places, so that 12.999 does not read as 13."""
    whole, part = divmod(int(exact * 100), 100)
    if (exact * 100).denominator > 1:
        return f"{whole}.{part:02d}…"
    return f"{whole}.{part:02d}".rstrip("0").rstrip(".")
