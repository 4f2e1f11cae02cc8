"""Breaches that are recorded, and never block a trade or a quote."""

from typing import Final

from exchange.model.clock import SECOND
from exchange.model.events import Party
from exchange.model.prices import Lot
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import Side
from exchange.state.book import Book
from exchange.state.market import Market
from exchange.state.orders import AnyOrder, Order

AGENCY_EXPOSURE: Final = SECOND
_AGENCY: Final = ("customer", "professional")


def own_agency_order(market: Market, firm: Party, agency: AnyOrder) -> Why | None:
    """Rule 717(d): trading as principal with one's own customer before the market has seen it."""
    if firm.member != agency.member or firm.capacity != "firm" or agency.capacity not in _AGENCY:
        return None
    rested = market.now - agency.rested_at
    if agency.place != "book" or rested >= AGENCY_EXPOSURE:
        return None
    contingent = isinstance(agency, Order) and agency.minimum
    reason = Reason.OWN_AGENCY_CONTINGENT if contingent else Reason.OWN_AGENCY_ORDER
    # Supplementary Material .04 only says when such an order counts as exposed under (d).
    return why(reason, agency_order=agency.id, rested=rested).citing("717(d)")


def early_directed_trade(market: Market, taker: Party, maker: Order) -> Why | None:
    if market.now < maker.shielded_until and taker.member == maker.flags.directed:
        return why(Reason.DIRECTED_TRADED_EARLY, directed_order=maker.id)
    return None


def taken_by_directed(market: Market, directed: Order, maker: Order) -> Why | None:
    """The same bar when the resting Directed Order is the taker, of interest sent after it."""
    if maker.sequence > directed.sequence:
        return early_directed_trade(market, maker.party, directed)
    return None


def wide_quote(market: Market, book: Book, bid: Lot | None, offer: Lot | None) -> Why | None:
    widest = book.values.quote_width
    if not (bid and offer) or offer.price - bid.price <= widest:
        return None
    if book.state != "open" or market.is_long_term(book):
        return None
    return why(Reason.QUOTE_TOO_WIDE, bid=bid.price, offer=offer.price, widest=widest)


def faded_quote(book: Book, member: str, side: Side, lot: Lot | None) -> Why | None:
    """Rule 811(c)(3)(i): backing away from the NBBO while holding a Directed Order."""
    old = book.sides[side].quotes.get(member)
    if old is None or old.price is None or old.price != book.sides[side].nbbo_price():
        return None
    if lot and side * lot.price >= side * old.price and lot.qty >= old.open:
        return None
    for order in book.directed:
        if order.flags.directed == member and order.side != side:
            return why(
                Reason.DIRECTED_QUOTE_WORSENED,
                directed_order=order.id,
                was_qty=old.open,
                was_price=old.price,
            )
    return None
