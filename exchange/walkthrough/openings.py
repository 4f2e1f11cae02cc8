"""The picture of an opening: how many would buy and sell at each price."""

from typing import Final

from exchange.explain.facts import facts_of
from exchange.explain.interest import interest_rows
from exchange.model import events as e
from exchange.model.reasons import Reason
from exchange.rules.opening.price import Bounds, standing_interest
from exchange.state.book import Book
from exchange.walkthrough.pictures import Cross
from exchange.walkthrough.steps import Sight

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
    marks = {each: note for each, note in notes.items() if each is not None}
    rows = interest_rows(standing_interest(book), sight.knows, price, marks, allowed)
    note = "" if sight.xray else "This is displayed size and your own. Hidden size takes part too."
    return Cross(f"Who would trade {book.name} at each price", rows, note)
