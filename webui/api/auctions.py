"""The auctions, exposures and rotations that are running, as the API's caller may see them."""

from exchange.explain.rotation import standing_text
from exchange.model.events import Imbalance
from exchange.model.terms import side_name
from exchange.rules.opening.rotation import needs
from exchange.state.auctions import AnyAuction, Auction
from exchange.state.book import Book
from exchange.state.market import Market
from exchange.state.orders import AnyOrder
from exchange.state.rotation import Rotation
from webui.api.queries import Data
from webui.runtime.scene import Scene, Viewer


def running(scene: Scene, viewer: Viewer) -> Data:
    market = scene.market
    return {
        "seq": scene.seq,
        "auctions": [_auction(each, viewer) for each in market.broadcasts.values()],
        "rotations": [
            _rotation(market, x, x.rotation) for x in market.books.values() if x.rotation
        ],
    }


def _auction(auction: AnyAuction, viewer: Viewer) -> Data:
    order, contra = auction.order, auction.contra
    known = viewer.xray or viewer.owns(order.member)
    hidden = auction.hide if isinstance(auction, Auction) and not known else ()
    counter_side = []
    if contra:
        parties = [(x.member, x.qty) for x in auction.parties] or [(contra.member, contra.open)]
        counter_side = [
            _interest(contra) | {"member": member, "qty": qty}
            for member, qty in parties
            if viewer.xray or viewer.owns(contra.member) or viewer.owns(member)
        ]
    return {
        "id": order.id,
        "kind": auction.kind,
        "instrument": order.instrument,
        "member": order.member if known else None,
        "side": None if "side" in hidden else side_name(auction.side),
        "qty": None if "size" in hidden else auction.qty,
        "price": None if "price" in hidden else auction.price,
        "ends_at": auction.ends_at,
        "counter_side": counter_side,
        "responses": [
            _interest(x)
            for x in auction.responses
            if x.open and (viewer.xray or viewer.owns(x.member))
        ],
    }


def _interest(order: AnyOrder) -> Data:
    return {"id": order.id, "member": order.member, "qty": order.open, "price": order.own_price}


def _rotation(market: Market, book: Book, rotation: Rotation) -> Data:
    return {
        "series": book.name,
        "stage": rotation.stage,
        "started_at": rotation.started_at,
        "waiting_for": [need.name for need in needs(market, book, rotation) if need.unmet],
        "messages": [_message(each) for each in rotation.messages],
        "text": standing_text(market, book, rotation),
    }


def _message(x: Imbalance) -> Data:
    figures = {name: getattr(x, name) for name in ("at", "ends_at", "price", "paired", "qty")}
    return figures | {"side": side_name(x.side) if x.side else None}
