"""The registry of panels: queries with a template, which the worker renders and pushes."""

from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeVar

from django.template.loader import get_template

from webui.rooms.models import SeatRole, at_least
from webui.runtime.scene import Scene, Viewer

Query = Callable[[Scene, Viewer], Mapping[str, object]]
Basis = Callable[[Scene, str], object]
Q = TypeVar("Q", bound=Query)


class Panel(NamedTuple):
    name: str
    template: str
    query: Query
    role: SeatRole
    ticking: bool
    basis: Basis | None = None


PANELS: dict[str, Panel] = {}


def panel(
    name: str,
    template: str,
    *,
    role: SeatRole = "observer",
    ticking: bool = False,
    basis: Basis | None = None,
) -> Callable[[Q], Q]:
    """Registers a query that returns its template's context, as plain data.

    A panel is drawn again after each command, and a `ticking` one each second too. One that differs
    for every member can spare a large class that work: `basis` gives, for a member, a cheap value
    that changes whenever their panel would. None means that there is no such value.
    """

    def register(query: Q) -> Q:
        if name in PANELS:
            raise ValueError(f"Two panels are named {name}.")
        PANELS[name] = Panel(name, template, query, role, ticking, basis)
        return query

    return register


def allowed(names: tuple[str, ...], role: str) -> list[Panel]:
    """The registered panels among `names` that this role may see."""
    return [PANELS[name] for name in names if name in PANELS and at_least(role, PANELS[name].role)]


def render(panel: Panel, room: str, data: Mapping[str, object]) -> str:
    """Renders a panel's template with its query's result."""
    return str.__str__(get_template(panel.template).render({"room": room, **data}))
