"""The PIM, Facilitation and Solicitation on a strategy, from entry to execution."""

from exchange.flows import (
    auctions,
    broadcasts,
    complex_matching,
    counter_side,
    legging_upkeep,
    trades,
)
from exchange.flows.ledger import Ledger
from exchange.model.commands import StartAuction
from exchange.model.reasons import BROADCAST_RULES, STRATEGY_AUCTION_TRADES, Reason, Why, why
from exchange.model.terms import BUY, SELL, Capacity, Kind, Side
from exchange.rules import auction_entry, entry
from exchange.rules.allocation import auction as allocate
from exchange.rules.allocation.shares import Plan
from exchange.rules.complex_orders import crosses, legging_in
from exchange.rules.complex_orders.leg_prices import leg_prices
from exchange.rules.complex_orders.strategies import all_open
from exchange.state.auctions import ComplexAuction
from exchange.state.orders import ComplexOrder

_Standings = dict[ComplexOrder, crosses.Standing]


def start(ledger: Ledger, command: StartAuction) -> None:
    market, mechanism, qty = ledger.market, command.mechanism, command.qty
    strategy, member = market.strategies[command.series], market.members[command.member]
    legs, sign = [market.books[name] for name in strategy.book.series], strategy.sign

    def one_side(name: str, kind: Kind, side: Side, asked: Capacity | None) -> ComplexOrder:
        who = (name, member.name, entry.capacity_of(member, asked), kind)
        return ComplexOrder(*who, strategy, sign * side, sign * command.price, qty, 0)

    order = one_side(command.id, "agency", command.side, command.capacity)
    contra = one_side(f"{command.id}.contra", "contra", -command.side, None)
    refusal = (
        entry.check_id(market, command.id)
        or entry.check_size(qty, min(leg.values.max_size for leg in legs))
        or auction_entry.check_strategy(market, strategy, command)
        or auctions.check_directed(market, command)
    )
    if not refusal and (figures := crosses.check_price(market, mechanism, order, contra)):
        rule = Reason.PIM_PRICE.rule if mechanism == "pim" else auction_entry.ENTRY_RULES[mechanism]
        refusal = Why(Reason.AUCTION_NET_PRICE, figures | {"strict": int(mechanism == "pim")}, rule)
    if refusal:
        ledger.reject(refusal, strategy.name, member.name, command.id)
        return

    ledger.accept(order)
    contra.place, contra.target = "broadcast", order.id
    ledger.accept(contra, order.id)
    ends_at = market.now + min(auction_entry.period(leg, mechanism) for leg in legs)
    auction = ComplexAuction(mechanism, order, qty, market.now, ends_at, contra=contra)
    broadcasts.start(ledger, auction, counter_side.set_terms(market, auction, command))


def meet(ledger: Ledger, arrival: ComplexOrder) -> None:
    """An arriving complex order may end a PIM in its strategy early."""
    market, book = ledger.market, arrival.strategy.book
    pim = book.pim
    if pim and all_open(market, book) and (cause := crosses.ends_pim(market, pim, arrival)):
        end(ledger, pim, cause)


def end(ledger: Ledger, auction: ComplexAuction, cause: Why) -> None:
    """Allocates; then the balance legs in by one step, the rest is allocated afresh, and so on."""
    order = auction.order
    broadcasts.stop(ledger, auction, cause)
    levels, reported = complex_matching.price_levels(ledger, order), _Standings()
    leftover = _allocate(ledger, auction, reported)
    while order.open and auction.kind != "solicit":
        step = legging_in.next_step(ledger.market, order)
        if not isinstance(step, legging_in.Step):
            if step:
                ledger.note_order(order, step)
            break
        if not complex_matching.leg_in(ledger, order, step, levels):
            break
        legging_upkeep.recheck(ledger)
        if order.open:
            _allocate(ledger, auction, reported)

    unfilled = broadcasts.under_its_rule(auction, why(Reason.CROSS_UNFILLED, price=auction.price))
    ledger.cancel(order, leftover or levels.used_up() or unfilled)
    broadcasts.dismiss(ledger, auction)
    trades.refresh_reserves(ledger)
    legging_upkeep.recheck(ledger)


