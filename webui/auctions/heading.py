"""The top line of a card, which stays the same when the card turns into its result."""

from typing import Final, NamedTuple

from exchange.model.prices import dollars
from exchange.model.terms import Broadcast, Side, side_name
from exchange.state.market import Market
from webui.base.formatting import BROADCAST_NAMES

_TERMS: Final = {"flash": "flash", "directed": "Directed Order", "complex": "complex order"}


class Heading(NamedTuple):
    kind: str
    term: str  # the glossary's word for it
    terms: str
    instrument: str
    is_series: bool


def heading(
    market: Market, kind: Broadcast, instrument: str, side: Side, qty: int, price: int | None
) -> Heading:
    """A card's heading. A hidden side or size is 0; a hidden or market price is None."""
    book = market.books.get(instrument)
    words = [
        side_name(side).capitalize() if side else "Buy or sell",
        f"{qty:,}" if qty else "",
        book.name if book else instrument,
        f"at {dollars(price)}" if price is not None else "" if book else "at the market",
    ]
    name, terms = BROADCAST_NAMES[kind], " ".join(filter(None, words))
    return Heading(name, _TERMS.get(kind, name), terms, instrument, book is not None)
