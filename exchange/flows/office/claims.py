"""Rule 705(d): claims for a malfunction."""

from exchange.flows.ledger import Ledger
from exchange.model.clock import date_of
from exchange.model.office_commands import DenyClaim, MakeClaim
from exchange.model.reasons import Reason, why
from exchange.rules.office import claims
from exchange.state.market import ROUTERS
from exchange.state.office import Claim


def make(ledger: Ledger, command: MakeClaim) -> None:
    market, office = ledger.market, ledger.market.office
    member = command.member if command.member in ROUTERS else market.members[command.member].name
    incident = office.incidents[command.incident]
    if refusal := claims.not_the_exchanges_fault(market, incident):
        ledger.reject(refusal, member=member)
        return
    name, day = f"K{len(office.claims) + 1}", date_of(incident.opened_at)
    capped = claims.is_capped(market, member)
    claim = office.claims[name] = Claim(name, member, incident.name, day, command.amount, capped)
    total = claims.capped_total(office, day)
    if not capped:
        made = why(Reason.CLAIM_UNCAPPED, claim=name, amount=claim.amount)
    elif total <= claims.DAILY_CAP:
        made = why(Reason.CLAIM_IN_FULL, claim=name, amount=claim.amount, cap=claims.DAILY_CAP)
    else:
        made = why(
            Reason.CLAIM_SHARED,
            claim=name,
            amount=claim.amount,
            cap=claims.DAILY_CAP,
            total=total,
            award=claims.award(claim, total),
        )
    ledger.note(made, member=member)


def deny(ledger: Ledger, command: DenyClaim) -> None:
    claim = ledger.market.office.claims[command.claim]
    claim.denied = True
    ledger.note(why(Reason.CLAIM_DENIED, claim=claim.id, amount=claim.amount), member=claim.member)
