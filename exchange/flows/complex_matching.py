"""One pass of a complex order: against the complex book and the legs, better price first."""

from collections import defaultdict
from collections.abc import Iterable
from heapq import merge
from typing import NamedTuple

from exchange import budget
from exchange.flows import legging_upkeep, matching, trades
from exchange.flows.ledger import Ledger
from exchange.model.events import Party
from exchange.model.prices import Lot, reaches
from exchange.model.reasons import Reason, Why, why
from exchange.rules import entry, surveillance
from exchange.rules.allocation.book import allocate, unentitled
from exchange.rules.allocation.shares import Allocation
from exchange.rules.complex_orders import legging_in, protections
from exchange.rules.complex_orders.leg_prices import leg_prices
from exchange.rules.complex_orders.legging_in import Step
from exchange.rules.complex_orders.price_levels import PriceLevels
from exchange.rules.complex_orders.strategies import all_open, leg_side
from exchange.state.complex_book import rank
from exchange.state.orders import ComplexOrder, Order


class _Match(NamedTuple):
    contra: ComplexOrder
    net: int
    prices: list[int]


def take(ledger: Ledger, order: ComplexOrder, responses: Iterable[ComplexOrder] = ()) -> bool:
    """Trades the order as far as it can go, and says whether anything happened."""
    market, book = ledger.market, order.strategy.book
    if not all_open(market, book):
        return False
    levels = price_levels(ledger, order)
    acted = False
    while order.open:
        match, obstacle = _best_match(ledger, order, responses)
        step = legging_in.next_step(market, order)
        if isinstance(step, Step) and (not match or order.side * step.net < order.side * match.net):
            match, net = None, step.net
        elif match:
            net = match.net
        else:
            if obstacle or step or order.obstacles:
                found = (obstacle, step if isinstance(step, Why) else None)
                _report_obstacles(ledger, order, found)
            break

        acted = True
        if barred := _barred_at_market(ledger, order, net):
            ledger.cancel(order, barred)
        elif match and (barred := _barred_at_market(ledger, match.contra, net)):
            ledger.cancel(match.contra, barred)
        elif match:
            units = min(order.open, match.contra.open)
            trade(ledger, order, match.contra, units, match.prices, Reason.COMPLEX_BOOK_TRADE)
        elif isinstance(step, Step) and not leg_in(ledger, order, step, levels):
            break
        if not order.open:
            trades.refresh_reserves(ledger)
        legging_upkeep.recheck(ledger)

    if used_up := levels.used_up():
        ledger.cancel(order, used_up)
    return acted


def price_levels(ledger: Ledger, order: ComplexOrder) -> PriceLevels:
    """A fresh count, for a pass of this order."""
    first_leg = ledger.market.books[order.strategy.book.series[0]]
    return PriceLevels(ledger.market, first_leg.values.price_levels)


def _barred_at_market(ledger: Ledger, order: ComplexOrder, net: int) -> Why | None:
    """Why a market order that is about to trade at this price is cancelled instead."""
    if order.price is not None:
        return None
    luld = entry.check_luld(ledger.market, order.strategy.book.option_class)
    return luld or protections.check_market_order(ledger.market, order, net)


def _best_match(
    ledger: Ledger, order: ComplexOrder, responses: Iterable[ComplexOrder]
) -> tuple[_Match | None, Why | None]:
    """The first contra order with leg prices, and why the first without any was passed over."""
    resting = order.strategy.book.sides[-order.side]
    contras: Iterable[ComplexOrder] = map(resting.__getitem__, resting)
    if responses:
        contras = merge(contras, sorted((r for r in responses if r.open), key=rank), key=rank)
    obstacle = None
    for contra in contras:
        budget.spend(budget.BOOK)
        net = order.price if contra.price is None else contra.price
        if net is None:
            continue
        if not reaches(order.side, order.price, net):
            break
        prices = leg_prices(ledger.market, order, contra, net)
        if not isinstance(prices, Why):
            return _Match(contra, net, prices), obstacle
        obstacle = obstacle or prices
    return None, obstacle


