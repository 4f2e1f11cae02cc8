"""The top line of a card, which stays the same when the card turns into its result."""

from typing import Final, NamedTuple

from exchange.model.prices import dollars
from exchange.model.terms import Broadcast, Side, side_name
from exchange.state.market import Market
from webui.floor.drawing import series_title

NAMES: Final[dict[Broadcast, str]] = {
    "pim": "PIM",
    "block": "Block",
    "facilitate": "Facilitation",
    "solicit": "Solicitation",
    "flash": "Flash",
    "directed": "Directed",
    "complex": "Complex",
}


class Heading(NamedTuple):
    kind: str
    terms: str
    instrument: str
    is_series: bool


def heading(
    market: Market, kind: Broadcast, instrument: str, side: Side, qty: int, price: int | None
) -> Heading:
    """A hidden side or size is 0. No price is a hidden one, or a complex market order."""
    book = market.books.get(instrument)
    words = [
        side_name(side).capitalize() if side else "Buy or sell",
        f"{qty:,}" if qty else "",
        series_title(book) if book else instrument,
        f"at {dollars(price)}" if price is not None else "" if book else "at the market",
    ]
    return Heading(NAMES[kind], " ".join(filter(None, words)), instrument, book is not None)
