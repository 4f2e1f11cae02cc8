"""A market maker's quote, which replaces its last one in the series as one change."""

from exchange.flows import arrival, flash, market_makers, trades
from exchange.flows.ledger import Ledger
from exchange.model.commands import EnterQuote
from exchange.model.events import Quoted
from exchange.model.prices import Lot, reaches
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import BUY, SELL, Side
from exchange.rules import entry, surveillance
from exchange.state.book import Book
from exchange.state.members import Member
from exchange.state.orders import Order


def enter(ledger: Ledger, command: EnterQuote) -> None:
    market = ledger.market
    book, member = market.books[command.series], market.members[command.member]
    name, lots = f"{member.name}:{book.name}", {BUY: command.bid, SELL: command.offer}
    if refusal := _check(book, member, command):
        ledger.reject(refusal, book.name, member.name, name)
        return
    ledger.events.append(
        Quoted(market.now, Reason.QUOTED, book.name, member.name, name, command.bid, command.offer)
    )
    _survey(ledger, book, command, name)
    if command.bid or command.offer:
        member.risk[book.option_class.name].quoted_on = market.date

    fresh: list[Order] = []
    for side, lot in lots.items():
        if not _keep(ledger, book.sides[side].quotes.get(member.name), lot) and lot:
            fresh.append(_new_side(ledger, book, member, side, lot))
    if book.backup_pmm and member.name == book.option_class.pmm:
        # The Back-Up PMM steps down before the PMM's quote can trade with it.
        market_makers.choose_backup(ledger, book)
    active = [order for order in fresh if _might_trade(ledger, order)]
    for order in fresh:
        if order not in active:
            ledger.rest(order, order.price)
    for order in active:
        if order.open:
            arrival.arrive(ledger, order)


def _check(book: Book, member: Member, command: EnterQuote) -> Why | None:
    if book.option_class.name not in member.risk:
        return why(Reason.NOT_APPOINTED, option_class=book.option_class.name)
    if member.market_wide.removed:
        return why(Reason.AWAITING_REENTRY)
    lots = [lot for lot in (command.bid, command.offer) if lot]
    for lot in lots:
        if refusal := entry.check_size(lot.qty, book.values.max_size):
            return refusal
    for lot in lots:
        if refusal := entry.check_increment(book, lot.price):
            return refusal
    if len(lots) == 2 and lots[0].price >= lots[1].price:
        return why(Reason.QUOTE_CROSSED, bid=lots[0].price, offer=lots[1].price)
    return None


def _survey(ledger: Ledger, book: Book, command: EnterQuote, name: str) -> None:
    member = command.member
    if wide := surveillance.wide_quote(ledger.market, book, command.bid, command.offer):
        if book.option_class.luld == "normal":
            trades.record_violation(ledger, wide, book.name, member, name)
        else:
            old = "protections" in ledger.market.before
            reason = Reason.OLD_LULD_WIDTH_EXCUSED if old else Reason.LULD_WIDTH_EXCUSED
            ledger.note(Why(reason, wide.figures), book.name, member, name)
    if book.directed and not command.automated:
        for side, lot in ((BUY, command.bid), (SELL, command.offer)):
            if faded := surveillance.faded_quote(book, member, side, lot):
                trades.record_violation(ledger, faded, book.name, member, name)


def _keep(ledger: Ledger, old: Order | None, lot: Lot | None) -> bool:
    """Keeps the old side and its time if the new one asks for no more; else takes it away."""
    if old is None:
        return False
    if lot and lot.price == old.price and lot.qty <= old.open:
        old.entered = lot.qty
        ledger.reduce(old, old.open - lot.qty)
        return True
    ledger.reduce(old, old.open)
    return False


def _new_side(ledger: Ledger, book: Book, member: Member, side: Side, lot: Lot) -> Order:
    name, sequence = f"{member.name}:{book.name}", ledger.next_sequence()
    order = Order(
        name, member.name, "mm", "quote", book, side, lot.price, lot.qty, lot.qty, sequence
    )
    book.sides[side].quotes[member.name] = order
    return order


def _might_trade(ledger: Ledger, order: Order) -> bool:
    book, side = order.book, order.side
    if book.state != "open":
        return False
    contra = book.sides[-side]
    prices = (contra.nbbo_price(), *(each.price for each in contra.contingent))
    return any(price is not None and reaches(side, order.price, price) for price in prices) or any(
        flash.joins(ledger, order, exposure) for exposure in book.exposures
    )
