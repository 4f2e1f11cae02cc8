"""Responses to auctions and exposures, and changes to them and to a counter-side."""

from exchange.flows.ledger import Ledger
from exchange.model.commands import Respond
from exchange.model.prices import reaches
from exchange.model.reasons import BROADCAST_RULES, Reason, Why, why
from exchange.rules import entry
from exchange.state.auctions import Auction, ComplexAuction
from exchange.state.orders import AnyOrder, ComplexOrder, Order


def respond(ledger: Ledger, command: Respond) -> None:
    market = ledger.market
    member, auction = market.members[command.member], market.broadcasts.get(command.target)
    if auction is None:
        ledger.reject(why(Reason.NOTHING_TO_ANSWER, id=command.target), "", member.name, command.id)
        return
    qty, price = command.qty, command.price
    if refusal := entry.check_id(market, command.id) or check(auction, qty, price):
        ledger.reject(refusal, auction.order.instrument, member.name, command.id)
        return

    who = (command.id, member.name, entry.capacity_of(member, command.capacity))
    side, sequence = -auction.order.side, ledger.next_sequence()
    response: AnyOrder
    if isinstance(auction, Auction):
        response = Order(*who, "response", auction.order.book, side, price, qty, qty, sequence)
        response.shown = qty
        auction.responses[response] = None
    else:
        strategy = auction.order.strategy
        price *= strategy.sign
        response = ComplexOrder(*who, "response", strategy, side, price, qty, sequence)
        auction.responses[response] = None
    response.place, response.target = "broadcast", command.target
    ledger.accept(response, command.target)


def check(auction: Auction | ComplexAuction, qty: int, price: int) -> Why | None:
    rule = "723(c)" if auction.kind == "pim" else BROADCAST_RULES[auction.kind]
    if qty > auction.qty:
        # The refusal must not give away a size that the broadcast hid.
        hidden = isinstance(auction, Auction) and "size" in auction.hide
        most = None if hidden else auction.qty
        return why(Reason.RESPONSE_TOO_LARGE, qty=qty, most=most).citing(rule)
    if isinstance(auction, Auction):
        if auction.kind in ("flash", "directed"):
            refusal = entry.check_increment(auction.order.book, price)
            return refusal and refusal.citing(rule)
        if price <= 0:
            return why(Reason.OFF_INCREMENT, price=price, increment=1)
    if auction.kind == "pim" and not reaches(auction.side, auction.price, price):
        return why(Reason.PIM_RESPONSE_PRICE, price=price, crossing=auction.price)
    return None


def check_change(
    auction: Auction | ComplexAuction, order: AnyOrder, qty: int, price: int
) -> Why | None:
    """In a PIM the counter-side's price, and a response's price or size, can only be improved."""
    if auction.kind == "pim" and order.own_price is not None:
        improvement = order.own_side * (price - order.own_price)
        if order.kind == "contra" and (improvement <= 0 or qty != order.open):
            return why(Reason.PIM_FIXED)
        if improvement < 0 or qty < order.open:
            return why(Reason.PIM_RESPONSE_FIXED)
    elif order.kind == "contra":
        return why(Reason.NOT_CHANGEABLE, status="exposed")
    return check(auction, qty, price)
