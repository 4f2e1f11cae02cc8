"""Which role may send which command, as which member. Every route and console line ends here."""

from collections.abc import Callable
from typing import Any, Final

from exchange.model import commands as c
from exchange.model import office_commands as office
from exchange.state.market import Market
from webui.errors import Forbidden
from webui.runtime.messages import Person

# Gives the member that a command acts for, or None if it names nothing that is live.
ActsFor = Callable[[Any, Market], str | None]


def _named_member(command: Any, market: Market) -> str | None:
    return str(command.member)


def _owner(command: c.Cancel | c.Modify, market: Market) -> str | None:
    order = market.orders.get(command.id)
    return order.member if order else None


def _holder(command: c.Release | c.FillHeld, market: Market) -> str | None:
    return _holder_of(command.id, market)


def _holder_of(order_id: str, market: Market) -> str | None:
    order = market.orders.get(order_id)
    if order is None or not (book := market.books.get(order.instrument)):
        return None
    if order.place == "directed":
        return order.flags.directed
    return book.acting_pmm if order.status == "held" else None


# What a trainee may send, each only for their own member; None is a command for no member.
# Observers may send nothing and instructors anything, so a command left out is for instructors.
TRAINEE_COMMANDS: Final[dict[type[c.Command], ActsFor | None]] = {
    c.EnterOrder: _named_member,
    c.EnterQuote: _named_member,
    c.StartAuction: _named_member,
    c.Respond: _named_member,
    c.SetRisk: _named_member,
    c.SetMarketWideRisk: _named_member,
    c.VolunteerBackup: _named_member,
    c.AcceptDirected: _named_member,
    office.Nullify: _named_member,
    office.TransferTrade: _named_member,
    office.MakeClaim: _named_member,
    c.Cancel: _owner,
    c.Modify: _owner,
    c.Release: _holder,
    c.FillHeld: _holder,
    c.DefineStrategy: None,
}


def check_kind(person: Person, command: c.Command) -> None:
    """The part of `check` that needs no market, so that a whole submission can be refused."""
    if person.role == "instructor":
        return
    if person.role != "trainee":
        raise Forbidden("Observers can watch, but not send commands.")
    if type(command) not in TRAINEE_COMMANDS:
        raise Forbidden("Only an instructor can do that in this room.")
    if not person.member:
        raise Forbidden("You have no member to trade for. Ask the instructor for one.")
    if getattr(command, "member", person.member) != person.member:
        raise Forbidden(f"You trade as {person.member}. Only an instructor acts as other members.")


def check(person: Person, command: c.Command, market: Market, *, xray: bool) -> None:
    """Raises `Forbidden` unless the person may send this command.

    Another member's order gets the same refusal as an unknown one, so that hidden orders stay
    hidden.
    """
    check_kind(person, command)
    if person.role == "instructor" or (acts_for := TRAINEE_COMMANDS[type(command)]) is None:
        return
    if acts_for(command, market) != person.member:
        verb = "holds" if acts_for is _holder else "has"
        raise Forbidden(f"{person.member} {verb} no open order {getattr(command, 'id', '')}.")
    if xray:
        return
    # The exchange would refuse these too, but in words that tell an order from none.
    if isinstance(command, c.Respond) and command.target not in market.broadcasts:
        raise Forbidden(f"No auction or exposure named {command.target} is running.")
    directed = command.directed_order if isinstance(command, c.StartAuction) else None
    if directed and _holder_of(directed, market) != person.member:
        raise Forbidden(f"{person.member} holds no open order {directed}.")
