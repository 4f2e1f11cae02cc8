"""Old Supplementary Material .03 to Rule 803: who stands in for an absent PMM."""

from math import inf

from exchange.model.terms import BUY, SELL
from exchange.state.book import Book
from exchange.state.market import Market


def backup_pmm(market: Market, book: Book) -> str | None:
    bids, offers = book.sides[BUY].quotes, book.sides[SELL].quotes
    quoting = bids | offers
    if book.option_class.pmm in quoting:
        return None
    volunteers = [name for name in quoting if market.members[name].backup]
    if book.backup_pmm in volunteers:
        return book.backup_pmm

    def rank(name: str) -> tuple[float, ...]:
        bid, offer = bids.get(name), offers.get(name)
        return (
            (offer and offer.price) or inf,
            -((bid and bid.price) or 0),
            -(offer.open if offer else 0),
            -(bid.open if bid else 0),
            quoting[name].sequence,
        )

    return min(volunteers, key=rank, default=None)
