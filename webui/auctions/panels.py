"""The floor's auction cards, and what the auction ticket says of each mechanism."""

from math import ceil

from exchange.model.clock import duration
from exchange.rules.auction_entry import ENTRY_RULES, LEAST_SIZE, period
from exchange.state.book import Book
from webui.auctions.openings import openings
from webui.auctions.results import results
from webui.auctions.rotations import rotations
from webui.auctions.running import card
from webui.auctions.staged import is_distraction
from webui.base.formatting import chosen_book, render_rows
from webui.base.net_prices import net_prices
from webui.runtime.panels import panel
from webui.runtime.scene import Scene, Viewer


@panel("auctions", "auctions/cards.html", ticking=True)
def auctions(scene: Scene, viewer: Viewer) -> dict[str, object]:
    """The auction cards, oldest first, so that a new one never moves a form being filled in."""
    narration = scene.staged
    running = [
        card(scene, viewer, auction)
        for auction in scene.market.broadcasts.values()
        if not is_distraction(narration, auction.order.instrument, auction.order.member)
        or auction.order.id == viewer.option("answering")
    ]
    ended = list(results(scene, viewer))
    newest = max((each.seq for each in ended if each.unfolded), default=0)
    opened = list(openings(scene, viewer, newest))
    rotation, others = rotations(scene, viewer)
    return {
        "rotation": render_rows("auctions/rotation.html", rotation),
        "others": others,
        "openings": render_rows("auctions/opening.html", (x for x in opened if x.unfolded)),
        "folded_openings": render_rows(
            "auctions/opening.html", (x for x in opened if not x.unfolded)
        ),
        "running": render_rows("auctions/running.html", running),
        "results": render_rows("auctions/result.html", ended),
    }


@panel("mechanisms", "auctions/mechanisms.html", role="trainee")
def mechanisms(scene: Scene, viewer: Viewer) -> dict[str, object]:
    market, book = scene.market, chosen_book(scene.market, viewer)
    context: dict[str, object] = {"mechanisms": _terms([book], 1) if book else []}
    if strategy := market.strategies.get(viewer.strategy):
        legs = [market.books[name] for name in strategy.book.series]
        smallest = min(abs(leg.ratio) for leg in strategy.legs if leg.name in market.books)
        context |= {
            "on_strategy": _terms(legs, smallest),
            "strategy": strategy.name,
            "net": net_prices(market, strategy.legs, xray=viewer.xray),
            "state": next((leg.state for leg in legs if leg.state != "open"), "open"),
        }
    return context


def _terms(books: list[Book], ratio: int) -> list[tuple[str, int, str, str]]:
    """Each mechanism's least size, period and rule. The smallest leg must hold the least size."""
    return [
        (name, ceil(LEAST_SIZE[name] / ratio), duration(min(period(x, name) for x in books)), rule)
        for name, rule in ENTRY_RULES.items()
    ]
