"""A market maker's duties under the old rules: Directed Orders, and orders held for the PMM."""

from collections.abc import Iterator
from typing import Final

from exchange.bots.context import BotContext
from exchange.model.clock import SECOND
from exchange.model.commands import Command, FillHeld, Release, StartAuction
from exchange.model.prices import price_of, tick_of
from exchange.state.orders import Order

_DIRECTED_AFTER: Final = 600  # of the one second allowed
_HELD_AFTER: Final = 3 * SECOND


def waiting(context: BotContext) -> dict[str, int]:
    """The orders held by market makers that the bots play, each with its delay in ms."""
    if not context.market.before & {"directed", "protections"}:
        return {}
    return {
        order.id: _HELD_AFTER if order.held else _DIRECTED_AFTER
        for order in context.market.orders.values()
        if isinstance(order, Order)
        and (order.held or order.place == "directed")
        and context.plays(_holder(order))
    }


def handle(context: BotContext, order_id: str) -> Iterator[Command]:
    """Deals with a held order: perhaps fills part or starts a PIM, then releases what is left."""
    order = context.market.orders.get(order_id)
    if not isinstance(order, Order) or not context.plays(_holder(order)):
        return
    if order.held:
        if (price := _fill_price(order)) and context.rng.random() < 0.6:
            yield FillHeld(order.id, max(1, order.held // 2), price)
    elif (price := _pim_price(order)) and context.rng.random() < 0.5:
        yield StartAuction(
            "pim",
            context.new_id(),
            _holder(order),
            order.side,
            order.open,
            order.book.name,
            price,
            order.capacity,
            directed_order=order.id,
        )
    if order.id in context.market.orders and (order.held or order.place == "directed"):
        yield Release(order.id)


def _holder(order: Order) -> str:
    if order.held:
        return order.book.acting_pmm or ""
    return order.flags.directed or ""


def _fill_price(order: Order) -> int | None:
    """One increment better than our best, if that is within the NBBO and the order's limit."""
    category, best = order.book.option_class.category, order.book.sides[-order.side].bbo_price()
    if best is None:
        return None
    return _acceptable(order, price_of(category, tick_of(category, best) - order.side))


def _pim_price(order: Order) -> int | None:
    best = order.book.sides[-order.side].nbbo_price()
    if best is None or order.book.pim or order.book.state != "open":
        return None
    return _acceptable(order, best - order.side)


def _acceptable(order: Order, price: int) -> int | None:
    side, sides = order.side, order.book.sides
    near = sides[side].nbbo_price()
    limits = [limit for limit in (sides[-side].nbbo_price(), order.price) if limit is not None]
    inside = near is None or side * price > side * near
    return price if price > 0 and inside and all(side * price <= side * x for x in limits) else None
