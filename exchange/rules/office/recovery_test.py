"""Rule 1903.03: whether the router's last continuity test is recent enough."""

import datetime
from typing import Literal

from exchange.model.clock import months_after
from exchange.state.market import Market

RouterTestStatus = Literal["none", "current", "overdue"]


def due_by(tested: datetime.date) -> datetime.date:
    """The last day on which a test is no more than 12 months old."""
    return months_after(tested, 12)


def status(market: Market) -> RouterTestStatus:
    tested = market.office.router_tested
    if tested is None:
        return "none"
    return "overdue" if market.date > due_by(tested) else "current"
