"""The event feed's panel, and the panel for the command that a rewind has stopped at."""

from typing import Final

from exchange.model.clock import time_of_day
from webui.base.formatting import chosen_book
from webui.floor.feed_cache import feed_cache_of
from webui.floor.feed_items import FeedView
from webui.runtime.panels import panel
from webui.runtime.scene import Scene, Viewer

FILTERS: Final = {
    "focus": "In focus",
    "mine": "Mine",
    "series": "This series",
    "trades": "Trades",
    "refusals": "Refusals",
    "all": "All series",
    "everything": "Everything",
}


@panel("feed", "floor/panels/feed.html")
def feed(scene: Scene, viewer: Viewer) -> dict[str, object]:
    feed_cache = feed_cache_of(scene)
    shows = viewer.option("feed") if viewer.option("feed") in FILTERS else "focus"
    book = chosen_book(scene.market, viewer) if shows in ("focus", "series") else None
    shared = FeedView(viewer.xray, "", shows, book.name if book else "")
    # All who had no part in the items on screen share one feed.
    view = shared._replace(member=viewer.one_of(feed_cache.members_on(shared, scene.market)))
    return {"feed_rows": feed_cache.page(view, scene.market), "shows": shows}


@panel("moment", "floor/panels/moment.html")
def moment(scene: Scene, viewer: Viewer) -> dict[str, object]:
    seq, last = scene.seq, scene.history.last
    if last is None:
        return {}
    # A command's text may hold what its events hide, so a member reads only their own.
    readable = viewer.xray or viewer.owns(getattr(last.command, "member", ""))
    return {
        "number": f"{seq:,}",
        "time": time_of_day(last.at),
        "line": scene.line(seq) if readable else "",
        "sender": scene.sender(seq) if readable else "",
    }
