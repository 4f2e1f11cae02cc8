"""The floor's auction cards, and what the auction ticket says of each mechanism."""

from exchange.model.clock import duration
from exchange.rules.auction_entry import ENTRY_RULES, LEAST_SIZE, period
from webui.auctions.results import results
from webui.auctions.running import card
from webui.base.formatting import chosen_book, rows
from webui.runtime.panels import panel
from webui.runtime.scene import Scene, Viewer


@panel("auctions", "auctions/cards.html", ticking=True)
def auctions(scene: Scene, viewer: Viewer) -> dict[str, object]:
    """The auction cards, oldest first, so that a new one never moves a form being filled in."""
    running = [card(scene, viewer, auction) for auction in scene.market.broadcasts.values()]
    return {
        "running": rows("auctions/running.html", running),
        "results": rows("auctions/result.html", results(scene, viewer)),
    }


@panel("mechanisms", "auctions/mechanisms.html", role="trainee")
def mechanisms(scene: Scene, viewer: Viewer) -> dict[str, object]:
    book = chosen_book(scene.market, viewer)
    return {
        "mechanisms": [
            (name, LEAST_SIZE[name], duration(period(book, name)), rule)
            for name, rule in ENTRY_RULES.items()
            if book
        ]
    }
