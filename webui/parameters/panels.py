"""The admin screens' live tables, and the list of changes."""

from collections import defaultdict
from itertools import islice
from typing import Final, NamedTuple

from exchange.explain import sentence
from exchange.model.clock import time_of_day
from exchange.model.commands import SetParameter
from exchange.model.events import Explained
from exchange.model.parameters import PARAMETERS
from exchange.model.terms import CATEGORIES
from exchange.rules.complex_orders.protections import shape_of, strategy_bounds
from webui.base.formatting import price_text, render_rows
from webui.parameters.settings import (
    ALL,
    Setting,
    facts,
    missing_filing,
    overrides,
    scope_named,
    setting,
    with_title,
)
from webui.rulebook import parameter_rows
from webui.runtime.panels import panel
from webui.runtime.scene import Scene, Viewer

_MOST_CHANGES: Final = 50
_MOST_STRATEGIES: Final = 50
PERIODS: Final = "Exposure and auction periods"
STRATEGIES: Final = "Strategy protections"
# By the start of a parameter's rule. The first that fits wins, and the last fits any.
_GROUPS: Final = {
    "Acceptable Trade Range": ("714(b)(1)", "O3.15"),
    "Order and quote protections": ("711", "714", "803", "804"),
    PERIODS: ("1901", "716", "722", "723"),
    "The opening rotation": ("701",),
    STRATEGIES: ("O3.16(b)",),
    "Complex and legging orders": ("O3",),
    "Routing": ("1903",),
    "Other": ("",),
}


class ParameterRow(NamedTuple):
    room: str
    facts: parameter_rows.ParameterFacts
    setting: Setting
    overrides: str
    absent: str


class ScopeRow(NamedTuple):
    room: str
    kind: str
    setting: Setting


def _editable(scene: Scene, viewer: Viewer, name: str) -> bool:
    absent = missing_filing(name, scene.market.before)
    return viewer.role == "instructor" and not (absent or scene.state.archived)


@panel("parameters", "parameters/table.html")
def parameters(scene: Scene, viewer: Viewer) -> dict[str, object]:
    market = scene.market
    scope = scope_named(market, viewer.option("scope"))
    groups: dict[str, list[ParameterRow]] = defaultdict(list)
    for name, parameter in PARAMETERS.items():
        title = next(title for title, ids in _GROUPS.items() if parameter.rule.startswith(ids))
        if viewer.option("group") not in ("", title):
            continue
        inside = (f"{each.label} {value}" for each, value in overrides(market, parameter, scope))
        groups[title].append(
            ParameterRow(
                scene.room,
                facts(name, market.before),
                setting(market, parameter, scope, editable=_editable(scene, viewer, name)),
                ", ".join(inside),
                missing_filing(name, market.before),
            )
        )
    return {
        "scope": scope.label,
        "groups": [
            (title, render_rows("parameters/row.html", each)) for title, each in groups.items()
        ],
    }


@panel("strategy_bounds", "parameters/bounds.html")
def bounds(scene: Scene, viewer: Viewer) -> dict[str, object]:
    """What the strategy protections allow for each declared strategy, in its own net price."""
    market, listed = scene.market, []
    for strategy in islice(market.strategies.values(), _MOST_STRATEGIES):
        shape, found = shape_of(market, strategy.legs), strategy_bounds(market, strategy)
        prices = [price_text(each) for each in (found.gap, found.low, found.high)] if found else []
        listed.append((strategy.name, shape.name if shape else "", prices))
    return {"strategies": listed, "more": len(market.strategies) - len(listed)}


@panel("parameter_scopes", "parameters/scopes.html")
def parameter_scopes(scene: Scene, viewer: Viewer) -> dict[str, object]:
    """All classes, each category, its classes, and those series that have a setting."""
    market = scene.market
    if (parameter := PARAMETERS.get(viewer.option("parameter"))) is None:
        return {}
    scopes = [ALL]
    for category in CATEGORIES:
        scopes.append(scope_named(market, category))
        for name in (name for name, each in market.classes.items() if each.category == category):
            scope = scope_named(market, name)
            scopes += [scope, *(inner for inner, _ in overrides(market, parameter, scope))]
    editable = _editable(scene, viewer, parameter.name)
    listed = (
        ScopeRow(scene.room, scope.kind, setting(market, parameter, scope, editable=editable))
        for scope in scopes
    )
    return {"rows": render_rows("parameters/scope.html", listed)}


@panel("scope_choices", "parameters/scope_choices.html")
def scope_choices(scene: Scene, viewer: Viewer) -> dict[str, object]:
    market = scene.market
    return {
        "categories": CATEGORIES,
        "classes": [(each.name, each.category) for each in market.classes.values()],
        "series": list(market.books),
        "only_series": bool(viewer.option("parameter")),
    }


def _change(event: Explained) -> str:
    return with_title(sentence(event), str(event.figures["name"]))


@panel("parameter_changes", "parameters/changes.html")
def parameter_changes(scene: Scene, viewer: Viewer) -> dict[str, object]:
    wanted = viewer.option("parameter")
    entries = (
        entry
        for entry in scene.history.parameter_changes(newest_first=True)
        if isinstance(entry.command, SetParameter) and wanted in ("", entry.command.name)
    )
    return {
        "changes": [
            (each.seq, time_of_day(each.at), scene.sender(each.seq), _change(event), event.rule)
            for each in islice(entries, _MOST_CHANGES)
            for event in each.events
            if isinstance(event, Explained)
        ]
    }
