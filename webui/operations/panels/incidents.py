"""Incidents: their status, what staff may do next, and the orders and trades they affect."""

from collections.abc import Iterator
from typing import Final

from exchange.explain import because
from exchange.model.prices import dollars, money
from exchange.model.terms import BUY, side_name
from exchange.rules.office import error_positions
from exchange.state.market import Market
from exchange.state.office import ErrorPosition, Incident
from exchange.state.orders import AnyOrder, ComplexOrder
from webui.operations.panels.common import (
    is_staff,
    log_lines,
    office_panel,
    recent_trades,
    sees_all,
    terms_text,
    time_text,
)
from webui.runtime.scene import Scene, Viewer

_MOST_INCIDENTS: Final = 10
_MOST_ORDERS: Final = 12
_MOST_NAMED: Final = 30
_UNFINISHED: Final = ("open", "liquidating")


def matching_orders(market: Market, member: str, where: str) -> Iterator[AnyOrder]:
    """The matching orders, newest first. `where` is empty for any, "routed", or a class."""
    for order in reversed(market.orders.values()):
        book = order.strategy.book if isinstance(order, ComplexOrder) else order.book
        if member in ("", order.member) and where in ("", order.status, book.option_class.name):
            yield order


def _position(market: Market, position: ErrorPosition) -> dict[str, object]:
    source = f"{position.member}’s order {position.order}, filled at {position.exchange}"
    quoted = error_positions.closing_price(market, position)
    return {
        "id": position.id,
        "order": position.order,
        "long": position.side == BUY,
        "terms": terms_text(position.qty, position.instrument, position.price),
        "source": f"{position.member}’s side of trade {position.trade}"
        if position.trade
        else source,
        "member": position.member,
        "status": position.status,
        "quoted": dollars(quoted) if quoted and position.status == "liquidating" else "",
        "closed": dollars(position.closing_price or 0),
        "gain": position.gain,
        "amount": money(abs(position.gain or 0)),
    }


def _next_step(market: Market, incident: Incident) -> dict[str, object]:
    """The decision that staff may take next, according to the engine's own checks."""
    if incident.status != "open":
        return {}
    if obstacle := error_positions.cannot_decide(market, incident):
        may_close = not error_positions.cannot_close(market, incident)
        return {"choice": "close" if may_close else "wait", "why": because(obstacle)}
    refusal = error_positions.cannot_assign(market, incident)
    if refusal is None:
        return {"choice": "assign"}
    return {"choice": "liquidate", "why": because(refusal)}


def _incident(market: Market, viewer: Viewer, incident: Incident) -> dict[str, object]:
    public: dict[str, object] = {
        "name": incident.name,
        "where": error_positions.place(market, incident.origin),
        "opened": time_text(market, incident.opened_at),
        "status": "open" if incident.status == "open" else "over",
    }
    if not sees_all(viewer):
        return public
    kept = (each.event for each in reversed(market.office.record) if each.incident == incident.name)
    return public | {
        "status": incident.status,
        "affected": len(incident.affected),
        "cancelled": len(incident.cancelled),
        "orders": [(each, each in incident.cancelled) for each in incident.affected][:_MOST_NAMED],
        "positions": [_position(market, each) for each in incident.positions],
        "next": _next_step(market, incident),
        "record": log_lines(market, viewer, kept),
    }


@office_panel("incidents")
def incidents(scene: Scene, viewer: Viewer) -> dict[str, object]:
    market, office = scene.market, scene.market.office
    newest = list(reversed(office.incidents.values()))
    shown = [
        each for n, each in enumerate(newest) if n < _MOST_INCIDENTS or each.status in _UNFINISHED
    ]
    stray = [each for each in office.positions.values() if not each.incident and sees_all(viewer)]
    kept = (each.event for each in reversed(office.record) if not each.incident)
    return {
        "incidents": [_incident(market, viewer, each) for each in shown],
        "stray": [_position(market, each) for each in stray],
        "stray_record": log_lines(market, viewer, kept) if stray else [],
        "open": [each.name for each in newest if each.status == "open"][:3],
        "everything": sees_all(viewer),
        "staff": is_staff(viewer),
        "rule": "1905" if "routing" in market.before else "1904(c)",
        "handlers": "routing" in market.before,
    }


@office_panel("notices")
def notices(scene: Scene, viewer: Viewer) -> dict[str, object]:
    """The back office's notices to the viewer's member."""
    events = (decision.event for decision in reversed(scene.market.office.record))
    return {"lines": log_lines(scene.market, viewer, (e for e in events if viewer.owns(e.member)))}


@office_panel("orders", staff=True)
def orders(scene: Scene, viewer: Viewer) -> dict[str, object]:
    market = scene.market
    found = list(
        matching_orders(market, viewer.option("office-member"), viewer.option("office-where"))
    )
    rows = []
    for order in sorted(found, key=lambda each: each.status != "routed")[:_MOST_ORDERS]:
        side, price = order.side, order.price
        if isinstance(order, ComplexOrder):
            side, price = order.own_side, order.own_price
        incident = market.office.open_incident_of(order.id)
        rows.append(
            {
                "id": order.id,
                "member": order.member,
                "side": side_name(side),
                "terms": terms_text(order.outstanding, order.instrument, price),
                "status": order.status,
                "incident": incident.name if incident else "",
            }
        )
    return {"orders": rows, "count": len(found)}


@office_panel("where-filter", staff=True)
def where_filter(scene: Scene, viewer: Viewer) -> dict[str, object]:
    return {"classes": list(scene.market.classes), "chosen": viewer.option("office-where")}


@office_panel("sides", staff=True)
def sides(scene: Scene, viewer: Viewer) -> dict[str, object]:
    """The recent trades of which NES could assume a side."""
    return {"trades": recent_trades(scene, viewer, viewer.option("office-member"))}
