"""Old Rule 811: an order held by a Directed Market Maker, and its release."""

from typing import Final

from exchange.flows import arrival, broadcasts, matching, working
from exchange.flows.ledger import Ledger
from exchange.model.clock import SECOND
from exchange.model.commands import AcceptDirected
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
    if book.state != "open":
        arrival.arrive(ledger, order)
        return
    working.record_arrival_prices(ledger, order)
    arrival.meet_broadcasts(ledger, order)
    if not order.open:
        return
    best, guarantee = book.sides[-side].nbbo_price(), order.guarantee

    if best is None or not reaches(side, order.price, best):
        if guarantee:
            _broadcast(ledger, order, guarantee.price, Reason.DIRECTED_GUARANTEE_BROADCAST)
            return
        order.shielded_until = ledger.market.now + SECOND
    elif order.flags.alo:
        pass  # it would take, so it is cancelled below
    elif guarantee and side * guarantee.price < side * best:
        # The market has moved away, and the Guarantee is the better price.
        _broadcast(ledger, order, guarantee.price, Reason.DIRECTED_BROADCAST)
        return
    elif book.sides[-side].bbo_price() != best:
        if order.flags.directed == book.acting_pmm:
            _broadcast(ledger, order, best, Reason.DIRECTED_AWAY_BROADCAST)
            return
    elif guarantee or _quote_at_nbbo(order):
        _take(ledger, order, best, spare_directed=True)
        if order.open:
            _broadcast(ledger, order, best, Reason.DIRECTED_BROADCAST)
        return
    _carry_on(ledger, order)


def end_broadcast(ledger: Ledger, broadcast: Auction, cause: Why) -> None:
    market, order = ledger.market, broadcast.order
    broadcasts.stop(ledger, broadcast, cause)
    if order.price is None and (luld := entry.check_luld(market, order.book.option_class)):
        ledger.cancel(order, luld)
    limit, guarantee = reach.limit_here(market, order), order.guarantee
    furthest = tighter(order.side, limit, broadcast.price)
    if guarantee and reaches(order.side, limit, guarantee.price):
        furthest = tighter(-order.side, furthest, guarantee.price)
    if order.minimum:
        furthest = limit  # its size must come from one pass, so the responses go the whole way
    _take(ledger, order, furthest, broadcasts.priced_responses(ledger, broadcast))
    broadcasts.dismiss(ledger, broadcast)
    if order.open:
        _carry_on(ledger, order)


def _take(
    ledger: Ledger,
    order: Order,
    limit: int | None,
    responses: dict[Order, int] | None = None,
    *,
    spare_directed: bool = False,
) -> None:
    """Trades up to `limit`, unless that would leave a size condition unmet."""
    if order.minimum:
        available = reach.fillable_within(
            ledger.market, order, limit, responses, spare_directed=spare_directed
        )
        if available < order.needed:
            return
    matching.take(ledger, order, limit, responses=responses, spare_directed=spare_directed)
    working.drop_minimum(ledger, order)


def _carry_on(ledger: Ledger, order: Order) -> None:
    if order.flags.alo:
        arrival.arrive(ledger, order)
    else:
        working.work(ledger, order, may_expose=True)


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
