"""The top line of a card, which stays the same when the card turns into its result."""

from typing import Final, NamedTuple

from exchange.model.prices import dollars
from exchange.model.terms import Broadcast, Side, side_name
from exchange.state.market import Market
from webui.base.formatting import BROADCAST_NAMES, price_text

_TERMS: Final = {"flash": "flash", "directed": "Directed Order", "complex": "complex order"}
# These are broadcast at the NBBO, and may go on to trade beyond it.
_SHOWN_AT: Final = {"flash": "flashed at", "directed": "broadcast at"}


class Heading(NamedTuple):
    kind: str
    term: str  # the glossary's word for it
    terms: str
    instrument: str
    is_series: bool


def heading(
    market: Market,
    kind: Broadcast,
    instrument: str,
    side: Side,
    qty: int,
    price: int | None,
    limit: int | None,
) -> Heading:
    """A card's heading. A hidden side or size is 0; a hidden or market price or limit is None."""
    book = market.books.get(instrument)
    words = [
        side_name(side).capitalize() if side else "Buy or sell",
        f"{qty:,}" if qty else "",
        book.name if book else instrument,
    ]
    name, terms = BROADCAST_NAMES[kind], " ".join(filter(None, words))
    if price is None:
        terms += "" if book else " at the market"
    elif kind in _SHOWN_AT:
        terms += "" if limit in (None, price) else f", limit {price_text(limit)}"
        terms += f", {_SHOWN_AT[kind]} {dollars(price)}"
    else:
        terms += f" at {dollars(price)}"
    return Heading(name, _TERMS.get(kind, name), terms, instrument, book is not None)
