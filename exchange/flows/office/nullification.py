"""Rule 711(b): undoing a trade once every party to it agrees."""

from exchange.flows.error_account import adjust
from exchange.flows.ledger import Ledger
from exchange.model.office_commands import Nullify, TradeTerms
from exchange.model.prices import Lot
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import BUY, SELL
from exchange.state.office import Nullification, Office


def answer(ledger: Ledger, command: Nullify) -> None:
    market, trade, terms = ledger.market, command.trade, command.terms
    member = market.members[command.member].name
    if terms is None:
        ledger.reject(why(Reason.NO_SUCH_TRADE, trade=trade), member=member)
        return
    if refusal := _check(market.office, command, terms):
        ledger.reject(refusal, member=member)
        return
    requests = market.office.nullifications
    figures = {"trade": trade, "qty": terms.qty, "price": terms.price}
    if not command.agrees:
        del requests[trade]
        for party in dict.fromkeys((terms.buyer, terms.seller)):
            ledger.note(why(Reason.NULLIFY_DROPPED, **figures), terms.instrument, party)
        return
    request = requests.setdefault(trade, Nullification(terms))
    request.agreed.setdefault(member, market.now)
    ledger.note(why(Reason.NULLIFY_AGREED, **figures), terms.instrument, member)
    for party in request.awaited:
        ledger.note(why(Reason.NULLIFY_ASKED, **figures), terms.instrument, party)
    if not request.awaited:
        request.done_at = market.now
        ledger.note(why(Reason.NULLIFIED, **figures), terms.instrument)
        reversal, lot = why(Reason.POSITION_REVERSED, trade=trade), Lot(terms.qty, terms.price)
        adjust(ledger, reversal, terms.instrument, terms.buyer, SELL, lot)
        adjust(ledger, reversal, terms.instrument, terms.seller, BUY, lot)


def _check(office: Office, command: Nullify, terms: TradeTerms) -> Why | None:
    trade = command.trade
    if command.member not in (terms.buyer, terms.seller):
        return why(Reason.NOT_A_PARTY, trade=trade)
    if office.is_nullified(trade):
        return why(Reason.ALREADY_NULLIFIED, trade=trade)
    if not command.agrees:
        return None if trade in office.nullifications else why(Reason.NOT_PROPOSED, trade=trade)
    # An assigned side is back with its member.
    if any(each.trade == trade and each.status != "assigned" for each in office.positions.values()):
        return why(Reason.NULLIFY_ASSUMED, trade=trade)
    return None
