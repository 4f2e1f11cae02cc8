"""The PIM, Block, Facilitation and Solicitation, from entry to execution."""

from exchange.flows import broadcasts, counter_side, matching, trades
from exchange.flows.ledger import Ledger
from exchange.model.commands import StartAuction
from exchange.model.prices import reaches, tighter
from exchange.model.reasons import BROADCAST_RULES, Reason, Why, why
from exchange.model.terms import BUY, SELL
from exchange.rules import auction_entry, entry, reach
from exchange.rules.allocation import auction as allocate
from exchange.rules.allocation.shares import Allocation
from exchange.state.auctions import Auction
from exchange.state.market import Market
from exchange.state.orders import Order


def start(ledger: Ledger, command: StartAuction) -> None:
    market = ledger.market
    book, member = market.books[command.series], market.members[command.member]
    refusal = (
        entry.check_id(market, command.id)
        or entry.check_size(command.qty, book.values.max_size)
        or auction_entry.check_series(market, book, command)
        or check_directed(market, command)
    )
    fined = None
    if not refusal and command.mechanism == "pim":
        refusal = auction_entry.check_pim_price(book, command, small_order_test=True)
        lenient = "pim" in market.before
        if lenient and not auction_entry.check_pim_price(book, command, small_order_test=False):
            fined, refusal = refusal, None
    if refusal:
        ledger.reject(refusal, book.name, member.name, command.id)
        return

    owner, capacity = member.name, entry.capacity_of(member, command.capacity)
    if directed := market.orders.pop(command.directed_order or "", None):
        ledger.note_order(directed, why(Reason.DIRECTED_INTO_PIM, market_maker=member.name))
        ledger.lift(directed)
        owner, capacity = directed.member, directed.capacity
    side, qty, price, now = command.side, command.qty, command.price, market.now
    order = Order(command.id, owner, capacity, "agency", book, side, price, qty, qty, 0)
    ledger.accept(order, command.directed_order or "")
    ends_at = now + auction_entry.period(book, command.mechanism)
    auction = Auction(command.mechanism, order, qty, price, now, ends_at, hide=command.hide)
    if command.mechanism != "block":
        name, capacity = f"{order.id}.contra", entry.capacity_of(member, None)
        contra = Order(name, member.name, capacity, "contra", book, -side, price, qty, qty, 0)
        contra.place, contra.target, auction.contra = "broadcast", order.id, contra
        ledger.accept(contra, order.id)
    broadcasts.start(ledger, auction, counter_side.set_terms(market, auction, command))
    if fined:
        breach = Why(Reason.PIM_FINED, fined.figures)
        trades.record_violation(ledger, breach, book.name, member.name, order.id)
        ledger.note(why(Reason.FINE_DUE), book.name, member.name, order.id)


def end(ledger: Ledger, auction: Auction, cause: Why, arrival: Order | None = None) -> None:
    """Executes the auction. `arrival` is a contra order that ended a PIM early."""
    order, contra = auction.order, auction.contra
    broadcasts.stop(ledger, auction, cause)
    responses = broadcasts.priced_responses(ledger, auction)
    price = contra.price if contra and contra.price is not None else auction.price
    away = None if auction.kind == "pim" else reach.away_price(ledger.market, order)
    allocated = broadcasts.under_its_rule(auction, why(Reason.AUCTION_ALLOCATED))
    through_away = why(Reason.AUCTION_THROUGH_AWAY, price=price, away=away)
    leftover = broadcasts.under_its_rule(auction, through_away)

    if arrival:
        best_offer = next(iter(allocate.offers_to(auction, responses, price)), price)
        _trade_at_midpoint(ledger, order, arrival, best_offer)
    limit = price if contra else tighter(order.side, price, away) or price
    offers = allocate.offers_to(auction, responses, limit)
    plan = Allocation(order.open, BROADCAST_RULES[auction.kind])
    if contra is None:
        allocate.block(plan, auction, offers)
        leftover = why(Reason.BLOCK_BALANCE, limit=limit)
        if plan.awards:
            allocated = why(Reason.BLOCK_PRICE, price=plan.awards[0][1].price)
    elif auction.kind == "solicit":
        bbo = order.book.sides[BUY].bbo_price(), order.book.sides[SELL].bbo_price()
        outcome = allocate.solicitation(plan, contra, price, offers, bbo)
        if plan.left:
            leftover = outcome or leftover
        elif plan.within(order.side, away).left:
            plan = Allocation(order.open)
        allocated = outcome or allocated
    else:
        allocate.crossing(plan, auction, contra, price, offers)
        plan = plan.within(order.side, away)

    if plan.left < plan.qty:
        sharing = counter_side.share_out(auction, plan)
        matching.trade(ledger, order, plan, counter_side.with_initiator(auction, allocated))
        counter_side.settle(ledger, auction, sharing)
    ledger.cancel(order, leftover)
    broadcasts.dismiss(ledger, auction)


def meet(ledger: Ledger, arrival: Order) -> None:
    """An arriving order may end a PIM early."""
    auction = arrival.book.pim
    if auction and (cause := auction_entry.ends_pim(auction, arrival)):
        end(ledger, auction, cause, arrival if arrival.side != auction.order.side else None)


def _trade_at_midpoint(ledger: Ledger, order: Order, arrival: Order, best_offer: int) -> None:
    price = auction_entry.pim_midpoint(order, best_offer)
    same = order.book.sides[order.side].nbbo_price()
    if price is None:
        ledger.note_order(arrival, why(Reason.PIM_NO_MIDPOINT, nbbo=same, best=best_offer))
        return
    plan = Allocation(order.open)
    plan.by_time([(arrival, arrival.open)], Reason.PIM_MIDPOINT, price)
    midpoint = why(Reason.PIM_MIDPOINT, price=price, nbbo=same, best=best_offer)
    matching.trade(ledger, order, plan, midpoint)


def check_directed(market: Market, command: StartAuction) -> Why | None:
    """A Directed Order goes into the PIM whole, from the market maker who holds it."""
    if command.directed_order is None:
        return None
    if "directed" not in market.before:
        return why(Reason.DIRECTED_ENDED)
    order = market.orders.get(command.directed_order)
    if not (order and order.place == "directed" and order.flags.directed == command.member):
        return why(Reason.NOT_HELD, id=command.directed_order)
    same = (order.instrument, order.side, order.open) == (command.series, command.side, command.qty)
    if not (same and reaches(order.side, order.price, command.price)):
        terms = {"side": order.side, "qty": order.open, "price": order.price}
        return why(Reason.DIRECTED_PIM_TERMS, id=order.id, series=order.instrument, **terms)
    guarantee = order.guarantee if isinstance(order, Order) else None
    if guarantee and not reaches(order.side, guarantee.price, command.price):
        return why(Reason.PIM_WORSE_THAN_GUARANTEE, price=command.price, guarantee=guarantee.price)
    return None
