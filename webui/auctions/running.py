"""The card of an auction or exposure that is still running."""

from typing import NamedTuple

from exchange.explain.shares import holder
from exchange.model.prices import dollars
from exchange.model.reasons import BROADCAST_RULES
from exchange.model.terms import BUY, SELL, side_name
from exchange.rules.auction_entry import ENTRY_RULES
from exchange.rules.complex_orders.strategies import net_market
from exchange.state.auctions import Auction, ComplexAuction
from exchange.state.market import Market
from exchange.state.orders import AnyOrder, ComplexOrder
from webui.auctions.heading import Heading, heading
from webui.floor.drawing import price_text
from webui.runtime.scene import Scene, Viewer


class Interest(NamedTuple):
    """A response or a counter-side."""

    id: str
    who: str
    qty: int
    price: str
    terms: str
    changeable: bool


class Answer(NamedTuple):
    """What the response form starts with. A hidden term leaves its part empty."""

    side: str
    qty: str
    price: str


class Card(NamedTuple):
    room: str
    id: str
    heading: Heading
    rule: str
    started_at: int
    ends_at: int
    sender: str
    market: str
    hidden: str
    withheld: bool
    improve_only: bool
    contra: Interest | None
    responses: tuple[Interest, ...]
    answer: Answer | None
    cancellable: bool


def card(scene: Scene, viewer: Viewer, auction: Auction | ComplexAuction) -> Card:
    market, order = scene.market, auction.order
    acts = scene.live and viewer.role != "observer"
    own = viewer.owns(order.member)
    known = viewer.xray or own

    contra = None
    price: int | None
    if isinstance(auction, Auction):
        side, price, hide = order.side, auction.price, auction.hide
        if (other := auction.contra) and (viewer.xray or viewer.owns(other.member)):
            improvable = acts and auction.kind == "pim" and viewer.owns(other.member)
            contra = _interest(other, improvable)._replace(terms=_matching(auction))
    else:
        side, price, hide = auction.order.own_side, auction.order.own_price, ()
    withheld = () if known else hide
    side = 0 if "side" in withheld else side
    qty = 0 if "size" in withheld else auction.qty
    price = None if "price" in withheld else price

    answer = Answer(
        side_name(-side) if side else "", str(qty or ""), "" if price is None else dollars(price)
    )
    return Card(
        scene.room,
        order.id,
        heading(market, auction.kind, order.instrument, side, qty, price),
        (BROADCAST_RULES | ENTRY_RULES)[auction.kind],
        auction.started_at,
        auction.ends_at,
        holder(order.party) if known else "",
        _market(market, order),
        ", ".join(hide),
        bool(withheld),
        auction.kind == "pim",
        contra,
        tuple(
            _interest(response, acts and viewer.owns(response.member))
            for response in auction.responses
            if response.open and (viewer.xray or viewer.owns(response.member))
        ),
        answer if acts and not own and not (contra and contra.changeable) else None,
        acts and own and auction.kind != "pim",
    )


def _interest(order: AnyOrder, changeable: bool) -> Interest:
    price = order.own_price if isinstance(order, ComplexOrder) else order.price
    who = order.member if order.kind == "contra" else holder(order.party)
    return Interest(order.id, who, order.open, price_text(price), "", changeable)


def _matching(auction: Auction) -> str:
    if not auction.match:
        return ""
    limit = auction.match_limit
    return "auto-match" if limit is None else f"auto-match to {dollars(limit)}"


def _market(market: Market, order: AnyOrder) -> str:
    if isinstance(order, ComplexOrder):
        label, prices = "Legs", [net_market(market, order.strategy.legs, s) for s in (BUY, SELL)]
    else:
        label, prices = "NBBO", [order.book.sides[side].nbbo_price() for side in (BUY, SELL)]
    return f"{label} {' × '.join(map(price_text, prices))}"
