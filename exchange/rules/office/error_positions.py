"""Rule 1904: what may enter the error account, and how an incident's positions must leave it."""

from collections.abc import Container, Iterable

from exchange.model.office_commands import AssumeSide, LiquidatePositions, Origin
from exchange.model.reasons import Reason, Why, why
from exchange.state.market import Market
from exchange.state.office import ErrorPosition, Incident


def place(market: Market, origin: Origin) -> str:
    router = "a Linkage Handler" if "routing" in market.before else market.router
    return {"exchange": "the exchange", "router": router, "away": "another exchange"}[origin]


def traceable_orders(market: Market) -> dict[str, str]:
    """Each order that is live, or has left or may yet leave a stray position, with its member."""
    stray = {p.order: p.member for p in market.office.positions.values() if not p.incident}
    routed = {route.order.id: route.order.member for route in market.routes}
    return stray | routed | {order.id: order.member for order in market.orders.values()}


def decided(incident: Incident) -> Why | None:
    if incident.status == "open":
        return None
    return why(Reason.INCIDENT_OVER, incident=incident.name, status=incident.status)


def cannot_include(
    market: Market, incident: Incident, orders: Iterable[str], eligible: Container[str]
) -> Why | None:
    if refusal := decided(incident):
        return refusal
    for order in orders:
        if order not in eligible:
            return why(Reason.ORDER_FINISHED, id=order)
        other = market.office.open_incident_of(order)
        if other and other is not incident:
            return why(Reason.IN_OTHER_INCIDENT, id=order, incident=other.name)
    return None


def cannot_assume(market: Market, command: AssumeSide) -> Why | None:
    trade, office = command.trade, market.office
    if "routing" in market.before:
        return why(Reason.HANDLER_TAKES_NO_TRADES, trade=trade)
    if office.is_nullified(trade):
        return why(Reason.ALREADY_NULLIFIED, trade=trade)
    for position in office.positions.values():
        if (position.trade, position.side) == (trade, command.side):
            return why(Reason.ALREADY_ASSUMED, trade=trade, position=position.id)
    return None if command.no_clearing else why(Reason.LOCKED_IN, trade=trade)


def cannot_transfer(market: Market, trade: int) -> Why:
    old = "routing" in market.before
    return why(Reason.HANDLER_TAKES_NO_TRADES if old else Reason.TRANSFER_REFUSED, trade=trade)


def _still_arriving(market: Market, incident: Incident) -> Why | None:
    """All of an incident's positions are treated alike, so none may be yet to come."""
    late = sum(r.qty for r in market.routes if r.orphaned and r.order.id in incident.affected)
    return why(Reason.ANSWERS_AWAITED, incident=incident.name, qty=late) if late else None


def cannot_decide(market: Market, incident: Incident) -> Why | None:
    nothing = None if incident.unresolved else why(Reason.NO_POSITIONS, incident=incident.name)
    return decided(incident) or _still_arriving(market, incident) or nothing


def cannot_close(market: Market, incident: Incident) -> Why | None:
    count = len(incident.unresolved)
    left = why(Reason.POSITIONS_LEFT, incident=incident.name, count=count) if count else None
    return decided(incident) or _still_arriving(market, incident) or left


def _all_cancelled(incident: Incident) -> bool:
    """A side that NES assumed belongs to an order that traded, and so was not cancelled."""
    assumed = any(position.trade for position in incident.positions)
    return not assumed and 0 < len(incident.cancelled) == len(incident.affected)


def cannot_assign(market: Market, incident: Incident) -> Why | None:
    if "routing" in market.before:
        return why(Reason.HANDLER_ALWAYS_LIQUIDATES, incident=incident.name)
    must = why(Reason.MUST_LIQUIDATE, incident=incident.name) if _all_cancelled(incident) else None
    return cannot_decide(market, incident) or must


def grounds_to_liquidate(market: Market, incident: Incident, command: LiquidatePositions) -> str:
    """Empty if the positions can be assigned, in which case they must be."""
    grounds = {
        "a Linkage Handler always liquidates": "routing" in market.before,
        "staff cancelled every affected order": _all_cancelled(incident),
        "the information is not enough to assign": command.no_information,
        "there is no time to assign": command.no_time,
    }
    return " and ".join(ground for ground, holds in grounds.items() if holds)


def closing_price(market: Market, position: ErrorPosition) -> int | None:
    """A long position is sold at the best bid, and a short one bought at the best offer."""
    if book := market.books.get(position.instrument):
        return book.sides[position.side].nbbo_price()
    return market.classes[position.instrument].stock.get(position.side)
