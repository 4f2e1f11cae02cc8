"""What auctions and exposures have in common: the broadcast, its timer and its responses."""

from exchange.flows import legging_upkeep
from exchange.flows.ledger import Ledger
from exchange.model.events import BroadcastEnded, BroadcastStarted
from exchange.model.reasons import BROADCAST_RULES, Reason, Why, why
from exchange.rules import reach
from exchange.state.auctions import Auction, ComplexAuction
from exchange.state.orders import Order


def start(ledger: Ledger, auction: Auction | ComplexAuction, cause: Why) -> None:
    market, order = ledger.market, auction.order
    order.place = "broadcast"
    market.broadcasts[order.id] = auction
    auction.timer = market.timers.start(auction.ends_at, auction)
    hide: tuple[str, ...] = ()
    if isinstance(auction, ComplexAuction):
        strategies = [auction.order.strategy.book]
        strategies[0].auctions.append(auction)
    else:
        book = auction.order.book
        strategies = sorted(book.strategies, key=lambda each: each.number)
        if auction.kind in ("flash", "directed"):
            book.exposures.append(auction)
        else:
            book.auctions.append(auction)
        hide = auction.hide
    head = (market.now, cause.reason, order.instrument, order.member, order.id)
    ledger.events.append(
        BroadcastStarted(
            *head,
            cause.figures,
            cause.cites,
            auction.kind,
            auction.side,
            auction.qty,
            auction.price,
            auction.ends_at,
            hide,
        )
    )
    legging_upkeep.yield_to_auction(ledger, strategies, order.instrument)


def stop(ledger: Ledger, auction: Auction | ComplexAuction, cause: Why) -> None:
    """Ends the broadcast, and leaves the order and the responses in the flow's hands."""
    market, order = ledger.market, auction.order
    order.place = "working"
    del market.broadcasts[order.id]
    market.timers.stop(auction.timer)
    if isinstance(auction, ComplexAuction):
        auction.order.strategy.book.auctions.remove(auction)
        ledger.disturbed[auction.order.strategy.book] = None
    else:
        book = auction.order.book
        (book.auctions if auction in book.auctions else book.exposures).remove(auction)
        ledger.disturb(book)
    head = (market.now, cause.reason, order.instrument, order.member, order.id)
    ledger.events.append(BroadcastEnded(*head, cause.figures, cause.cites, auction.kind))


def under_its_rule(auction: Auction | ComplexAuction, cause: Why) -> Why:
    return cause.citing(BROADCAST_RULES[auction.kind])


def priced_responses(ledger: Ledger, auction: Auction) -> dict[Order, int]:
    prices = {
        response: reach.counts_as(auction.order, response.price)
        for response in auction.responses
        if response.open and response.price is not None
    }
    for response, price in prices.items():
        if price != response.price:
            moved = why(Reason.RESPONSE_AT_NBBO, price=response.price, counts_as=price)
            ledger.note_order(response, under_its_rule(auction, moved))
    return prices


def dismiss(ledger: Ledger, auction: Auction | ComplexAuction, cause: Why | None = None) -> None:
    """Cancels what is left of the counter-side and the responses."""
    if auction.contra:
        ledger.cancel(auction.contra, cause or under_its_rule(auction, why(Reason.CONTRA_UNUSED)))
    for response in auction.responses:
        ledger.cancel(response, cause or under_its_rule(auction, why(Reason.RESPONSE_UNUSED)))


def abandon(ledger: Ledger, auction: Auction | ComplexAuction, cause: Why) -> None:
    """Ends it with no execution, and cancels everything in it."""
    stop(ledger, auction, cause)
    ledger.cancel(auction.order, cause)
    dismiss(ledger, auction, cause)
