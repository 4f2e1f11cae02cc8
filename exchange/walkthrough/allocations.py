"""An allocation as one step's words and table."""

from collections.abc import Iterator
from typing import Final

from msgspec.structs import replace

from exchange.explain import holder, working
from exchange.explain.shares import STEPS
from exchange.model import events as e
from exchange.model.prices import dollars
from exchange.model.reasons import Reason
from exchange.walkthrough.books import Frozen, Interest
from exchange.walkthrough.steps import ShareLine
from exchange.walkthrough.takes import find

_MOST_LINES: Final = 12
_AT_ONE_PRICE: Final = (Reason.BLOCK_PRICE, Reason.OPENING_TRADE)


def by_price(event: e.Allocated) -> Iterator[e.Allocated]:
    """An auction's allocation, one price at a time and the best first."""
    prices = sorted({share.price for share in event.shares if share.qty})[:: event.side]
    for price in prices:
        shares = tuple(share for share in event.shares if share.price == price)
        yield replace(event, qty=sum(share.qty for share in shares), shares=shares)


def share_lines(
    seen: e.Allocated, keys: frozenset[str], book: Frozen, leg: str = ""
) -> tuple[ShareLine, ...]:
    several = len({share.price for share in seen.shares}) > 1
    lines, rest = [], []
    for position, share in enumerate(seen.shares):
        subject = share.party.order in keys
        if position >= _MOST_LINES - 1 and len(seen.shares) > _MOST_LINES and not subject:
            rest.append(share)
            continue
        step = STEPS[share.reason]
        worked = working(share, seen)
        arithmetic = worked.removeprefix(step).removeprefix("hidden size").lstrip(": ")
        interest = find(book, share.party, -seen.side, share.price, share.size)
        if seen.reason in _AT_ONE_PRICE and _is_better(interest, share.price, book):
            own = "at the market" if interest.price is None else dollars(interest.price)
            in_full = share.qty == share.size
            step, arithmetic = f"better priced ({own}), so first", "" if in_full else worked
        who = (
            f"{holder(share.party)} in {leg}" if leg else holder(share.party),
            interest.style,
            share.size,
        )
        price = share.price if several else None
        lines.append(ShareLine(*who, step, arithmetic, share.qty, share.rule, price, subject))
    if rest:
        size, got = sum(share.size for share in rest), sum(share.qty for share in rest)
        lines.append(ShareLine(f"{len(rest)} more", "others", size, "in their turn", "", got, ""))
    return tuple(lines)


def _is_better(interest: Interest, price: int, book: Frozen) -> bool:
    side = interest.side
    if interest.note == "response":
        # It counts as priced no better than the other side of the NBBO.
        shown = (x.price for x in book.interests if x.side == -side and x.shown and x.price)
        if any((each - price) * side <= 0 for each in shown):
            return False
    return interest.price is None or (interest.price - price) * side > 0


def sum_of(lines: tuple[ShareLine, ...], qty: int) -> str:
    """The shares added up, if the viewer may see them all and there are several."""
    got = [line.got for line in lines if line.got]
    if len(got) < 2 or sum(got) != qty:
        return ""
    return f"{' + '.join(f'{each:,}' for each in got)} = {qty:,}"
