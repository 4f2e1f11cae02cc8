"""What members ask of the back office: nullification, and claims."""

from itertools import islice

from exchange.model.prices import money
from exchange.rules.office import claims
from exchange.state.office import Nullification
from webui.operations.panels.common import (
    MOST_ROWS,
    is_staff,
    may_see,
    office_panel,
    recent_trades,
    sees_all,
    terms_text,
    time_text,
)
from webui.runtime.scene import Scene, Viewer


def _speaks_for(viewer: Viewer, member: str) -> bool:
    return is_staff(viewer) or (viewer.role == "trainee" and viewer.owns(member))


def _parties(viewer: Viewer, request: Nullification) -> list[tuple[str, bool, bool]]:
    """Each party's name if visible, whether it has agreed, and whether the viewer acts for it."""
    return [
        (name if may_see(viewer, name) else "", name in request.agreed, _speaks_for(viewer, name))
        for name in dict.fromkeys((request.terms.buyer, request.terms.seller))
    ]


@office_panel("nullifications")
def nullifications(scene: Scene, viewer: Viewer) -> dict[str, object]:
    pending, done = [], []
    for number, request in reversed(scene.market.office.nullifications.items()):
        terms = request.terms
        lot = terms_text(terms.qty, terms.instrument, terms.price)
        if request.done_at is not None:
            done.append((number, lot, time_text(scene.market, request.done_at)))
        elif may_see(viewer, terms.buyer) or may_see(viewer, terms.seller):
            pending.append((number, lot, _parties(viewer, request)))
    return {"pending": pending[:MOST_ROWS], "done": done[:MOST_ROWS]}


@office_panel("trades")
def trades(scene: Scene, viewer: Viewer) -> dict[str, object]:
    office, staff = scene.market.office, is_staff(viewer)
    member = viewer.option("office-member") if staff else viewer.member
    rows = []
    for trade in recent_trades(scene, viewer, member) if staff or member else ():
        status = "nullified" if office.is_nullified(trade.number) else "awaiting consent"
        parties = dict.fromkeys((trade.buyer, trade.seller))
        askers = [party for party in parties if party and _speaks_for(viewer, party)]
        rows.append((trade, status if trade.number in office.nullifications else "", askers))
    return {"trades": rows, "staff": staff}


@office_panel("claims")
def claim_list(scene: Scene, viewer: Viewer) -> dict[str, object]:
    office = scene.market.office
    seen = (each for each in reversed(office.claims.values()) if may_see(viewer, each.member))
    shown = list(islice(seen, MOST_ROWS))
    totals = {day: claims.capped_total(office, day) for day in {claim.day for claim in shown}}
    rows = []
    for claim in shown:
        total, rule = totals[claim.day], "705(d)" if claim.capped else "705(d)(4)"
        working = "within the cap" if claim.capped else "no cap"
        if claim.capped and total > claims.DAILY_CAP:
            working = f"× {money(claims.DAILY_CAP)} ÷ {money(total)}"
        amounts = money(claim.amount), money(claims.award(claim, total))
        rows.append((claim.id, claim.member, claim.incident, *amounts, working, claim.denied, rule))
    days = [
        (
            str(day),
            money(total),
            min(100, 100 * total // claims.DAILY_CAP),
            total > claims.DAILY_CAP,
        )
        for day, total in sorted(totals.items(), reverse=True)
    ]
    return {"claims": rows, "days": days if sees_all(viewer) else [], "staff": is_staff(viewer)}
