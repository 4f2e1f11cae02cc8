"""Whether an auction may start, and what ends a PIM early."""

from typing import Final

from exchange.model.commands import StartAuction
from exchange.model.prices import reaches
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import BUY, SELL, Mechanism
from exchange.state.auctions import Auction
from exchange.state.book import Book
from exchange.state.members import Member
from exchange.state.orders import Order

ENTRY_RULES: Final[dict[Mechanism, str]] = {
    "pim": "723(b)",
    "block": "716(c)",
    "facilitate": "716(d)",
    "solicit": "716(e)",
}
LEAST_SIZE: Final[dict[Mechanism, int]] = {"pim": 1, "block": 50, "facilitate": 50, "solicit": 500}
PIM_SMALL_ORDER_UNDER: Final = 50


def period(book: Book, mechanism: Mechanism) -> int:
    values = book.values
    return {
        "pim": values.pim_period,
        "block": values.block_period,
        "facilitate": values.facilitation_period,
        "solicit": values.solicit_period,
    }[mechanism]


def check_auction(book: Book, member: Member, command: StartAuction) -> Why | None:
    """Every check but the PIM's price tests."""
    mechanism = command.mechanism
    if command.price <= 0:
        return why(Reason.OFF_INCREMENT, price=command.price, increment=1)
    if command.match and mechanism not in ("pim", "facilitate"):
        return why(Reason.FLAGS_CLASH, one="match", other=mechanism)
    if command.hide and mechanism != "block":
        return why(Reason.FLAGS_CLASH, one="hide", other=mechanism)
    if command.directed_order and mechanism != "pim":
        return why(Reason.FLAGS_CLASH, one="from", other=mechanism)

    bid, offer = book.sides[BUY].nbbo_price(), book.sides[SELL].nbbo_price()
    inside = reaches(SELL, bid, command.price) and reaches(BUY, offer, command.price)
    if member.role != "eam" and not command.directed_order:
        refusal = why(Reason.AUCTION_NOT_EAM)
    elif book.state != "open":
        refusal = why(Reason.AUCTION_NOT_OPEN, state=book.state)
    elif book.auction:
        refusal = why(Reason.AUCTION_RUNNING, running=book.auction.kind)
    elif command.qty < LEAST_SIZE[mechanism]:
        refusal = why(Reason.AUCTION_TOO_SMALL, qty=command.qty, least=LEAST_SIZE[mechanism])
    elif mechanism in ("facilitate", "solicit") and not inside:
        refusal = why(Reason.AUCTION_OUTSIDE_NBBO, price=command.price, bid=bid, offer=offer)
    else:
        return None
    refusal.figures["mechanism"] = mechanism
    return refusal.citing(ENTRY_RULES[mechanism])


def check_pim_price(book: Book, command: StartAuction, *, small_order_test: bool) -> Why | None:
    side, price = command.side, command.price
    same, contra = book.sides[side].nbbo_price(), book.sides[-side].nbbo_price()
    here = book.sides[side].bbo_price()
    small = (
        small_order_test
        and command.qty < PIM_SMALL_ORDER_UNDER
        and same is not None
        and contra == same + side
    )
    if not reaches(side, contra, price + side if small else price):
        test = "contra"
    elif here is not None and side * price <= side * here:
        test = "book"
    elif not reaches(-side, same, price):
        test = "same"
    else:
        return None
    return why(
        Reason.PIM_SMALL_ORDER if small else Reason.PIM_PRICE,
        test=test,
        side=side,
        qty=command.qty,
        price=price,
        nbbo_contra=contra,
        nbbo_same=same,
        bbo_same=here,
    )


def ends_pim(auction: Auction, arrival: Order) -> Why | None:
    side = arrival.side
    best = arrival.book.sides[-side].nbbo_price()
    marketable = best is not None and reaches(side, arrival.price, best)
    if side != auction.order.side:
        return why(Reason.PIM_CONTRA_ARRIVED, arrival=arrival.id) if marketable else None
    if marketable or reaches(side, arrival.price, auction.price + side):
        return why(Reason.PIM_SAME_SIDE_ARRIVED, arrival=arrival.id)
    return None


def pim_midpoint(agency: Order, best_offer: int) -> int | None:
    """Where a contra order that ended the PIM trades, rounded in the agency order's favour."""
    side = agency.side
    same = agency.book.sides[side].nbbo_price()
    if same is None or side * same > side * best_offer:
        return None
    return side * (side * (same + best_offer) // 2)
