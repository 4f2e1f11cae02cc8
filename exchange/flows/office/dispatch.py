"""The back office's part of the engine's dispatch."""

from collections.abc import Callable
from typing import Any, Final

from exchange.flows import error_account, quoting
from exchange.flows.ledger import Ledger
from exchange.flows.office import (
    admission,
    claims,
    incidents,
    nullification,
    recovery_test,
)
from exchange.model import office_commands as c
from exchange.model.commands import Command

HANDLERS: Final[dict[type[Command], Callable[[Ledger, Any], None]]] = {
    c.OpenIncident: incidents.open_incident,
    c.MarkAffected: incidents.mark_affected,
    c.CancelAffected: incidents.cancel_affected,
    c.AssumeSide: incidents.assume_side,
    c.AssignPositions: incidents.assign,
    c.LiquidatePositions: incidents.liquidate,
    c.CloseIncident: incidents.close,
    c.BrokerFill: error_account.broker_fill,
    c.TransferTrade: error_account.transfer,
    c.Nullify: nullification.answer,
    c.MakeClaim: claims.make,
    c.DenyClaim: claims.deny,
    c.Admit: admission.admit,
    c.ReviewQuoting: quoting.review,
    c.RecordRouterTest: recovery_test.record,
}


def start_day(ledger: Ledger) -> None:
    quoting.start_day(ledger.market)
    recovery_test.flag_if_overdue(ledger)
