"""Rule 312: which ties to the exchange keep an applicant out."""

from typing import Final

from exchange.model.office_commands import Ties
from exchange.model.parameters import PERCENT
from exchange.model.prices import percentage
from exchange.model.reasons import Reason, Why, why

LARGEST_STAKE: Final = 20 * PERCENT


def bar(ties: Ties) -> Why | None:
    if ties.affiliate:
        return why(Reason.APPLICANT_IS_AFFILIATE)
    for company, stake in (
        ("the exchange", ties.owns_exchange),
        ("Nasdaq, Inc.", ties.owns_nasdaq),
    ):
        if stake > LARGEST_STAKE:
            return why(
                Reason.APPLICANT_OWNS_TOO_MUCH,
                company=company,
                stake=percentage(stake),
                largest=percentage(LARGEST_STAKE),
            )
    if ties.exchange_owns and not ties.sec_approved:
        return why(Reason.EXCHANGE_OWNS_APPLICANT, stake=percentage(ties.exchange_owns))
    return None


def clearances(ties: Ties) -> list[Why]:
    """Why an applicant that `bar` lets through may join."""
    stake = percentage(ties.exchange_owns) if ties.exchange_owns else None
    found = [why(Reason.ADMITTED, stake=stake)]
    if ties.director:
        found.append(why(Reason.DIRECTOR_IS_NO_TIE))
    return found
