"""The picture of an opening: how many would buy, sell and trade at each price."""

from collections.abc import Mapping, Sequence
from typing import Final, NamedTuple

from exchange.model.events import Interest
from exchange.model.prices import dollars, reaches
from exchange.model.terms import BUY, SELL, Side
from exchange.rules.opening.price import Bounds
from webui.runtime.scene import Viewer

_MOST_ROWS: Final = 7


class InterestRow(NamedTuple):
    price: str
    buyers: int
    sellers: int
    paired: int
    chosen: bool
    outside: bool  # the series may not open at this price
    mark: str


class Picture(NamedTuple):
    """The context of `auctions/interest.html`."""

    rows: tuple[InterestRow, ...]  # highest price first
    longest: int
    displayed_only: bool


def picture(
    viewer: Viewer,
    interest: Sequence[Interest],
    chosen: int | None,
    marks: Mapping[int, str],
    allowed: Bounds,
) -> Picture | None:
    """Every marked price has a row. The other rows are the limit prices nearest the chosen one."""
    sizes = [(each, _known_size(viewer, each)) for each in interest]
    limits = sorted({each.price for each, size in sizes if size and each.price is not None})
    if not limits and not marks:
        return None

    def at(price: int, side: Side) -> int:
        return sum(size for x, size in sizes if x.side == side and reaches(side, x.price, price))

    centre = chosen or min(limits or marks, key=lambda price: abs(at(price, BUY) - at(price, SELL)))
    nearest = sorted(set(limits) - set(marks), key=lambda price: abs(price - centre))
    rows = []
    for price in sorted([*marks, *nearest[: _MOST_ROWS - len(marks)]], reverse=True):
        buyers, sellers = at(price, BUY), at(price, SELL)
        rows.append(
            InterestRow(
                dollars(price),
                buyers,
                sellers,
                min(buyers, sellers),
                price == chosen,
                not allowed.holds(price),
                marks.get(price, ""),
            )
        )
    longest = max(max(row.buyers, row.sellers) for row in rows)
    return Picture(tuple(rows), max(longest, 1), not viewer.xray)


def _known_size(viewer: Viewer, interest: Interest) -> int:
    return interest.qty if viewer.xray or viewer.owns(interest.member) else interest.shown
