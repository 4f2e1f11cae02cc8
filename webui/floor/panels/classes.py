"""The class tabs, and the members that one can act as or name on a ticket."""

from typing import Final, NamedTuple

from exchange.model.prices import dollars
from exchange.state.book import OptionClass
from exchange.state.market import Market
from webui.base.formatting import chosen_class, render_rows, stock_price
from webui.runtime.panels import panel
from webui.runtime.scene import Scene, Viewer

_LULD: Final = {"normal": "", "limit": "Limit State", "straddle": "Straddle State"}
_ROLES: Final = {
    "eam": "Brokers: orders and auctions",
    "pmm": "Primary Market Makers: quotes",
    "cmm": "Competitive Market Makers: quotes",
}


class ClassTab(NamedTuple):
    name: str
    stock: str
    bands: str
    state: str
    label: str
    halted_since: str
    rotating: bool
    luld: str


def _tab(market: Market, option_class: OptionClass) -> ClassTab:
    books = [market.books[name] for name in option_class.series]
    halts = [book.state_since for book in books if book.state == "halted"]
    rotating = sum(book.rotation is not None for book in books)
    if option_class.stock_halted:
        state, label = "stock-halt", "Stock halted"
    elif rotating:
        state = "open" if any(book.state == "open" for book in books) else "rotate"
        label = f"{rotating} in rotation"
    elif books and len(halts) == len(books):
        state, label = "halted", "Halted"
    elif any(book.state == "open" for book in books):
        state, label = "open", f"{len(halts)} series halted" if halts else "Open"
    else:
        state, label = "closed", f"{len(halts)} series halted" if halts else "Closed"
    stock, bands = stock_price(option_class), option_class.bands
    return ClassTab(
        option_class.name,
        "" if stock is None else dollars(stock),
        " to ".join(map(dollars, bands or ())),
        state,
        label,
        "" if rotating and state != "stock-halt" else str(min(halts, default="")),
        rotating > 0,
        _LULD[option_class.luld],
    )


@panel("classes", "floor/panels/classes.html")
def classes(scene: Scene, viewer: Viewer) -> dict[str, object]:
    market = scene.market
    tabs = [_tab(market, option_class) for option_class in market.classes.values()]
    return {"tabs": render_rows("floor/rows/class.html", tabs), "router_down": not market.router_up}


def _admitted(scene: Scene, member: str) -> int:
    """Members are only ever added, and keep their role."""
    return len(scene.market.members)


@panel("members", "floor/panels/members.html", basis=_admitted)
def members(scene: Scene, viewer: Viewer) -> dict[str, object]:
    """The members to act as: all of them for an instructor, and otherwise the viewer's own."""
    everyone = scene.market.members
    if viewer.role == "instructor":
        listed = list(everyone.values())
    else:
        listed = [everyone[viewer.member]] if viewer.member in everyone else []
    groups = [
        (title, [(each.name, role) for each in listed if each.role == role])
        for role, title in _ROLES.items()
    ]
    return {"groups": [(title, group) for title, group in groups if group]}


@panel("makers", "floor/panels/makers.html")
def makers(scene: Scene, viewer: Viewer) -> dict[str, object]:
    """The market makers that an order in the chosen class can be preferenced or directed to."""
    option_class = chosen_class(scene.market, viewer)
    name = option_class.name if option_class else ""
    return {"makers": [each.name for each in scene.market.members.values() if name in each.risk]}
