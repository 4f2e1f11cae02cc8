"""The floor's panels for complex orders."""

from itertools import islice
from typing import Final

from exchange.bots import is_bot
from exchange.scenario.text import TextError
from webui.base.formatting import chosen_book, chosen_class, render_rows
from webui.base.net_prices import net_prices
from webui.runtime.panels import panel
from webui.runtime.scene import Scene, Viewer
from webui.spreads import book, builder, legging
from webui.spreads.legs import read_legs, shorthand, write_legs
from webui.spreads.presets import preset_legs

_MOST_PARENTS: Final = 40


def _staged_strategy(scene: Scene) -> str:
    return narration.strategy if (narration := scene.staged) else ""


@panel("complex_book", "spreads/book.html")
def complex_book(scene: Scene, viewer: Viewer) -> dict[str, object]:
    market = scene.market
    staged = _staged_strategy(scene)
    strategies = sorted(book.visible_strategies(market, viewer), key=lambda x: x.name != staged)
    listed = (book.strategy_row(market, viewer, each) for each in strategies)
    return {"rows": render_rows("spreads/strategy.html", listed)}


@panel("legging", "spreads/legging.html")
def legging_orders(scene: Scene, viewer: Viewer) -> dict[str, object]:
    market = scene.market
    option_class = chosen_class(market, viewer)
    found = legging.parents(market, viewer, option_class) if option_class else iter(())
    if staged := _staged_strategy(scene):
        # The bots' other spreads would push the story's out of view.
        found = (x for x in found if x.strategy == staged or not is_bot(market.orders[x.id].member))
    return {
        "rows": render_rows("spreads/parent.html", islice(found, _MOST_PARENTS)),
        "xray": viewer.xray,
        "staged": staged,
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
        "net": net_prices(market, strategy.legs, xray=viewer.xray),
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
        legs = read_legs(scene.market, viewer.option("legs"))
        return builder.draft(scene.market, legs, xray=viewer.xray)
    except TextError as error:
        return {"fault": str(error)}
