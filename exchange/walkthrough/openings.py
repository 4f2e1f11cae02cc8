"""The picture of an opening: how many would buy and sell at each price."""

from typing import Final

from exchange.explain.facts import facts_of
from exchange.model import events as e
from exchange.model.prices import reaches
from exchange.model.reasons import Reason
from exchange.model.terms import BUY, SELL, Side
from exchange.rules.opening.price import Bounds
from exchange.state.book import Book
from exchange.walkthrough.pictures import Cross, CrossRow
from exchange.walkthrough.steps import Sight

_MOST_ROWS: Final = 7
_DRAWN: Final = (
    *(Reason.IMBALANCE, Reason.OPENS_AT_ONCE, Reason.OPENS_IN_RANGE, Reason.OPENING_FORCED),
    Reason.OPENING_PRICE,
)


def cross_at(book: Book, seen: e.Event, sight: Sight) -> Cross | None:
    """For a step of an opening that names a price or a range, as the viewer may see that step."""
    if seen.reason not in _DRAWN:
        return None
    facts = facts_of(seen, "")
    price, potential, low, high = (
        value if isinstance(value := facts.get(name), int) else None
        for name in ("price", "potential", "low", "high")
    )
    # An opening price's own `low` and `high` are those that tied.
    allowed = Bounds() if seen.reason is Reason.OPENING_PRICE else Bounds(low, high)
    notes = {allowed.low: "range starts", allowed.high: "range ends", potential: "potential"}
    notes[price] = "published" if isinstance(seen, e.Imbalance) else "opens here"
    marked = [each for each in notes if each is not None]
    limits = {*book.sides[BUY].levels, *book.sides[SELL].levels}.difference(marked)
    nearest = sorted(limits, key=lambda each: (min(abs(each - x) for x in marked), each))
    rows = tuple(
        CrossRow(
            each,
            _willing(book, BUY, each, sight),
            _willing(book, SELL, each, sight),
            note=notes.get(each, "" if allowed.holds(each) else "out of range"),
            allowed=allowed.holds(each),
        )
        for each in sorted([*marked, *nearest][:_MOST_ROWS], reverse=True)
    )
    note = "" if sight.xray else "This is displayed size and your own. Hidden size takes part too."
    return Cross(f"Who would trade {book.name} at each price", rows, price, note)


def _willing(book: Book, side: Side, price: int, sight: Sight) -> int:
    total = 0
    for order in book.sides[side].resting():
        if not order.minimum and reaches(side, order.book_price, price):
            shown = 0 if order.book_price is None else order.shown
            total += order.open if sight.knows(order.member) else shown
    return total
