"""Rule 1903.03: the router's continuity test."""

from exchange.flows.ledger import Ledger
from exchange.model.office_commands import RecordRouterTest
from exchange.model.reasons import Reason, why
from exchange.rules.office import recovery_test


def record(ledger: Ledger, command: RecordRouterTest) -> None:
    market = ledger.market
    day = command.date or market.date
    if day > market.date:
        ledger.reject(why(Reason.TEST_IN_FUTURE, date=str(day), today=str(market.date)))
        return
    last = market.office.router_tested = max(day, market.office.router_tested or day)
    due = str(recovery_test.due_by(last))
    ledger.note(why(Reason.ROUTER_TESTED, router=market.router, date=str(day), due=due))
    flag_if_overdue(ledger)


def flag_if_overdue(ledger: Ledger) -> None:
    market = ledger.market
    if recovery_test.status(market) == "overdue":
        last = str(market.office.router_tested)
        ledger.note(why(Reason.TEST_OVERDUE, router=market.router, date=last))
