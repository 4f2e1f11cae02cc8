"""Rule 705(d): which losses may be made good, and how a day's cap is shared."""

import datetime
from typing import Final

from exchange.model.reasons import Reason, Why, why
from exchange.state.market import Market
from exchange.state.office import Claim, Incident, Office

DAILY_CAP: Final = 250_000_00


def not_the_exchanges_fault(market: Market, incident: Incident) -> Why | None:
    """NES is a facility of the exchange, which a Linkage Handler was not."""
    if incident.origin == "away":
        return why(Reason.CLAIM_FAULT_ELSEWHERE, incident=incident.name, where="another exchange")
    if incident.origin == "router" and "routing" in market.before:
        return why(Reason.CLAIM_FAULT_ELSEWHERE, incident=incident.name, where="a Linkage Handler")
    return None


def is_capped(market: Market, claimant: str) -> bool:
    return not ("routing" in market.before and claimant == market.router)


def capped_total(office: Office, day: datetime.date) -> int:
    claims = office.claims.values()
    return sum(c.amount for c in claims if c.day == day and c.capped and not c.denied)


def award(claim: Claim, total: int) -> int:
    """What the claim gets, given its day's `capped_total`. Rounding down keeps within the cap."""
    if claim.denied:
        return 0
    if not claim.capped or total <= DAILY_CAP:
        return claim.amount
    return claim.amount * DAILY_CAP // total
