"""A single-leg order trading here, price by price."""

from collections.abc import Mapping

from exchange import budget
from exchange.flows import legging_upkeep, trades
from exchange.flows.ledger import Ledger
from exchange.model.events import Party
from exchange.model.prices import Lot, reaches
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import SIDES
from exchange.rules import reach
from exchange.rules.allocation.book import ALLOCATED, Claims, Occasion, allocate, unentitled
from exchange.rules.allocation.shares import Allocation
from exchange.rules.complex_orders import legging_orders
from exchange.state.orders import Order


def take(
    ledger: Ledger,
    order: Order,
    limit: int | None,
    *,
    responses: Mapping[Order, int] | None = None,
    most_levels: int | None = None,
    spare_directed: bool = False,
) -> int:
    """Trades up to `limit`, and returns at how many prices.

    With `responses` it is the end of an exposure, which has no entitlement and no
    anti-internalization. `spare_directed` leaves the Directed Market Maker out at `limit`.
    """
    guarded = responses is None and reach.guards_own_interest(ledger.market, order)
    levels = 0
    while order.open and levels != most_levels:
        price = reach.next_price(order, responses)
        if price is None or not reaches(order.side, limit, price):
            break
        claims = _claims(order) if responses is None and price == order.arrival_nbbo else None
        spared = spare_directed and price == limit
        allocation = _allocate(order, price, responses, claims, spare_directed=spared)
        if guarded and _cancel_own(ledger, order, price, allocation):
            continue

        before = order.open
        if allocation.left < order.open:
            occasion: Occasion = "price" if responses is None else "exposure"
            cause = ALLOCATED if claims else unentitled(order.book, order.side, price, occasion)
            trade(ledger, order, allocation, cause)
        if order.flags.directed:
            _after_directed_trade(ledger, order, allocation, None if spared else price)
        levels += order.open < before
        if spared:
            break
        assert order.open < before, "the best price held nothing to trade with"
    return levels


def trade(ledger: Ledger, order: Order, allocation: Allocation, cause: Why) -> None:
    """Carries an allocation out for a single-leg taker."""
    book, side = order.book, order.side
    legging = trades.carry_out(
        ledger, book, order.party, side, allocation, cause, order.shielded_until
    )
    trades.fill(ledger, order, allocation.qty - allocation.left)
    if legging:
        complete_parent(ledger, *legging)
        remove_sibling(ledger, legging[0])
    if not order.open and ledger.spent_reserves:
        trades.refresh_reserves(ledger)
    if order.book.strategies:
        legging_upkeep.recheck(ledger)


def complete_parent(ledger: Ledger, legging: Order, lot: Lot) -> None:
    """A legging order has traded, so its parent's other leg trades in the same instant."""
    parent, book, side = legging_orders.other_leg(ledger.market, legging)
    best = book.sides[-side].best
    assert best is not None
    allocation = Allocation(lot.qty)
    allocate(allocation, best.price, best.orders)
    assert not allocation.left
    cause = unentitled(book, side, best.price, "complex")
    trades.carry_out(ledger, book, parent.party, side, allocation, cause)
    # A Block auction can fill a legging order at a better price than its own.
    prices = {legging.instrument: lot.price, book.name: best.price}
    trades.fill_complex(ledger, parent, lot.qty, prices, Reason.LEGGING_EXECUTED)


def remove_sibling(ledger: Ledger, legging: Order) -> None:
    parent, book, side = legging_orders.other_leg(ledger.market, legging)
    sibling = book.sides[side].legging
    if sibling and sibling.parent is parent:
        legging_upkeep.remove(ledger, sibling, why(Reason.LEGGING_OTHER_EXECUTED))


def _claims(order: Order) -> Claims:
    return Claims(order.book.acting_pmm, order.flags.prefer, order.entered)


def _allocate(
    order: Order,
    price: int,
    responses: Mapping[Order, int] | None,
    claims: Claims | None,
    *,
    spare_directed: bool,
) -> Allocation:
    contra = order.book.sides[-order.side]
    level = contra.levels.get(price)
    displayed = list(level.orders) if level else []
    if len(displayed) > 8:
        budget.spend(len(displayed) // 4)
    if responses:
        budget.spend(len(responses))
        displayed += [each for each, at in responses.items() if at == price and each.open]
        displayed.sort(key=lambda each: each.sequence)
    legging = contra.legging if contra.legging and contra.legging.price == price else None
    contingent = []
    if contra.contingent:
        contingent = [each for each in reach.contingent_for(order) if each.price == price]
    allocation = Allocation(order.open)
    directed = order.flags.directed
    if directed is None:
        allocate(allocation, price, displayed, contingent, legging, claims)
        return allocation

    _, last = reach.directed_apart(directed, [*displayed, *contingent, *filter(None, [legging])])
    displayed, contingent = (reach.directed_apart(directed, x)[0] for x in (displayed, contingent))
    allocate(allocation, price, displayed, contingent, None if legging in last else legging, claims)
    for each in () if spare_directed else last:
        if each.needed <= allocation.left:
            allocation.by_time([(each, each.open)], Reason.DIRECTED_LAST, price)
    return allocation


def _after_directed_trade(
    ledger: Ledger, order: Order, allocation: Allocation, price: int | None
) -> None:
    """Rule 811(d). The maker's fills count towards its Guarantee, and it owes the rest."""
    member, guarantee = order.flags.directed, order.guarantee
    if not (member and guarantee):
        return
    owed = guarantee.qty - sum(s.qty for _, s in allocation.awards if s.party.member == member)
    order.guarantee = Lot(owed, guarantee.price) if owed > 0 and price != guarantee.price else None
    if price == guarantee.price and (qty := min(owed, order.open)) > 0:
        maker, lot = Party(f"{member}:{order.instrument}", member, "mm", "quote"), Lot(qty, price)
        cause = why(Reason.DIRECTED_GUARANTEE_FILL)
        trades.print_trade(ledger, order.instrument, order.party, order.side, maker, lot, cause)
        trades.mark_sale(ledger, order.book, lot)
        trades.fill(ledger, order, qty)


def _cancel_own(ledger: Ledger, order: Order, price: int, allocation: Allocation) -> bool:
    """Rule 804.03. Says whether the allocation would give the same member a contract."""
    own = [
        each
        for each, share in allocation.awards
        if share.qty and each.member == order.member and not each.parent
    ]
    if not own:
        return False
    own.sort(key=lambda each: (bool(each.minimum), each.sequence))
    if any(each.kind == "quote" for each in own):
        own += [q for side in SIDES if (q := order.book.sides[side].quotes.get(order.member))]
    incoming = None if order.kind == "quote" else order.id
    for each in own:
        ledger.cancel(each, why(Reason.OWN_INTEREST, incoming=incoming, price=price))
    legging_upkeep.recheck(ledger)
    return True
