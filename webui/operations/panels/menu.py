"""What waits for attention in each section, and the choices that the forms offer."""

from collections.abc import Iterable

from exchange.rules.office import claims, recovery_test
from webui.operations.panels.common import may_see, office_panel, sees_all
from webui.runtime.panels import panel
from webui.runtime.scene import Scene, Viewer

_OPTIONS = "operations/panels/options.html"


@office_panel("attention")
def attention(scene: Scene, viewer: Viewer) -> dict[str, object]:
    market, office, everything = scene.market, scene.market.office, sees_all(viewer)
    halts = sum(halt.ended_at is None for halt in scene.history.halts())
    rotating = sum(book.rotation is not None for book in market.books.values())
    limited = [each.name for each in market.classes.values() if each.luld != "normal"]
    incidents = sum(each.status == "open" for each in office.incidents.values())
    errors = sum(each.status in ("open", "liquidating") for each in office.positions.values())
    requests = office.nullifications.values()
    awaited = sum(any(may_see(viewer, party) for party in each.awaited) for each in requests)
    items = (
        ("halts", halts, f"Halts in force: {halts}"),
        ("halts", rotating, f"Series in rotation: {rotating}"),
        ("luld", limited, f"At or across a band: {', '.join(limited[:5])}"),
        ("router", not market.router_up, "The router is down"),
        ("router", recovery_test.status(market) == "overdue", "Continuity test overdue"),
        ("incidents", incidents, f"Open incidents: {incidents}"),
        ("incidents", errors and everything, f"Error positions held: {errors}"),
        ("nullification", awaited, f"Trades awaiting consent: {awaited}"),
    )
    return {"items": [(section, text) for section, holds, text in items if holds]}


def _options(values: Iterable[str], chosen: str = "", blank: str = "") -> dict[str, object]:
    return {"values": list(values), "chosen": chosen, "blank": blank}


@panel("office-class-options", _OPTIONS, role="instructor")
def class_options(scene: Scene, viewer: Viewer) -> dict[str, object]:
    return _options(scene.market.classes)


@panel("office-series-options", _OPTIONS, role="instructor")
def series_options(scene: Scene, viewer: Viewer) -> dict[str, object]:
    return _options(scene.market.books)


@panel("office-member-filter", _OPTIONS, role="instructor")
def member_filter(scene: Scene, viewer: Viewer) -> dict[str, object]:
    return _options(scene.market.members, viewer.option("office-member"), "Any member")


@panel("office-member-options", _OPTIONS, role="instructor")
def member_options(scene: Scene, viewer: Viewer) -> dict[str, object]:
    return _options(scene.market.members)


@panel("office-claimants", _OPTIONS, role="instructor")
def claimants(scene: Scene, viewer: Viewer) -> dict[str, object]:
    market = scene.market
    return _options([*market.members, *([market.router] if "routing" in market.before else [])])


@panel("office-open-incidents", _OPTIONS, role="instructor")
def open_incidents(scene: Scene, viewer: Viewer) -> dict[str, object]:
    incidents = reversed(scene.market.office.incidents.values())
    names = [each.name for each in incidents if each.status == "open"]
    return _options(names, blank="" if names else "None is open")


@panel("office-malfunctions", _OPTIONS)
def malfunctions(scene: Scene, viewer: Viewer) -> dict[str, object]:
    """The incidents that a claim may name."""
    incidents = reversed(scene.market.office.incidents.values())
    names = [
        each.name for each in incidents if not claims.not_the_exchanges_fault(scene.market, each)
    ]
    return _options(names, blank="" if names else "None so far")


@office_panel("class-boxes", staff=True)
def class_boxes(scene: Scene, viewer: Viewer) -> dict[str, object]:
    return {"classes": list(scene.market.classes)}
