"""Orders that wait for a market maker: those held for the PMM, and Directed Orders."""

from collections.abc import Iterator
from typing import NamedTuple

from exchange.explain import holder
from exchange.flows.directed_orders import HOLD
from exchange.model.prices import dollars, round_passive, tighter
from exchange.model.terms import SIDES, side_name
from exchange.state.orders import Order
from webui.base.formatting import price_text
from webui.runtime.scene import Scene, Viewer


class InboxCard(NamedTuple):
    """The context of `desks/held.html` and `desks/directed.html`."""

    room: str
    id: str
    series: str
    side: str
    qty: int
    terms: str
    sender: str  # empty where the holder is not told
    holder: str
    nbbo: str
    price: str  # for the form to start with
    own: bool
    may_act_as: bool
    # Only for a Directed Order:
    received_at: int = 0
    released_at: int = 0
    guarantee: str = ""


def held_for_pmm(scene: Scene, viewer: Viewer) -> Iterator[InboxCard]:
    """The orders that price level protection holds for a PMM, if the viewer may see them."""
    if "protections" not in scene.market.before:
        return
    for order in scene.market.orders.values():
        if isinstance(order, Order) and order.held:
            pmm = order.book.acting_pmm or ""
            if viewer.owns(pmm) or viewer.xray:
                held = _card(scene, viewer, order, pmm, order.held, _fill_price(order))
                yield held if viewer.xray else held._replace(sender="")


def directed(scene: Scene, viewer: Viewer) -> Iterator[InboxCard]:
    """The Directed Orders that wait for a market maker, if the viewer may see them."""
    if "directed" not in scene.market.before:
        return
    for order in scene.market.orders.values():
        if isinstance(order, Order) and order.place == "directed":
            maker, lot = order.flags.directed or "", order.guarantee
            if order.timer and (viewer.owns(maker) or viewer.xray):
                best = order.book.sides[-order.side].nbbo_price()
                price = tighter(order.side, order.price, best)
                yield _card(scene, viewer, order, maker, order.open, price)._replace(
                    received_at=order.timer.due - HOLD,
                    released_at=order.timer.due,
                    guarantee=f"{lot.qty} at {dollars(lot.price)}" if lot else "",
                )


def _card(
    scene: Scene, viewer: Viewer, order: Order, maker: str, qty: int, price: int | None
) -> InboxCard:
    side, book = side_name(order.side), order.book
    limit = "the market" if order.price is None else dollars(order.price)
    return InboxCard(
        scene.room,
        order.id,
        book.name,
        side,
        qty,
        f"{side.capitalize()} {qty:,} {book.name} at {limit}",
        holder(order.party),
        maker,
        " × ".join(price_text(book.sides[each].nbbo_price()) for each in SIDES),
        "" if price is None else dollars(price),
        scene.live and viewer.owns(maker),
        scene.live and viewer.role == "instructor",
    )


def _fill_price(order: Order) -> int | None:
    """The PMM's best price that is within the limit and the NBBO, and improves on the BBO."""
    side, contra = order.side, order.book.sides[-order.side]
    here = contra.bbo_price()
    category = order.book.option_class.category
    inside = None if here is None else round_passive(category, side, here - side)
    return tighter(side, tighter(side, order.price, contra.nbbo_price()), inside)
