"""Whether an auction may start, and what ends a PIM early."""

from typing import Final

from exchange.model.commands import StartAuction
from exchange.model.prices import reaches
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import BUY, GUARANTEE_PERCENT, SELL, Mechanism
from exchange.state.auctions import Auction
from exchange.state.book import Book
from exchange.state.complex_book import Strategy
from exchange.state.market import Market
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


def check_series(market: Market, book: Book, command: StartAuction) -> Why | None:
    """Every check on a series but the PIM's price tests."""
    mechanism = command.mechanism
    if command.price <= 0:
        return why(Reason.OFF_INCREMENT, price=command.price, increment=1)
    if refusal := _check_flags(command) or _check_initiator(market, command):
        return refusal

    bid, offer = book.sides[BUY].nbbo_price(), book.sides[SELL].nbbo_price()
    inside = reaches(SELL, bid, command.price) and reaches(BUY, offer, command.price)
    if book.state != "open":
        return _refusal(command, Reason.AUCTION_NOT_OPEN, state=book.state)
    if mechanism == "pim" and book.pim:
        return _refusal(command, Reason.AUCTION_RUNNING, where=book.name)
    if command.qty < LEAST_SIZE[mechanism]:
        return _refusal(
            command, Reason.AUCTION_TOO_SMALL, qty=command.qty, least=LEAST_SIZE[mechanism]
        )
    if mechanism in ("facilitate", "solicit") and not inside:
        prices = {"price": command.price, "bid": bid, "offer": offer}
        return _refusal(command, Reason.AUCTION_OUTSIDE_NBBO, **prices)
    return _check_counter_side(market, command)


def check_strategy(market: Market, strategy: Strategy, command: StartAuction) -> Why | None:
    """Every check on a strategy but those of its price."""
    if command.mechanism == "block":
        return why(Reason.FLAGS_CLASH, one="block", other="a strategy")
    if refusal := _check_flags(command) or _check_initiator(market, command):
        return refusal
    book, least = strategy.book, LEAST_SIZE[command.mechanism]
    for name in book.series:
        if (state := market.books[name].state) != "open":
            return _refusal(command, Reason.AUCTION_LEG_NOT_OPEN, leg=name, state=state)
    if command.mechanism == "pim" and book.pim:
        return _refusal(command, Reason.AUCTION_RUNNING, where=strategy.name)
    ratio = min(abs(leg.ratio) for leg in book.legs if leg.name in book.series)
    if (contracts := command.qty * ratio) < least:
        sizes = {"qty": command.qty, "ratio": ratio, "contracts": contracts, "least": least}
        return _refusal(command, Reason.AUCTION_LEG_TOO_SMALL, **sizes)
    return _check_counter_side(market, command)


def _refusal(command: StartAuction, reason: Reason, **figures: int | str | None) -> Why:
    return Why(reason, figures | {"mechanism": command.mechanism}, ENTRY_RULES[command.mechanism])


def _check_flags(command: StartAuction) -> Why | None:
    given: dict[str, tuple[object, tuple[Mechanism, ...]]] = {
        "match": (command.match, ("pim", "facilitate")),
        "hide": (command.hide, ("block",)),
        "from": (command.directed_order, ("pim",)),
        "share": (command.share is not None, ("pim", "facilitate")),
        "contra": (command.contra, ("pim", "facilitate", "solicit")),
    }
    for flag, (value, mechanisms) in given.items():
        if value and command.mechanism not in mechanisms:
            return why(Reason.FLAGS_CLASH, one=flag, other=command.mechanism)
    return None


def _check_initiator(market: Market, command: StartAuction) -> Why | None:
    anyone = command.mechanism == "block" or command.directed_order
    if anyone or market.members[command.member].role == "eam":
        return None
    return _refusal(command, Reason.AUCTION_NOT_EAM)


def _check_counter_side(market: Market, command: StartAuction) -> Why | None:
    if command.share is not None and not 0 <= command.share <= GUARANTEE_PERCENT:
        share = command.share
        return _refusal(command, Reason.SHARE_OUT_OF_RANGE, share=share, most=GUARANTEE_PERCENT)
    total = sum(party.qty or command.qty for party in command.contra)
    if command.contra and total != command.qty:
        return _refusal(command, Reason.CONTRA_SIZES, total=total, qty=command.qty)
    for party in command.contra:
        if market.members[party.member].role != "eam" and command.mechanism != "pim":
            return _refusal(command, Reason.CONTRA_MARKET_MAKER, party=party.member)
    return None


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
