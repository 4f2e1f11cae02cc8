"""Rule 1904: a systems issue, from its opening to the decision on its error positions."""

from exchange.flows import changes
from exchange.flows.error_account import adjust, attach, keep_on_record, next_id
from exchange.flows.ledger import Ledger
from exchange.model import office_commands as c
from exchange.model.prices import Lot
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import BUY
from exchange.rules.office import error_positions
from exchange.state.office import ErrorPosition, Incident
from exchange.state.orders import Order


def open_incident(ledger: Ledger, command: c.OpenIncident) -> None:
    market, name = ledger.market, command.incident
    if name in market.office.incidents:
        ledger.reject(why(Reason.NAME_TAKEN, name=name))
        return
    incident = market.office.incidents[name] = Incident(name, command.origin, market.now)
    where = error_positions.place(market, command.origin)
    _decide(ledger, incident, why(Reason.INCIDENT_OPENED, incident=name, where=where))


def mark_affected(ledger: Ledger, command: c.MarkAffected) -> None:
    market = ledger.market
    incident = market.office.incidents[command.incident]
    owners = error_positions.traceable_orders(market) | incident.affected
    if refusal := error_positions.cannot_include(market, incident, command.orders, owners):
        ledger.reject(refusal)
        return
    _include(ledger, incident, {order: owners[order] for order in command.orders})


def cancel_affected(ledger: Ledger, command: c.CancelAffected) -> None:
    market = ledger.market
    incident = market.office.incidents[command.incident]
    live = {each: market.orders[each].member for each in command.orders if each in market.orders}
    if refusal := error_positions.cannot_include(market, incident, command.orders, live):
        ledger.reject(refusal)
        return
    _include(ledger, incident, live)
    where = error_positions.place(market, incident.origin)
    cause = why(Reason.INCIDENT_CANCELS, incident=incident.name)
    # Taken first, since cancelling one side of an auction takes its other orders along.
    orders = [(market.orders[each], market.orders[each].outstanding) for each in live]
    for order, qty in orders:
        incident.cancelled[order.id] = None
        if order.id in market.orders:
            if isinstance(order, Order):
                ledger.recall(order)
            changes.withdraw(ledger, order, cause)
        ledger.note_order(order, why(Reason.NOTICE, incident=incident.name, where=where, qty=qty))
        keep_on_record(ledger, incident.name)


def assume_side(ledger: Ledger, command: c.AssumeSide) -> None:
    market, terms, side = ledger.market, command.terms, command.side
    incident = market.office.incidents[command.incident]
    if terms is None:
        ledger.reject(why(Reason.NO_SUCH_TRADE, trade=command.trade))
        return
    if refusal := error_positions.decided(incident) or error_positions.cannot_assume(
        market, command
    ):
        ledger.reject(refusal)
        return
    member, lot = terms.buyer if side == BUY else terms.seller, Lot(terms.qty, terms.price)
    held = (terms.instrument, side, terms.qty, terms.price, member)
    position = ErrorPosition(next_id(market), market.now, market.router, *held, trade=command.trade)
    market.office.positions[position.id] = position
    attach(position, incident)
    assumed = why(Reason.SIDE_ASSUMED, position=position.id, trade=command.trade, party=member)
    adjust(ledger, assumed, terms.instrument, position.account, side, lot)
    keep_on_record(ledger, incident.name)
    given_up = why(Reason.SIDE_GIVEN_UP, trade=command.trade, incident=incident.name)
    adjust(ledger, given_up, terms.instrument, member, -side, lot)
    keep_on_record(ledger, incident.name)


def assign(ledger: Ledger, command: c.AssignPositions) -> None:
    market = ledger.market
    incident = market.office.incidents[command.incident]
    if refusal := error_positions.cannot_assign(market, incident):
        ledger.reject(refusal)
        return
    incident.status = "assigned"
    decision = why(Reason.ASSIGNING, incident=incident.name, count=len(incident.positions))
    _decide(ledger, incident, decision)
    for position in incident.positions:
        position.status = "assigned"
        series, lot = position.instrument, Lot(position.qty, position.price)
        out = why(Reason.ASSIGNED_OUT, position=position.id, party=position.member)
        adjust(ledger, out, series, position.account, -position.side, lot)
        assigned = why(Reason.ASSIGNED, position=position.id, incident=incident.name)
        adjust(ledger, assigned, series, position.member, position.side, lot)
        keep_on_record(ledger, incident.name)


def liquidate(ledger: Ledger, command: c.LiquidatePositions) -> None:
    market = ledger.market
    incident = market.office.incidents[command.incident]
    grounds = error_positions.grounds_to_liquidate(market, incident, command)
    refusal = error_positions.cannot_decide(market, incident)
    if refusal or not grounds:
        ledger.reject(refusal or why(Reason.MUST_ASSIGN, incident=incident.name))
        return
    incident.status, positions = "liquidating", incident.unresolved
    for position in positions:
        position.status = "liquidating"
    reason = Reason.HANDLER_LIQUIDATING if "routing" in market.before else Reason.LIQUIDATING
    decision = why(reason, incident=incident.name, count=len(positions), grounds=grounds)
    _decide(ledger, incident, decision)


def close(ledger: Ledger, command: c.CloseIncident) -> None:
    incident = ledger.market.office.incidents[command.incident]
    if refusal := error_positions.cannot_close(ledger.market, incident):
        ledger.reject(refusal)
        return
    incident.status = "closed"
    _decide(ledger, incident, why(Reason.INCIDENT_CLOSED, incident=incident.name))


def _include(ledger: Ledger, incident: Incident, owners: dict[str, str]) -> None:
    incident.affected |= owners
    positions = ledger.market.office.positions.values()
    loose = [each for each in positions if not each.incident and each.order in owners]
    for position in loose:
        attach(position, incident)
    included = why(
        Reason.ORDERS_AFFECTED,
        incident=incident.name,
        orders=", ".join(owners),
        positions=", ".join(position.id for position in loose),
    )
    _decide(ledger, incident, included)


def _decide(ledger: Ledger, incident: Incident, decision: Why) -> None:
    ledger.note(decision)
    keep_on_record(ledger, incident.name)
