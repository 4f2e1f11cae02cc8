"""Where and when a trade may print: not in a halt, not through away, not beyond the range."""

from collections import defaultdict
from typing import Final

from exchange.model import events as e
from exchange.model.commands import AwayQuote, Command, EnterOrder, SetState, SetStockHalt
from exchange.model.prices import Lot
from exchange.model.reasons import Reason
from exchange.model.terms import BUY, SELL, Side
from exchange.simulation.audit.accounts import Accounts, Ticket
from exchange.simulation.audit.breach import Breach, require
from exchange.simulation.audit.prices import allowance, national_best
from exchange.state.market import Market

ONLY_WHEN_OPEN: Final = "nothing trades or routes unless the series is open"
NO_TRADE_THROUGH: Final = "nothing trades through away"
WITHIN_RANGE: Final = "nothing trades beyond its Acceptable Trade Range"
MEMBERS_FILL: Final = "an away fill is the member's, unless staff took the order away"
ROUTING: Final = "only what may be routed is routed"


class Prints:
    """Checks each trade.

    It tracks away quotes itself, as they change between one command's trades.
    """

    def __init__(self, accounts: Accounts) -> None:
        self._accounts = accounts
        self._away: dict[tuple[str, Side], dict[str, Lot]] = defaultdict(dict)
        self._open: set[str] = set()
        self._halting: set[str] = set()
        self._completing: set[str] = set()
        self._disowned: set[str] = set()
        self._range_limit: int | None = None

    def before(self, market: Market, command: Command) -> None:
        self._open = {name for name, book in market.books.items() if book.state == "open"}
        target = None
        if isinstance(command, SetState) and command.state != "open":
            target = command.target
        elif isinstance(command, SetStockHalt) and command.halted:
            target = command.option_class
        self._halting = {
            name for name, book in market.books.items() if target in (name, book.option_class.name)
        }
        self._completing = set()
        self._range_limit = _range_limit(market, command)

    def accepted(self, command: Command) -> None:
        if isinstance(command, AwayQuote):
            for side, lot in ((BUY, command.bid), (SELL, command.offer)):
                self._set_away(command.series, side, command.exchange, lot)

    def check(self, market: Market, event: e.Event) -> None:
        tickets = self._accounts.tickets
        if self._range_limit is not None and not isinstance(event, e.Accepted):
            tickets[next(reversed(tickets))].range_limit = self._range_limit
            self._range_limit = None
        match event:
            case e.StateChanged(state="open"):
                self._open.update(event.series)
            case e.StateChanged():
                self._open.difference_update(event.series)
            case e.Traded() if event.instrument in market.books:
                self._traded(market, event)
            case e.Routed():
                ticket = tickets[event.order]
                require(event.instrument in self._open - self._halting, ONLY_WHEN_OPEN, event)
                flags = ticket.flags
                barred = flags.dnr or flags.ioc or flags.iso or flags.aon or flags.fok
                require(market.router_up and not barred, ROUTING, event)
                _within_range(ticket, event.price, event)
            case e.Noted(reason=Reason.NOTICE | Reason.ROUTE_RELEASED):
                self._disowned.add(event.order)
            case e.AwayFilled():
                own = event.reason is Reason.AWAY_FILL
                require(own or event.order in self._disowned, MEMBERS_FILL, event)
                lot = self._away[event.instrument, -event.side].get(event.exchange)
                lot = lot or Lot(0, 0)
                require(lot.price == event.price and lot.qty >= event.qty, ROUTING, event)
                left = Lot(lot.qty - event.qty, lot.price)
                self._set_away(event.instrument, -event.side, event.exchange, left)

    def _traded(self, market: Market, event: e.Traded) -> None:
        series, ticket = event.instrument, self._accounts.tickets.get(event.taker.order)
        in_pim = ticket is not None and ticket.mechanism == "pim"
        # The one exception: before SR-ISE-2017-03 a PIM executes just ahead of the halt.
        # A legging order that it meets takes its other leg in the same instant.
        excused = in_pim and "protections" in market.before
        if excused and event.maker.kind == "legging":
            self._completing.add(event.maker.order)
        excused = excused or event.taker.order in self._completing
        require(series in self._open, ONLY_WHEN_OPEN, event)
        require(series not in self._halting or excused, ONLY_WHEN_OPEN, event)
        for party, side in ((event.taker, event.side), (event.maker, -event.side)):
            if party.kind in ("complex", "legging"):
                dntt = self._accounts.tickets[party.order].flags.dntt
                away = self._best_away(series, -side)
                room = 0 if dntt or away is None else allowance(market.books[series], away)
                self._no_worse(event, side, away, room)
            elif event.reason is Reason.OPENING_TRADE:
                self._no_worse(event, side, self._best_away(series, -side))
        if event.taker.kind in ("complex", "legging") or in_pim or (ticket and ticket.flags.iso):
            return
        # An exchange that has been sent an ISO no longer protects its quote from that order.
        routes = ticket.routes if ticket else ()
        swept = {each.exchange for each in routes if each.answer_at >= max(event.at, each.at + 1)}
        self._no_worse(event, event.side, self._best_away(series, -event.side, swept))
        if ticket:
            _within_range(ticket, event.price, event)

    def _no_worse(self, event: e.Traded, side: Side, away: int | None, room: int = 0) -> None:
        if away is not None and side * (event.price - away) > room:
            raise Breach(NO_TRADE_THROUGH, f"away is {away}, and {event}")

    def _best_away(self, series: str, side: Side, but: set[str] | None = None) -> int | None:
        quotes = self._away[series, side].items()
        prices = [lot.price for name, lot in quotes if name not in (but or ())]
        return max(prices, key=lambda price: side * price, default=None)

    def _set_away(self, series: str, side: Side, exchange: str, lot: Lot | None) -> None:
        self._away[series, side].pop(exchange, None)
        if lot and lot.qty:
            self._away[series, side][exchange] = lot


def _range_limit(market: Market, command: Command) -> int | None:
    """The trade range limit of an order, which is set before it ends any auction."""
    if not isinstance(command, EnterOrder) or "protections" in market.before:
        return None
    book, flags = market.books.get(command.instrument), command.flags
    if book is None or book.state != "open":
        return None
    best = national_best(book, -command.side)
    if best is None or flags.aon or flags.fok or flags.stop or flags.directed:
        return None
    return best + command.side * book.values.atr


def _within_range(ticket: Ticket, price: int, event: e.Event) -> None:
    limit = ticket.range_limit
    if limit is not None and ticket.side * price > ticket.side * limit:
        raise Breach(WITHIN_RANGE, f"the range ends at {limit}, and {event}")
