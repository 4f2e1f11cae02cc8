"""The auditor's own account of each order: what was asked, and what is left of it."""

from dataclasses import dataclass, field
from typing import Final

from exchange.model import events as e
from exchange.model.commands import (
    NO_FLAGS,
    Command,
    EnterOrder,
    EnterQuote,
    Flags,
    Modify,
    Respond,
    StartAuction,
)
from exchange.model.reasons import Reason
from exchange.model.terms import BUY, SELL, Side
from exchange.simulation.audit.breach import Breach, require
from exchange.state.market import Market

CONSERVED: Final = "quantity is conserved"
WITHIN_LIMIT: Final = "no fill is worse than its limit"
IMMEDIATE: Final = "immediate orders never rest"
WHOLE: Final = "all-or-none trades whole"


@dataclass(slots=True)
class Ticket:
    side: Side
    limit: int | None
    left: int
    flags: Flags = NO_FLAGS
    mechanism: str = ""
    matches: bool = False  # a counter-side, which may trade as far as its match limit
    routes: list[e.Routed] = field(default_factory=list)
    range_limit: int | None = None


class Accounts:
    def __init__(self) -> None:
        self.tickets: dict[str, Ticket] = {}
        self._quotes: dict[tuple[str, Side], Ticket] = {}
        self._must_finish: list[str] = []

    def post(self, command: Command, event: e.Event) -> None:
        match event:
            case e.Accepted():
                self._open(command, event)
            case e.Quoted() if isinstance(command, EnterQuote):
                for side, lot in ((BUY, command.bid), (SELL, command.offer)):
                    self._quotes.pop((event.order, side), None)
                    if lot:
                        self._quotes[event.order, side] = Ticket(side, lot.price, lot.qty)
            case e.Modified() if isinstance(command, Modify):
                ticket = self._find(event.order, event.side)
                ticket.left, ticket.range_limit = command.qty or ticket.left, None
                if command.price is not None and not ticket.matches:
                    ticket.limit = command.price
                elif command.price is not None and ticket.limit is not None:
                    ticket.limit = max(ticket.limit, command.price, key=lambda x: ticket.side * x)
            case e.Traded():
                for party, side in ((event.taker, event.side), (event.maker, -event.side)):
                    if party.kind not in ("complex", "legging") and not _guarantor(event, party):
                        self._fill(party.order, side, event.qty, event.price)
            case e.ComplexFilled():
                self._fill(event.order, event.side, event.qty, event.price)
            case e.AwayFilled() if event.reason is Reason.AWAY_FILL:
                self._fill(event.order, event.side, event.qty, event.price)
            case e.Routed():
                ticket = self._find(event.order, event.side)
                self._within_limit(event.order, ticket, event.price)
                ticket.routes.append(event)
            case e.Cancelled():
                require(
                    event.order not in self._must_finish, WHOLE, f"{event.order} traded in part"
                )
                self._take(event.order, self._find(event.order, event.side), event.qty)
            case e.Rested():
                ticket = self._find(event.order, event.side)
                flags, ticket.range_limit = ticket.flags, None
                require(not (flags.ioc or flags.fok or flags.iso), IMMEDIATE, event)

    def reconcile(self, market: Market) -> None:
        """Checks that the market holds exactly what the events leave of each order and quote."""
        for name in self._must_finish:
            require(not self.tickets[name].left, WHOLE, f"{name} traded in part")
        self._must_finish.clear()
        self.tickets = {name: ticket for name, ticket in self.tickets.items() if ticket.left}
        self._quotes = {key: ticket for key, ticket in self._quotes.items() if ticket.left}
        ours: dict[object, int] = {name: ticket.left for name, ticket in self.tickets.items()}
        ours.update((key, ticket.left) for key, ticket in self._quotes.items())
        theirs: dict[object, int] = {name: each.outstanding for name, each in market.orders.items()}
        for book in market.books.values():
            for side, half in book.sides.items():
                theirs.update(((quote.id, side), quote.open) for quote in half.quotes.values())
        for key in ours | theirs if ours != theirs else ():
            detail = (
                f"the events leave {ours.get(key, 0)} of {key}; the market has {theirs.get(key)}"
            )
            require(ours.get(key) == theirs.get(key), CONSERVED, detail)

    def _open(self, command: Command, event: e.Accepted) -> None:
        """Opens an order's account, with terms from the command, as the event is under audit."""
        match command:
            case EnterOrder():
                ticket = Ticket(command.side, command.price, command.qty, command.flags)
            case Respond():
                ticket = Ticket(-self.tickets[command.target].side, command.price, command.qty)
            case StartAuction() if event.kind == "contra":
                limit = command.match_limit if command.match else command.price
                if limit is not None:
                    limit = min(limit, command.price, key=lambda price: command.side * price)
                ticket = Ticket(-command.side, limit, command.qty, matches=command.match)
            case StartAuction():
                ticket = Ticket(command.side, command.price, command.qty)
                ticket.mechanism = command.mechanism
                if command.directed_order:
                    directed = self._find(command.directed_order, command.side)
                    self._within_limit(command.directed_order, directed, command.price)
                    self._take(command.directed_order, directed, command.qty)
            case _:
                raise Breach(CONSERVED, f"{event.order} came from nowhere")
        require(event.order not in self.tickets, CONSERVED, f"{event.order} was accepted twice")
        self.tickets[event.order] = ticket

    def _find(self, name: str, side: Side) -> Ticket:
        ticket = self.tickets.get(name) or self._quotes.get((name, side))
        if ticket is None or ticket.side != side:
            raise Breach(CONSERVED, f"{name} has nothing left on that side")
        return ticket

    def _fill(self, name: str, side: Side, qty: int, price: int) -> None:
        ticket = self._find(name, side)
        self._within_limit(name, ticket, price)
        self._take(name, ticket, qty)
        if ticket.flags.aon or ticket.flags.fok or ticket.mechanism == "solicit":
            self._must_finish.append(name)

    def _take(self, name: str, ticket: Ticket, qty: int) -> None:
        require(0 < qty <= ticket.left, CONSERVED, f"{qty} taken from the {ticket.left} of {name}")
        ticket.left -= qty

    def _within_limit(self, name: str, ticket: Ticket, price: int) -> None:
        limit, side = ticket.limit, ticket.side
        holds = limit is None or side * price <= side * limit
        require(holds, WITHIN_LIMIT, f"{name} has the limit {limit} and got {price}")


def _guarantor(event: e.Traded, party: e.Party) -> bool:
    """A PMM's fill and a Guarantee are for the market maker's account, but come from no order."""
    own_account = (Reason.PMM_FILL, Reason.DIRECTED_GUARANTEE_FILL)
    return event.reason in own_account and party is event.maker
