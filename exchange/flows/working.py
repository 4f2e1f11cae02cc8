"""Working a single-leg order: trade here, expose or route, then rest or cancel the balance."""

from exchange.flows import broadcasts, matching, routing
from exchange.flows.ledger import Ledger
from exchange.model.prices import reaches
from exchange.model.reasons import Reason, why
from exchange.rules import reach, trade_range
from exchange.state.auctions import Auction
from exchange.state.orders import ALL_OR_NONE, Order


def record_arrival_prices(ledger: Ledger, order: Order) -> None:
    """Fixes what the order keeps from the moment that it arrives."""
    order.arrival_nbbo = order.range_reference = order.book.sides[-order.side].nbbo_price()
    order.postings = 0
    order.range_limit = None
    if not order.minimum:
        order.range_limit = trade_range.range_limit(ledger.market, order.book, order.side)


def work(ledger: Ledger, order: Order, *, may_expose: bool) -> None:
    market = ledger.market
    if order.book.state != "open":
        wait_for_opening(ledger, order)
        return
    if order.minimum and (available := reach.fillable(market, order)) < order.needed:
        _rest_contingent(ledger, order, available)
        return

    while order.open:
        most_levels = reach.most_price_levels(market, order)
        limit = reach.limit_here(market, order)
        levels = matching.take(ledger, order, limit, most_levels=most_levels)
        if not order.open:
            return
        drop_minimum(ledger, order)
        if levels == most_levels:
            stop_at_price_levels(ledger, order, levels)
        elif order.minimum:
            _rest_contingent(ledger, order, 0)
        elif (away := reach.reachable_away(market, order)) is None:
            _place_balance(ledger, order)
        elif order.kind == "quote":
            ledger.cancel(order, why(Reason.QUOTE_LOCKS_AWAY, price=order.price, away=away))
        elif order.immediate:
            ledger.cancel(order, why(Reason.IOC_WOULD_TRADE_THROUGH, away=away))
        elif may_expose and not (order.flags.sweep or order.flags.noflash):
            _expose(ledger, order, away)
        else:
            routing.route(ledger, order)
            continue
        return


def drop_minimum(ledger: Ledger, order: Order) -> None:
    """The balance of a minimum quantity order that has just met its minimum becomes regular."""
    if order.open and order.minimum and not order.flags.every:
        order.minimum = 0
        ledger.note_order(order, why(Reason.MINIMUM_MET, qty=order.open))


def wait_for_opening(ledger: Ledger, order: Order) -> None:
    if order.immediate:
        ledger.cancel(order, why(Reason.IOC_NOT_OPEN, state=order.book.state))
    elif order.minimum:
        _rest_contingent(ledger, order, 0)
    else:
        ledger.rest(order, order.price)


def resume(ledger: Ledger, order: Order, qty: int) -> None:
    """Contracts come back from another exchange or from the PMM, and join any balance."""
    if order.withdrawn:
        order.open += qty
        ledger.cancel(order, order.withdrawn)
        return
    if order.place == "broadcast":
        order.open += qty
        return
    ledger.lift(order)
    order.open += qty
    work(ledger, order, may_expose=False)


def end_posting(ledger: Ledger, order: Order) -> None:
    assert order.book_price is not None
    ledger.lift(order)
    order.range_reference = trade_range.next_reference(order, order.book_price)
    order.range_limit = order.range_reference + order.side * order.book.values.atr
    ended = why(Reason.POSTING_ENDED, side=order.side, **_range_figures(order))
    ledger.note_order(order, ended)
    work(ledger, order, may_expose=False)


def _range_figures(order: Order) -> dict[str, int | None]:
    reference, limit = order.range_reference, order.range_limit
    assert reference is not None and limit is not None
    return {
        "reference": reference,
        "atr": abs(limit - reference),
        "limit": limit,
        "postings": order.postings,
    }


def _place_balance(ledger: Ledger, order: Order) -> None:
    limit = order.range_limit
    if limit is not None and reaches(order.side, order.price, limit):
        _reach_range(ledger, order, limit)
    elif order.immediate:
        ledger.cancel(order, why(Reason.IOC_BALANCE))
    elif order.flags.sweep:
        ledger.cancel(order, why(Reason.SWEEP_BALANCE))
    elif order.price is None:
        ledger.cancel(order, why(Reason.MARKET_BALANCE))
    else:
        ledger.rest(order, order.price)


def _reach_range(ledger: Ledger, order: Order, limit: int) -> None:
    may_post = trade_range.may_post(order)
    if may_post and order.price == limit:
        ledger.rest(order, limit)
    elif may_post and (price := trade_range.posting_price(order, limit)):
        market, period = ledger.market, order.book.values.atr_posting_period
        order.postings += 1
        figures = _range_figures(order) | {"qty": order.open, "price": price, "period": period}
        ledger.note_order(order, why(Reason.POSTED, side=order.side, **figures))
        ledger.rest(order, price)
        order.timer = market.timers.start(market.now + period, order)
        order.book.sides[order.side].posted += 1
    else:
        ledger.cancel(order, why(Reason.RANGE_REACHED, **_range_figures(order)))


def _rest_contingent(ledger: Ledger, order: Order, available: int) -> None:
    if order.immediate or (order.price is None and order.book.state == "open"):
        ledger.cancel(order, why(Reason.FOK_UNFILLED, needed=order.needed, available=available))
        return
    ledger.rest(order, order.price)
    minimum = None if order.minimum == ALL_OR_NONE else order.minimum
    terms = {"side": order.side, "qty": order.open, "price": order.price, "minimum": minimum}
    ledger.note_order(order, why(Reason.CONTINGENT_BROADCAST, **terms))


def stop_at_price_levels(ledger: Ledger, order: Order, levels: int) -> None:
    """Old Rule 714(b)(1): a Priority Customer's balance goes to the PMM."""
    pmm = order.book.acting_pmm
    if order.capacity != "customer" or order.immediate or pmm is None:
        ledger.cancel(order, why(Reason.PRICE_LEVELS, levels=levels))
        return
    ledger.note_order(order, why(Reason.HELD_FOR_PMM, qty=order.open, levels=levels, pmm=pmm))
    order.held, order.open = order.held + order.open, 0


def _expose(ledger: Ledger, order: Order, away: int) -> None:
    now = ledger.market.now
    exposure = Auction("flash", order, order.open, away, now, now + order.book.values.flash_period)
    here = order.book.sides[-order.side].bbo_price()
    broadcasts.start(ledger, exposure, why(Reason.FLASH_STARTED, here=here))
