"""The picture of an opening: how many would buy, sell and trade at each price."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from exchange.explain.interest import InterestRow, interest_rows
from exchange.model.events import Interest
from exchange.rules.opening.price import Bounds
from webui.runtime.scene import Viewer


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
    traded: int = 0,
) -> Picture | None:
    def knows(member: str) -> bool:
        return viewer.xray or viewer.owns(member)

    if not (rows := interest_rows(interest, knows, chosen, marks, allowed)):
        return None
    if traded:  # the volume is public, and may be more than a member saw
        rows = tuple(replace(row, paired=traded) if row.chosen else row for row in rows)
    longest = max(max(row.buyers, row.sellers) for row in rows)
    return Picture(rows, max(longest, 1), not viewer.xray)
