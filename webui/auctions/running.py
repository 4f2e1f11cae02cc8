"""The card of an auction or exposure that is still running."""

from typing import Final, NamedTuple

from exchange.bots.members import is_bot
from exchange.explain import holder
from exchange.model.prices import dollars
from exchange.model.reasons import BROADCAST_RULES
from exchange.model.terms import BUY, GUARANTEE_PERCENT, SELL, Broadcast, side_name
from exchange.rules.auction_entry import ENTRY_RULES
from exchange.state.auctions import AnyAuction, Auction
from exchange.state.market import Market
from exchange.state.orders import AnyOrder, ComplexOrder
from webui.auctions.heading import Heading, heading
from webui.auctions.staged import waits_for
from webui.base.formatting import price_text
from webui.base.net_prices import net_prices
from webui.runtime.scene import Scene, Viewer

_INVITATIONS: Final[dict[Broadcast, str]] = {
    "pim": "Anyone may match or better its price.",
    "block": "What trades does so at one price, the one that fills most. The rest is cancelled.",
    "facilitate": "Anyone may match or better its price.",
    "solicit": "Others trade only if together they can fill all of it.",
    "flash": "Another exchange has this price. Match it here first.",
    "directed": "Others may trade with it before the Directed Market Maker.",
    "complex": "Anyone may offer it a better net price first.",
}
_MOST_RESPONDERS: Final = 20


class Interest(NamedTuple):
    """A response or a counter-side."""

    id: str
    who: str
    qty: int
    price: str
    terms: str
    changeable: bool


class ResponseDefaults(NamedTuple):
    """The response form's initial values. A hidden term leaves its field empty."""

    side: str
    qty: str
    price: str
    responders: tuple[str, ...] = ()  # whom an instructor may answer their own auction as


class RunningCard(NamedTuple):
    """The context of `auctions/running.html`."""

    room: str
    id: str
    heading: Heading
    invitation: str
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
    answer: ResponseDefaults | None
    cancellable: bool
    waits_for: str


def card(scene: Scene, viewer: Viewer, auction: AnyAuction) -> RunningCard:
    """A running auction's card, with only what the viewer may know and do."""
    market, order = scene.market, auction.order
    acts = scene.live and viewer.role != "observer"
    own = viewer.owns(order.member)
    known = viewer.xray or own

    contra = _counter_side(viewer, auction, acts)
    side, price = auction.side, auction.price
    hide = auction.hide if isinstance(auction, Auction) else ()
    withheld = () if known else hide
    side = 0 if "side" in withheld else side
    qty = 0 if "size" in withheld else auction.qty
    price = None if "price" in withheld else price

    limit = order.price if known else None

    answer = ResponseDefaults(
        side_name(-side) if side else "", str(qty or ""), "" if price is None else dollars(price)
    )
    # An auction is over in seconds, which is too soon to go and act as somebody else.
    instructs = viewer.role == "instructor"
    if started_it := own or bool(contra and contra.changeable):
        answer = answer._replace(responders=_responders(market, viewer) if instructs else ())
    return RunningCard(
        scene.room,
        order.id,
        heading(market, auction.kind, order.instrument, side, qty, price, limit),
        _INVITATIONS[auction.kind],
        (BROADCAST_RULES | ENTRY_RULES)[auction.kind],
        auction.started_at,
        auction.ends_at,
        holder(order.party) if known else "",
        _market_text(market, order, viewer.xray),
        ", ".join(hide),
        bool(withheld),
        auction.kind == "pim",
        contra,
        tuple(
            _interest(response, acts and viewer.owns(response.member))
            for response in auction.responses
            if response.open and (viewer.xray or viewer.owns(response.member))
        ),
        answer if acts and (answer.responders or not started_it) else None,
        acts and own and auction.kind != "pim",
        waits_for(scene, viewer),
    )


def _responders(market: Market, viewer: Viewer) -> tuple[str, ...]:
    """The members that an instructor may respond as: market makers first, and bots last."""
    others = [each for each in market.members.values() if each.name != viewer.member]
    others.sort(key=lambda each: (is_bot(each.name), each.role == "eam"))
    return tuple(each.name for each in others[:_MOST_RESPONDERS])


def _interest(order: AnyOrder, changeable: bool) -> Interest:
    who = order.member if order.kind == "contra" else holder(order.party)
    return Interest(order.id, who, order.open, price_text(order.own_price), "", changeable)


def _counter_side(viewer: Viewer, auction: AnyAuction, acts: bool) -> Interest | None:
    """The whole of it for X-ray and the initiator, and only its own part for a named party."""
    if (contra := auction.contra) is None:
        return None
    if viewer.xray or viewer.owns(contra.member):
        improvable = acts and auction.kind == "pim" and viewer.owns(contra.member)
        parties = ", ".join(f"{each.member} {each.qty}" for each in auction.parties)
        who = auction.parties[0].member if len(auction.parties) == 1 else f"({parties})"
        interest = _interest(contra, improvable)._replace(terms=_terms_text(auction))
        return interest._replace(who=who) if parties else interest
    if own := [each for each in auction.parties if viewer.owns(each.member)]:
        size = sum(each.qty for each in own)
        return _interest(contra, False)._replace(who=own[0].member, qty=size)
    return None


def _terms_text(auction: AnyAuction) -> str:
    terms, limit = [], auction.match_limit
    if auction.share != GUARANTEE_PERCENT:
        terms.append(f"asks for {auction.share}%")
    if auction.match:
        terms.append("auto-match" if limit is None else f"auto-match to {dollars(limit)}")
    return ", ".join(terms)


def _market_text(market: Market, order: AnyOrder, xray: bool) -> str:
    if isinstance(order, ComplexOrder):
        return f"Legs {' × '.join(net_prices(market, order.strategy.legs, xray=xray))}"
    prices = (price_text(order.book.sides[side].nbbo_price()) for side in (BUY, SELL))
    return f"NBBO {' × '.join(prices)}"
