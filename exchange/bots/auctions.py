"""Starting auctions, and answering anybody's auction or exposure."""

from collections.abc import Iterator
from typing import Final

from exchange.bots.context import BotContext
from exchange.bots.members import AGENT
from exchange.model.commands import Command, Respond, StartAuction
from exchange.model.terms import SIDES, Mechanism
from exchange.rules.complex_orders.strategies import net_market
from exchange.state.auctions import Auction, ComplexAuction
from exchange.state.orders import Order

_MECHANISMS: Final[tuple[tuple[int, Mechanism], ...]] = (
    (5, "pim"),
    (2, "facilitate"),
    (2, "block"),
    (1, "solicit"),
)
_SIZES: Final = {
    "pim": (10, 20, 40, 60, 100),
    "facilitate": (50, 100, 200),
    "block": (50, 75, 100),
    "solicit": (500, 600, 1000),
}


def start_auction(context: BotContext) -> Iterator[Command]:
    book = context.tradable_book()
    if book is None or book.auctions:
        return
    rng, side = context.rng, context.rng.choice(SIDES)
    near, far = book.sides[side].nbbo_price(), book.sides[-side].nbbo_price()
    if near is None or far is None or side * (far - near) < 2:
        return
    mechanism = context.weighted(_MECHANISMS)
    yield StartAuction(
        mechanism,
        context.new_id(),
        AGENT,
        side,
        rng.choice(_SIZES[mechanism]),
        book.name,
        far - side * rng.randint(1, side * (far - near) // 2),
        "customer",
        match=mechanism in ("pim", "facilitate") and rng.random() < 0.25,
        hide=rng.choice(((), ("size",), ("price",))) if mechanism == "block" else (),
    )


def plan_answers(context: BotContext, broadcast: Auction | ComplexAuction) -> list[tuple[int, str]]:
    """When each market maker will respond. Half of the exposures get no response."""
    order = broadcast.order
    book = order.book if isinstance(order, Order) else order.strategy.book
    answered = {response.member for response in broadcast.responses}
    makers = [name for name in context.makers(book.option_class) if name != order.member]
    if answered.intersection(makers):
        return []
    wanted = context.rng.choice((0, 1) if broadcast.kind in ("flash", "directed") else (1, 2, 2, 3))
    period = broadcast.ends_at - broadcast.started_at
    return [
        (broadcast.started_at + int(period * context.rng.uniform(0.2, 0.7)), member)
        for member in context.rng.sample(makers, min(wanted, len(makers)))
    ]


def answer(context: BotContext, target: str, member: str) -> Iterator[Command]:
    broadcast = context.market.broadcasts.get(target)
    if broadcast is None or not context.plays(member):
        return
    price = _price(context, broadcast)
    if price is not None:
        # Only a part, so that a person's response still matters.
        qty = max(1, broadcast.qty * context.rng.choice((20, 25, 30, 40, 50)) // 100)
        yield Respond(context.new_id(), member, target, qty, price)


def _price(context: BotContext, broadcast: Auction | ComplexAuction) -> int | None:
    """A response price that the order would accept and that a market maker could afford."""
    improvement = context.rng.choice((0, 0, 1, 1, 2))
    if isinstance(broadcast, ComplexAuction):
        spread = broadcast.order
        side = spread.own_side
        near, far = (
            net_market(context.market, spread.strategy.legs, each) for each in (side, -side)
        )
        if near is None or far is None:
            return None
        if spread.own_price is not None and broadcast.kind != "complex":
            better = spread.own_price - side * improvement
            return better if side * better > side * near else spread.own_price
        limit = far if spread.own_price is None else spread.own_price
        price = side * min(side * limit, side * far - 1 - improvement)
        return price if side * price >= side * (near + far) / 2 else None
    book, side = broadcast.order.book, broadcast.order.side
    near = book.sides[side].nbbo_price()
    far = book.sides[-side].nbbo_price()
    price = broadcast.price
    if far is not None and broadcast.kind == "block":
        price = side * min(side * price, side * far)
    if broadcast.kind not in ("flash", "directed"):
        better = price - side * improvement
        if better > 0 and (near is None or side * better > side * near):
            price = better
    return price if near is None or side * price >= side * near else None
