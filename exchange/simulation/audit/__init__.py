"""The auditor. It reads commands, events and state, and uses none of the engine's rules."""

from exchange.model.commands import Command
from exchange.model.events import Event, Rejected
from exchange.scenario.session import Session
from exchange.simulation.audit import books, legs, openings
from exchange.simulation.audit.accounts import Accounts
from exchange.simulation.audit.allocations import foresee
from exchange.simulation.audit.breach import Breach, require
from exchange.simulation.audit.crosses import Crosses
from exchange.simulation.audit.prints import Prints

__all__ = ["Auditor", "Breach"]


class Auditor:
    """Runs commands in a session that it has seen from the start. It raises `Breach`."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._accounts = Accounts()
        self._prints = Prints(self._accounts)
        self._crosses = Crosses()

    def run(self, command: Command) -> list[Event]:
        market = self._session.market
        self._session.verify(command)
        forecast = foresee(market, command)
        opening = openings.OpeningForecast(market, command)
        self._prints.before(market, command)
        try:
            events = self._session.run(command)
        except Exception as error:
            raise Breach("settling ends without an exception", repr(error)) from error
        if any(isinstance(event, Rejected) for event in events):
            require(len(events) == 1, "a refusal changes nothing", f"it came with {events}")
            return events
        self._prints.accepted(command)
        for event in events:
            self._prints.check(market, event)
            self._accounts.post(command, event)
        legs.check_balance(market, events)
        self._accounts.reconcile(market)
        legs.check_legging_orders(market)
        books.check(market)
        openings.check_rotations(market)
        opening.check(market, events)
        self._crosses.check(market, command, events)
        if forecast:
            forecast.check(events)
        return events
