"""The floor's panels for complex orders."""

from itertools import islice
from typing import Final

from exchange.scenario.text import TextError
from webui.base.formatting import chosen_book, chosen_class, render_rows
from webui.runtime.panels import panel
from webui.runtime.scene import Scene, Viewer
from webui.spreads import book, builder, legging
from webui.spreads.legs import net_prices, read_legs, shorthand, write_legs
from webui.spreads.presets import preset_legs

_MOST_PARENTS: Final = 40


@panel("complex_book", "spreads/book.html")
def complex_book(scene: Scene, viewer: Viewer) -> dict[str, object]:
    market = scene.market
    listed = (
        book.strategy_row(market, viewer, each) for each in book.visible_strategies(market, viewer)
    )
    return {"rows": render_rows("spreads/strategy.html", listed)}


@panel("legging", "spreads/legging.html")
def legging_orders(scene: Scene, viewer: Viewer) -> dict[str, object]:
    market = scene.market
    option_class = chosen_class(market, viewer)
    found = legging.parents(market, viewer, option_class) if option_class else ()
    return {
        "rows": render_rows("spreads/parent.html", islice(found, _MOST_PARENTS)),
        "xray": viewer.xray,
    }


@panel("auction_strategies", "spreads/auction_strategies.html", role="trainee")
@panel("strategies", "spreads/strategies.html", role="trainee")
def strategies(scene: Scene, viewer: Viewer) -> dict[str, object]:
    listed = book.visible_strategies(scene.market, viewer)
    return {"strategies": [(each.name, shorthand(scene.market, each.legs)) for each in listed]}


@panel("spread_terms", "spreads/terms.html", role="trainee")
def spread_terms(scene: Scene, viewer: Viewer) -> dict[str, object]:
    """What the ticket's strategy buys and sells. With none selected, the ticket has the first."""
    market = scene.market
    first = next(iter(book.visible_strategies(market, viewer)), None)
    if (strategy := market.strategies.get(viewer.strategy, first)) is None:
        return {}
    legs = [
        (ratio > 0, f"{abs(ratio)} × {'100 shares' if name in market.classes else name}")
        for ratio, name in strategy.legs
    ]
    states = (market.books[name].state for name in strategy.book.series)
    return {
        "name": strategy.name,
        "legs": legs,
        "net": net_prices(market, strategy.legs),
        "state": next((state for state in states if state != "open"), "open"),
    }


@panel("presets", "spreads/presets.html")
def presets(scene: Scene, viewer: Viewer) -> dict[str, object]:
    chosen = chosen_book(scene.market, viewer)
    made = preset_legs(scene.market, chosen) if chosen else {}
    return {"presets": [(each.title, each.about, write_legs(legs)) for each, legs in made.items()]}


@panel("builder", "spreads/draft.html")
def draft(scene: Scene, viewer: Viewer) -> dict[str, object]:
    try:
        return builder.draft(scene.market, read_legs(scene.market, viewer.option("legs")))
    except TextError as error:
        return {"fault": str(error)}
