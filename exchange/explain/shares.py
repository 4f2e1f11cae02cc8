"""The working of each line in an allocation table."""

from fractions import Fraction
from math import ceil
from typing import Final

from msgspec.structs import replace

from exchange.explain.wording import count
from exchange.model.events import Party, Share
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
    Reason.LEGGING_LAST: "legging order, so last",
    Reason.DIRECTED_LAST: "Directed Market Maker, so last",
    Reason.GUARANTEE: "guarantee",
    Reason.AUTO_MATCH: "auto-match of the size at this price",
    Reason.CONTRA_TAKES_REST: "counter-side takes the rest",
    Reason.PIM_MIDPOINT: "ended the PIM, so first, at the midpoint",
    Reason.FACILITATION_CUSTOMER: "Priority Customer, improved to the facilitation price",
    Reason.SOLICITED_CROSS: "solicited order takes it all",
}


def working(share: Share) -> str:
    if share.whole:
        together = working(replace(share, qty=share.whole, whole=0))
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
        if share.left > share.total:
            return f"{hidden}in full: {share.left} to share, and only {share.total} waiting"
        return hidden + _pro_rata(share)
    return step


def holder(party: Party) -> str:
    """The name on an allocation line, with ★ for a Priority Customer and ◇ for a legging order."""
    if party.kind == "quote":
        return party.member
    mark = "◇ " if party.kind == "legging" else "★ " if party.capacity == "customer" else ""
    return f"{mark}{party.member} {party.order}"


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
