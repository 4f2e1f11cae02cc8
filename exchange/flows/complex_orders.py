"""A complex order's life: entry, exposure, resting, and trading when the market comes to it."""

from collections.abc import Iterable

from exchange.flows import (
    broadcasts,
    complex_auctions,
    complex_matching,
    legging_evaluation,
    legging_upkeep,
    trades,
)
from exchange.flows.ledger import Ledger
from exchange.model.commands import EnterOrder, Flags
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import SIDES, Side
from exchange.rules import entry
from exchange.rules.complex_orders import protections
from exchange.rules.complex_orders.strategies import all_open
from exchange.state.auctions import ComplexAuction
from exchange.state.complex_book import Strategy, rank
from exchange.state.market import Market
from exchange.state.orders import ComplexOrder


def enter(ledger: Ledger, command: EnterOrder) -> None:
    market = ledger.market
    strategy, member = market.strategies[command.instrument], market.members[command.member]
    sign, flags = strategy.sign, command.flags
    refusal = entry.check_id(market, command.id)
    if refusal := refusal or check(
        market, strategy, command.side, command.qty, command.price, flags
    ):
        ledger.reject(refusal, strategy.name, member.name, command.id)
        return
    order = ComplexOrder(
        command.id,
        member.name,
        entry.capacity_of(member, command.capacity),
        "complex",
        strategy,
        sign * command.side,
        None if command.price is None else sign * command.price,
        command.qty,
        ledger.next_sequence(),
        flags,
    )
    ledger.accept(order)
    admit(ledger, order)


def admit(ledger: Ledger, order: ComplexOrder) -> None:
    """A new or changed order is exposed first, if it asks to be and would be the best."""
    market, book = ledger.market, order.strategy.book
    complex_auctions.meet(ledger, order)
    top = book.top(order.side)
    if order.flags.expose and all_open(market, book) and (top is None or rank(order) < rank(top)):
        period = min(market.books[name].values.complex_exposure_period for name in book.series)
        exposure = ComplexAuction("complex", order, order.open, market.now, market.now + period)
        broadcasts.start(ledger, exposure, why(Reason.COMPLEX_EXPOSED))
    else:
        arrive(ledger, order)


def check(
    market: Market, strategy: Strategy, side: Side, qty: int, price: int | None, flags: Flags
) -> Why | None:
    """The side and the price are in the strategy's own terms."""
    legs = [market.books[name] for name in strategy.book.series]
    return (
        entry.check_size(qty, min(leg.values.max_size for leg in legs))
        or entry.check_flags(flags, price, is_complex=True)
        or protections.check_least_price(strategy, side, price)
        or protections.check_limit_order(market, strategy, price)
        or (entry.check_luld_on_entry(market, legs) if price is None else None)
    )


def arrive(ledger: Ledger, order: ComplexOrder, responses: Iterable[ComplexOrder] = ()) -> None:
    complex_matching.take(ledger, order, responses)
    trades.refresh_reserves(ledger)
    if order.flags.ioc:
        ledger.cancel(order, why(Reason.IOC_BALANCE))
    elif order.open:
        ledger.rest_complex(order)
        legging_evaluation.evaluate(ledger, order.strategy.book)


def end_exposure(ledger: Ledger, exposure: ComplexAuction, cause: Why) -> None:
    order = exposure.order
    broadcasts.stop(ledger, exposure, cause)
    luld = entry.check_luld(ledger.market, order.strategy.book.option_class)
    if luld and order.price is None:
        ledger.cancel(order, luld)
    else:
        complex_auctions.meet(ledger, order)
        arrive(ledger, order, exposure.responses)
    broadcasts.dismiss(ledger, exposure)


def trade_one_resting(ledger: Ledger) -> bool:
    books = legging_upkeep.affected(ledger)
    if not books:
        return False
    tops = [order for book in books for side in SIDES if (order := book.top(side))]
    tops.sort(key=lambda order: order.sequence)
    return any(complex_matching.take(ledger, order) for order in tops)
