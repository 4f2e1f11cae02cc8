"""Old Rule 811: an order held by a Directed Market Maker, and its release."""

from typing import Final

from exchange.flows import arrival, broadcasts, matching, trades, working
from exchange.flows.ledger import Ledger
from exchange.model.clock import SECOND
from exchange.model.commands import AcceptDirected
from exchange.model.events import Party, Traded
from exchange.model.prices import Lot, reaches, tighter
from exchange.model.reasons import Reason, Why, why
from exchange.rules import entry, reach
from exchange.state.auctions import Auction
from exchange.state.orders import Order

HOLD: Final = SECOND
BROADCAST: Final = SECOND


def elect(ledger: Ledger, command: AcceptDirected) -> None:
    member = ledger.market.members[command.member]
    if "directed" not in ledger.market.before:
        ledger.reject(why(Reason.DIRECTED_ENDED), member=member.name)
    elif member.role == "eam":
        ledger.reject(why(Reason.NOT_A_MARKET_MAKER), member=member.name)
    else:
        member.accepts_directed = command.on
        ledger.note(why(Reason.DIRECTED_ELECTION, on=int(command.on)), member=member.name)


def hold(ledger: Ledger, order: Order) -> None:
    market, maker = ledger.market, order.flags.directed
    order.place = "directed"
    order.book.directed[order] = None
    order.timer = market.timers.start(market.now + HOLD, order)
    ledger.note_order(order, why(Reason.DIRECTED_HELD, market_maker=maker, until=order.timer.due))
    quote = _quote_at_nbbo(order)
    if quote and order.book.state == "open" and reaches(order.side, order.price, quote.price):
        order.guarantee = quote
        guarantee = why(Reason.DIRECTED_GUARANTEE, market_maker=maker, **quote._asdict())
        ledger.note_order(order, guarantee)


def release(ledger: Ledger, order: Order, reason: Reason) -> None:
    book, side = order.book, order.side
    ledger.lift(order)
    ledger.note_order(order, why(reason, market_maker=order.flags.directed))
    if book.state != "open" or order.minimum or order.flags.alo:
        arrival.arrive(ledger, order)
        return
    arrival.meet_broadcasts(ledger, order)
    if not order.open:
        return
    working.record_arrival_prices(ledger, order)
    best, guarantee = order.arrival_nbbo, order.guarantee

    if best is None or not reaches(side, order.price, best):
        if guarantee:
            _broadcast(ledger, order, guarantee.price, Reason.DIRECTED_GUARANTEE_BROADCAST)
            return
        order.shielded_until = ledger.market.now + SECOND
    elif guarantee and side * guarantee.price < side * best:
        # The market has moved away, and the Guarantee is the better price.
        _broadcast(ledger, order, guarantee.price, Reason.DIRECTED_BROADCAST)
        return
    elif book.sides[-side].bbo_price() != best:
        if order.flags.directed == book.acting_pmm:
            _broadcast(ledger, order, best, Reason.DIRECTED_AWAY_BROADCAST)
            return
    elif guarantee or _quote_at_nbbo(order):
        matching.take(ledger, order, best, spare_directed=True)
        if order.open:
            _broadcast(ledger, order, best, Reason.DIRECTED_BROADCAST)
        return
    working.work(ledger, order, may_expose=True)


def end_broadcast(ledger: Ledger, broadcast: Auction, cause: Why) -> None:
    market, order = ledger.market, broadcast.order
    broadcasts.stop(ledger, broadcast, cause)
    if order.price is None and (luld := entry.check_luld(market, order.book.option_class)):
        ledger.cancel(order, luld)
    first_event, limit = len(ledger.events), reach.limit_here(market, order)
    responses = broadcasts.priced_responses(ledger, broadcast)
    matching.take(ledger, order, tighter(order.side, limit, broadcast.price), responses=responses)

    guarantee, order.guarantee = order.guarantee, None
    if guarantee and order.flags.directed and reaches(order.side, limit, guarantee.price):
        matching.take(ledger, order, guarantee.price, responses=responses)
        honoured = sum(
            event.qty
            for event in ledger.events[first_event:]
            if isinstance(event, Traded)
            and (event.order, event.maker.member) == (order.id, order.flags.directed)
        )
        if (qty := min(order.open, guarantee.qty - honoured)) > 0:
            _fill_guarantee(ledger, order, order.flags.directed, Lot(qty, guarantee.price))
    broadcasts.dismiss(ledger, broadcast)
    if order.open:
        working.work(ledger, order, may_expose=True)


def _fill_guarantee(ledger: Ledger, order: Order, member: str, lot: Lot) -> None:
    maker = Party(f"{member}:{order.instrument}", member, "mm", "quote")
    cause = why(Reason.DIRECTED_GUARANTEE_FILL)
    trades.print_trade(ledger, order.instrument, order.party, order.side, maker, lot, cause)
    trades.mark_sale(ledger, order.book, lot)
    trades.fill(ledger, order, lot.qty)


def _quote_at_nbbo(order: Order) -> Lot | None:
    contra = order.book.sides[-order.side]
    quote, best = contra.quotes.get(order.flags.directed or ""), contra.nbbo_price()
    if quote and best is not None and quote.book_price == best:
        return Lot(quote.open, best)
    return None


def _broadcast(ledger: Ledger, order: Order, price: int, reason: Reason) -> None:
    now = ledger.market.now
    broadcast = Auction("directed", order, order.open, price, now, now + BROADCAST)
    broadcasts.start(ledger, broadcast, why(reason, market_maker=order.flags.directed))