def _allocate(ledger: Ledger, auction: ComplexAuction, reported: _Standings) -> Why | None:
    """One allocation among all who have leg prices now. It says why a Solicitation failed."""
    luld = entry.check_luld(ledger.market, auction.order.strategy.book.option_class)
    while True:
        plan, outcome = _plan(ledger, auction, _prices(ledger, auction, reported))
        at_market = [each for each, share in plan.awards if share.qty and each.price is None]
        if not (luld and at_market):
            break
        for each in at_market:
            ledger.cancel(each, luld)
    if plan.left == plan.qty:
        return outcome
    allocated = broadcasts.under_its_rule(auction, why(Reason.AUCTION_ALLOCATED))
    _carry_out(ledger, auction, plan, outcome or allocated)
    return None


def _prices(
    ledger: Ledger, auction: ComplexAuction, reported: _Standings
) -> dict[ComplexOrder, int]:
    """The price at which each order takes part. One that is not its own is reported, once."""
    assert auction.contra is not None
    prices = {}
    for each in (*crosses.in_reach(auction), auction.contra):
        standing = crosses.standing(ledger.market, auction, each)
        if standing.price is not None:
            prices[each] = standing.price
        if reported.get(each) != standing:
            reported[each] = standing
            for change in _changes(auction, each, standing):
                ledger.note_order(each, broadcasts.under_its_rule(auction, change))
    return prices


def _changes(auction: ComplexAuction, order: ComplexOrder, standing: crosses.Standing) -> list[Why]:
    asked, floored, price = standing
    sign = auction.order.strategy.sign * order.strategy.sign  # into the order's own terms
    changes = []
    if asked is not None and floored is not None and asked != floored:
        changes.append(why(Reason.RESPONSE_AT_COMPLEX_BOOK, price=asked, counts_as=floored))
    own = floored and sign * floored
    if price is None:
        changes.append(why(Reason.TAKES_NO_PART, price=own))
    elif price != floored:
        changes.append(why(Reason.PRICED_FOR_LEGS, price=own, counts_as=sign * price))
    return changes


def _plan(
    ledger: Ledger, auction: ComplexAuction, prices: dict[ComplexOrder, int]
) -> tuple[Plan[ComplexOrder], Why | None]:
    order, crossing_price = auction.order, auction.price
    assert crossing_price is not None and auction.contra is not None
    contra = auction.contra if auction.contra in prices else None
    price = prices.pop(auction.contra, crossing_price)
    offers = allocate.by_price(auction.side, prices, price)
    plan = Plan[ComplexOrder](order.open, BROADCAST_RULES[auction.kind])
    if auction.kind == "solicit":
        bbo = crosses.book_price(order.strategy, BUY), crosses.book_price(order.strategy, SELL)
        return plan, allocate.solicitation(plan, contra, price, offers, bbo)
    if contra:
        net = order.strategy.sign * price
        customers = (each for each in prices if each.capacity == "customer")
        stuck = {x for x in customers if isinstance(leg_prices(ledger.market, order, x, net), Why)}
        allocate.crossing(plan, auction, contra, price, offers, stuck)
    else:
        allocate.best_first(plan, offers)
    return plan, None


def _carry_out(
    ledger: Ledger, auction: ComplexAuction, plan: Plan[ComplexOrder], cause: Why
) -> None:
    order, reason = auction.order, STRATEGY_AUCTION_TRADES[auction.kind]
    sharing = counter_side.share_out(auction, plan)
    cause = counter_side.with_initiator(auction, cause)
    trades.report(ledger, order.instrument, order.party, auction.side, plan, cause)
    # All are priced first, since a trade can remove a legging order and so move a price limit.
    lines = [
        (other, share, leg_prices(ledger.market, order, other, order.strategy.sign * share.price))
        for other, share in plan.awards
        if share.qty
    ]
    for other, share, prices in lines:
        assert not isinstance(prices, Why)
        complex_matching.trade(ledger, order, other, share.qty, prices, reason, share.party)
    counter_side.settle(ledger, auction, sharing)
    legging_upkeep.recheck(ledger)
