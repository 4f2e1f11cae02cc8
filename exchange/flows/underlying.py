"""The underlying stock: its quote, and its Limit and Straddle States."""

from exchange.flows import changes
from exchange.flows.ledger import Ledger
from exchange.model.commands import SetLuld, StockQuote
from exchange.model.events import LuldChanged
from exchange.model.reasons import Figures, Reason, why
from exchange.model.terms import BUY, SELL, LuldState
from exchange.rules.luld_state import luld_state
from exchange.state.book import OptionClass
from exchange.state.orders import AnyOrder, Order


def quote_stock(ledger: Ledger, command: StockQuote) -> None:
    market = ledger.market
    option_class, bid, offer = market.classes[command.option_class], command.bid, command.offer
    for low, high in ((bid, offer), command.bands or (bid, offer)):
        if not 0 < low <= high:
            ledger.reject(why(Reason.OUTSIDE_QUOTE_CROSSED, low=low, high=high), option_class.name)
            return
    option_class.stock = {BUY: bid, SELL: offer}
    ledger.note(why(Reason.STOCK_QUOTED, bid=bid, offer=offer), option_class.name)
    for book in market.complex_books.values():
        if book.has_stock and book.option_class is option_class:
            ledger.changed_strategies[book] = None
    if command.bands:
        lower, upper = option_class.bands = command.bands
        figures: Figures = {"bid": bid, "offer": offer, "lower": lower, "upper": upper}
        if (state := luld_state(bid, offer, command.bands)) != option_class.luld:
            _enter_state(ledger, option_class, state, figures)


def set_luld(ledger: Ledger, command: SetLuld) -> None:
    _enter_state(ledger, ledger.market.classes[command.option_class], command.state, {})


def _enter_state(
    ledger: Ledger, option_class: OptionClass, state: LuldState, figures: Figures
) -> None:
    market, name = ledger.market, option_class.name
    old = "protections" in market.before
    option_class.luld = state
    head = (market.now, Reason.LULD_CHANGED, name, "", "")
    ledger.events.append(LuldChanged(*head, figures, "703A" if old else "", state))
    ledger.changed.update(dict.fromkeys(market.books_of(name)))
    if old and state != "normal":
        for order in [o for o in market.orders.values() if _pending_at_market(o, option_class)]:
            changes.withdraw(ledger, order, why(Reason.OLD_LULD_MARKET_ORDER, state=state))


def _pending_at_market(order: AnyOrder, option_class: OptionClass) -> bool:
    book = order.book if isinstance(order, Order) else order.strategy.book
    return book.option_class is option_class and order.price is None and order.place != "stop"
