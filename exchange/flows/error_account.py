"""Rules 1904(b) and 1905: what enters the router's error account, and the record kept of it."""

from exchange.flows.ledger import Ledger
from exchange.model.events import Adjusted, AwayFilled
from exchange.model.office_commands import BrokerFill, TransferTrade
from exchange.model.prices import Lot
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import Side
from exchange.rules.office import error_positions
from exchange.state.market import Market
from exchange.state.office import Decision, ErrorPosition, Incident


def adjust(ledger: Ledger, cause: Why, instrument: str, member: str, side: Side, lot: Lot) -> None:
    head = (ledger.market.now, cause.reason, instrument, member, "", cause.figures, cause.cites)
    ledger.events.append(Adjusted(*head, side, *lot))


def keep_on_record(ledger: Ledger, incident: str) -> None:
    """Keeps the event that was reported last."""
    ledger.market.office.record.append(Decision(incident, ledger.events[-1]))


def next_id(market: Market) -> str:
    return f"E{len(market.office.positions) + 1}"


def attach(position: ErrorPosition, incident: Incident) -> None:
    position.incident = incident.name
    incident.positions.append(position)


def book_away_fill(ledger: Ledger, fill: AwayFilled, member: str) -> None:
    """`member` sent the order that is no longer there to take the fill."""
    market, handler = ledger.market, "routing" in ledger.market.before
    terms = (fill.instrument, fill.side, fill.qty, fill.price, member, fill.order, fill.exchange)
    position = ErrorPosition(next_id(market), market.now, market.router, *terms)
    position.status = "liquidating" if handler else "open"
    market.office.positions[position.id] = position
    if incident := market.office.open_incident_of(fill.order):
        attach(position, incident)
    booked = why(
        Reason.HANDLER_ERROR_BOOKED if handler else Reason.ERROR_BOOKED,
        position=position.id,
        side=fill.side,
        qty=fill.qty,
        price=fill.price,
        incident=position.incident,
    )
    ledger.note(booked, fill.instrument, market.router, fill.order)
    keep_on_record(ledger, position.incident)


def transfer(ledger: Ledger, command: TransferTrade) -> None:
    member, terms = ledger.market.members[command.member].name, command.terms
    if terms is None:
        refusal = why(Reason.NO_SUCH_TRADE, trade=command.trade)
    elif member not in (terms.buyer, terms.seller):
        refusal = why(Reason.NOT_OWN_TRADE, trade=command.trade)
    else:
        refusal = error_positions.cannot_transfer(ledger.market, command.trade)
    ledger.reject(refusal, member=member)


def broker_fill(ledger: Ledger, command: BrokerFill) -> None:
    """The broker trades where it likes, so this takes nothing from the book."""
    market = ledger.market
    position = market.office.positions[command.position]
    price = command.price
    if price is None:
        price = error_positions.closing_price(market, position)
    if position.status != "liquidating":
        ledger.reject(why(Reason.NOT_WITH_BROKER, position=position.id, status=position.status))
        return
    if price is None or price <= 0:
        ledger.reject(why(Reason.NO_CLOSING_PRICE, position=position.id))
        return
    position.status, position.closing_price = "liquidated", price
    gain = position.gain or 0
    liquidated = why(
        Reason.HANDLER_LIQUIDATED if "routing" in market.before else Reason.LIQUIDATED,
        position=position.id,
        gain=gain,
        amount=abs(gain),
        high=max(price, position.price),
        low=min(price, position.price),
    )
    lot = Lot(position.qty, price)
    adjust(ledger, liquidated, position.instrument, position.account, -position.side, lot)
    keep_on_record(ledger, position.incident)
    incident = market.office.incidents.get(position.incident)
    if incident and incident.status == "liquidating" and not incident.unresolved:
        incident.status = "liquidated"
