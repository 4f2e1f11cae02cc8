"""The card of a rotation that is under way, and the list of the others."""

from collections.abc import Iterator
from typing import Final, NamedTuple

from exchange.explain.rotation import message_text, need_text, outlook_text
from exchange.model.events import Imbalance
from exchange.model.prices import dollars
from exchange.model.terms import side_name
from exchange.rules.opening.price import away_quote, potential_price, standing_interest
from exchange.rules.opening.rotation import Open, decide, needs, opening_range
from exchange.state.book import Book
from exchange.state.rotation import Rotation
from webui.auctions.interest import Picture, picture
from webui.auctions.running import ResponseDefaults
from webui.auctions.staged import waits_for
from webui.base.formatting import chosen_book
from webui.runtime.scene import Scene, Viewer

_MOST_LISTED: Final = 3


class NeedRow(NamedTuple):
    met: bool
    text: str
    until: int | None  # when one CMM's quote becomes enough


class RotationCard(NamedTuple):
    """The context of `auctions/rotation.html`."""

    room: str
    series: str
    title: str
    needs: tuple[NeedRow, ...]
    messages: tuple[str, ...]
    started_at: int  # of the latest message's period
    ends_at: int
    answer: ResponseDefaults | None
    picture: Picture | None
    outlook: str
    waits_for: str


class OtherRotations(NamedTuple):
    label: str
    listed: list[str]
    more: int


def rotations(scene: Scene, viewer: Viewer) -> tuple[list[RotationCard], list[OtherRotations]]:
    """One card, as a class has too many: an imbalance, the selected series' first, or its wait."""
    books = [book for book in scene.market.books.values() if book.rotation]
    if not books:
        return [], []
    selected = chosen_book(scene.market, viewer)
    asking = [book for book in books if book.rotation and book.rotation.messages]
    shown = selected if selected in asking or not asking else asking[0]
    in_class = (x for x in books if selected and x.option_class is selected.option_class)
    groups = {
        "Also with an imbalance": [book for book in asking if book is not shown],
        "Waiting to open": [x for x in in_class if x is not shown and x not in asking],
    }
    others = [
        OtherRotations(
            label,
            [book.name for book in group[:_MOST_LISTED]],
            len(group[_MOST_LISTED:]),
        )
        for label, group in groups.items()
        if group
    ]
    return [_card(scene, viewer, shown, shown.rotation)] if shown and shown.rotation else [], others


def _card(scene: Scene, viewer: Viewer, book: Book, rotation: Rotation) -> RotationCard:
    latest = rotation.messages[-1] if rotation.messages else None
    answer = None
    if latest and latest.side and scene.live and viewer.role != "observer":
        answer = ResponseDefaults(side_name(-latest.side), str(latest.qty), dollars(latest.price))
    return RotationCard(
        scene.room,
        book.name,
        book.name,
        () if latest else tuple(_needs(scene, book, rotation)),
        tuple(map(message_text, rotation.messages)),
        latest.at if latest else 0,
        latest.ends_at if latest else 0,
        answer,
        _picture(viewer, book, latest),
        outlook_text(book, rotation, xray=viewer.xray) if latest else "",
        waits_for(scene, viewer),
    )


def _needs(scene: Scene, book: Book, rotation: Rotation) -> Iterator[NeedRow]:
    for need in needs(scene.market, book, rotation):
        delayed = need.name == "quotes" and need.unmet and need.unmet.figures.get("until")
        until = rotation.delay_ends_at if delayed else None
        yield NeedRow(not need.unmet, need_text(scene.market, book, need), until)


def _picture(viewer: Viewer, book: Book, latest: Imbalance | None) -> Picture | None:
    """The potential price counts hidden size, so only X-ray marks it."""
    marks, allowed = {}, away_quote(book)
    chosen = None
    if viewer.xray and (potential := potential_price(book)):
        marks[chosen := potential.price] = "potential"
    if latest and book.rotation and (within := opening_range(book)):
        allowed = within.bounds.within(allowed)
        marks[chosen := latest.price] = "message"
        outcome = decide(book, latest.number) if viewer.xray else None
        if isinstance(outcome, Open) and outcome.opening:
            marks[chosen := outcome.opening.price] = "would open"
    return picture(viewer, standing_interest(book), chosen, marks, allowed)
