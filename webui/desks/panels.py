"""The market makers' tabs and inbox on the floor."""

from collections import defaultdict

from exchange.model.terms import SIDES
from webui.base.formatting import chosen_class, render_rows
from webui.desks import inbox, risk
from webui.desks.makers import acts_for, makers_in_view
from webui.runtime.panels import panel
from webui.runtime.scene import Scene, Viewer


@panel("risk", "desks/risk.html", ticking=True)
def risk_counters(scene: Scene, viewer: Viewer) -> dict[str, object]:
    if (option_class := chosen_class(scene.market, viewer)) is None:
        return {}
    listed = list(risk.risk_rows(scene, viewer, option_class))
    return {
        "option_class": option_class.name,
        "rows": render_rows("desks/counters.html", listed),
        "by_class": any(row.by_class for row in listed),
        "recent_removals": risk.recent_removals(scene, viewer, [row.member for row in listed]),
    }


@panel("inbox", "desks/inbox.html")
def inbox_cards(scene: Scene, viewer: Viewer) -> dict[str, object]:
    return {
        "held": render_rows("desks/held.html", inbox.held_for_pmm(scene, viewer)),
        "directed": render_rows("desks/directed.html", inbox.directed(scene, viewer)),
    }


@panel("back_up", "desks/back_up.html")
def back_up(scene: Scene, viewer: Viewer) -> dict[str, object]:
    """The class's PMM, and the CMMs that volunteer or stand in as Back-Up PMM."""
    market = scene.market
    if (option_class := chosen_class(market, viewer)) is None:
        return {}
    standing_in: dict[str, list[str]] = defaultdict(list)
    unattended = []
    for book in market.books_of(option_class.name):
        if book.backup_pmm:
            standing_in[book.backup_pmm].append(book.name)
        elif not any(option_class.pmm in book.sides[side].quotes for side in SIDES):
            unattended.append(book.name)
    return {
        "option_class": option_class.name,
        "pmm": option_class.pmm if viewer.xray or viewer.owns(option_class.pmm or "") else "",
        "unattended": unattended if viewer.xray else [],
        "makers": [
            (each.name, each.backup, standing_in[each.name], acts_for(scene, viewer, each.name))
            for each in makers_in_view(market, viewer, option_class)
            if each.role == "cmm"
        ],
    }


@panel("elections", "desks/elections.html")
def elections(scene: Scene, viewer: Viewer) -> dict[str, object]:
    """Whether each market maker accepts Directed Orders today."""
    market = scene.market
    option_class = chosen_class(market, viewer)
    makers = makers_in_view(market, viewer, option_class) if option_class else []
    return {
        "makers": [(x.name, x.accepts_directed, acts_for(scene, viewer, x.name)) for x in makers]
    }
