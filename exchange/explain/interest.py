"""How many would buy, sell and trade at each price of an opening, as far as a viewer may know."""

from collections.abc import Callable, Mapping, Sequence
from typing import Final

from msgspec import Struct

from exchange.model.events import Interest
from exchange.model.prices import dollars, reaches
from exchange.model.terms import BUY, SELL, Side
from exchange.rules.opening.price import Bounds

_MOST_ROWS: Final = 7


class InterestRow(Struct, frozen=True):
    price: int
    buyers: int
    sellers: int
    paired: int
    chosen: bool
    outside: bool  # the series may not open at this price
    mark: str

    @property
    def label(self) -> str:
        return dollars(self.price)


def interest_rows(
    interest: Sequence[Interest],
    knows: Callable[[str], bool],
    chosen: int | None,
    marks: Mapping[int, str],
    allowed: Bounds,
) -> tuple[InterestRow, ...]:
    """Every marked price, and the limit prices nearest the chosen one, the highest first.

    Of a member whom the viewer does not know all about, only displayed size counts.
    """
    sizes = [(each, each.qty if knows(each.member) else each.shown) for each in interest]
    limits = sorted({each.price for each, size in sizes if size and each.price is not None})
    if not limits and not marks:
        return ()

    def at(price: int, side: Side) -> int:
        return sum(size for x, size in sizes if x.side == side and reaches(side, x.price, price))

    centre = chosen or min(limits or marks, key=lambda price: abs(at(price, BUY) - at(price, SELL)))
    nearest = sorted(set(limits) - set(marks), key=lambda price: abs(price - centre))
    rows = []
    for price in sorted([*marks, *nearest[: _MOST_ROWS - len(marks)]], reverse=True):
        buyers, sellers = at(price, BUY), at(price, SELL)
        standing = (price == chosen, not allowed.holds(price), marks.get(price, ""))
        rows.append(InterestRow(price, buyers, sellers, min(buyers, sellers), *standing))
    return tuple(rows)
