"""Rule 312: admitting a member."""

from exchange.flows import listing
from exchange.flows.ledger import Ledger
from exchange.model.commands import AddMember
from exchange.model.events import Rejected
from exchange.model.office_commands import Admit
from exchange.rules.office import affiliation


def admit(ledger: Ledger, command: Admit) -> None:
    if bar := affiliation.bar(command.ties):
        ledger.reject(bar, member=command.name)
        return
    listing.add_member(ledger, AddMember(command.name, command.role, command.classes))
    if not isinstance(ledger.events[-1], Rejected):
        for clearance in affiliation.clearances(command.ties):
            ledger.note(clearance, member=command.name)
