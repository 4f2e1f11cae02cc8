"""An allocation as one step's words and table."""

from collections.abc import Iterator
from typing import Final

from msgspec.structs import replace

from exchange.explain import holder, working
from exchange.explain.shares import STEPS
from exchange.model import events as e
from exchange.walkthrough.books import Frozen
from exchange.walkthrough.steps import ShareLine
from exchange.walkthrough.takes import find

_MOST_LINES: Final = 12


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
        arithmetic = working(share).removeprefix(step).removeprefix("hidden size").lstrip(": ")
        who = (
            f"{holder(share.party)} in {leg}" if leg else holder(share.party),
            find(book, share.party, -seen.side, share.price, share.size).style,
            share.size,
        )
        price = share.price if several else None
        lines.append(ShareLine(*who, step, arithmetic, share.qty, share.rule, price, subject))
    if rest:
        size, got = sum(share.size for share in rest), sum(share.qty for share in rest)
        lines.append(ShareLine(f"{len(rest)} more", "others", size, "in their turn", "", got, ""))
    return tuple(lines)


def sum_of(lines: tuple[ShareLine, ...], qty: int) -> str:
    """The shares added up, if the viewer may see them all and there are several."""
    got = [line.got for line in lines if line.got]
    if len(got) < 2 or sum(got) != qty:
        return ""
    return f"{' + '.join(f'{each:,}' for each in got)} = {qty:,}"