def _report_obstacles(ledger: Ledger, order: ComplexOrder, found: Iterable[Why | None]) -> None:
    known = [obstacle.reason for obstacle in order.obstacles]
    order.obstacles = tuple(obstacle for obstacle in found if obstacle)
    for obstacle in order.obstacles:
        if obstacle.reason not in known:
            ledger.note_order(order, obstacle)


def trade(
    ledger: Ledger,
    order: ComplexOrder,
    contra: ComplexOrder,
    units: int,
    prices: list[int],
    reason: Reason,
    maker: Party | None = None,
) -> None:
    """Two complex orders trade. `maker` is the party that stands for a counter-side."""
    legs, maker = order.strategy.book.legs, maker or contra.party
    for leg, price in zip(legs, prices, strict=True):
        side, lot = leg_side(leg, order.side), Lot(units * abs(leg.ratio), price)
        trades.print_trade(ledger, leg.name, order.party, side, maker, lot, why(reason))
    for firm, agency in ((order, contra), (contra, order)):
        if breach := surveillance.own_agency_order(ledger.market, firm.party, agency):
            trades.record_violation(ledger, breach, firm.instrument, firm.member, firm.id)
    by_leg = {leg.name: price for leg, price in zip(legs, prices, strict=True)}
    for each, member in ((order, order.member), (contra, maker.member)):
        trades.fill_complex(ledger, each, units, by_leg, reason, member)
        legging_upkeep.remove_for_parent(ledger, each, Reason.LEGGING_PARENT_TRADED)


def leg_in(ledger: Ledger, order: ComplexOrder, step: Step, levels: PriceLevels) -> bool:
    """Takes the step, or first clears legging orders that it cannot complete.

    It returns False, having done nothing, if the step needs one price level too many.
    """
    if not levels.allow(step):
        return False
    if stranded := legging_in.stranded(ledger.market, step):
        for legging in stranded:
            order.displaced = tuple(dict.fromkeys((*order.displaced, legging.instrument)))
            with legging_upkeep.unnoticed(legging.book):
                cause = why(Reason.LEGGING_CANNOT_COMPLETE, incoming=order.id)
                legging_upkeep.remove(ledger, legging, cause, counts_as_change=False)
        return True

    levels.count(step)
    taken: dict[ComplexOrder | None, list[tuple[Order, Lot]]] = defaultdict(list)
    for book, side, ratio, price in step.legs:
        contra, allocation = book.sides[-side], Allocation(step.units * ratio)
        level = contra.levels.get(price)
        displayed = level.orders if level else ()
        allocate(allocation, price, displayed, legging=legging_in.legging_at(contra, price))
        cause = unentitled(book, side, price, "complex")
        if traded := trades.carry_out(ledger, book, order.party, side, allocation, cause):
            taken[traded[0].parent].append(traded)
    prices = {leg.book.name: leg.price for leg in step.legs}
    trades.fill_complex(ledger, order, step.units, prices, Reason.LEGGED_IN)
    legging_upkeep.remove_for_parent(ledger, order, Reason.LEGGING_PARENT_TRADED)

    for parent, fills in taken.items():
        paired = min(lot.qty for _, lot in fills) if len(fills) == 2 else 0
        if parent and paired:
            trades.fill_complex(ledger, parent, paired, prices, Reason.LEGGING_PAIRED)
        for legging, (qty, price) in fills:
            if qty > paired:
                matching.complete_parent(ledger, legging, Lot(qty - paired, price))
        if len(fills) == 1:
            matching.remove_sibling(ledger, fills[0][0])
        elif parent and not parent.open:
            legging_upkeep.remove_for_parent(ledger, parent, Reason.LEGGING_OTHER_EXECUTED)
    return True
