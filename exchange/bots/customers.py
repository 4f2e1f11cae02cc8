"""Single-leg orders of every type, and the clearing away of old ones."""

from collections.abc import Iterator
from typing import Final

from exchange.bots.context import BotContext
from exchange.model.clock import SECOND
from exchange.model.commands import NO_FLAGS, Cancel, Command, EnterOrder, Flags, Modify
from exchange.model.prices import price_of, tick_of
from exchange.model.terms import SIDES, Capacity, Side
from exchange.state.book import Book
from exchange.state.orders import AnyOrder, Order

MOST_ORDERS: Final = 120
_MOST_IN_A_SERIES: Final = 7
_LIFETIME: Final = 300 * SECOND
_SIZES: Final = (1, 2, 3, 5, 5, 8, 10, 10, 15, 20, 25, 40)
_CAPACITIES: Final[tuple[tuple[int, Capacity], ...]] = (
    (6, "customer"),
    (1, "professional"),
    (3, "firm"),
)


def send_order(context: BotContext) -> Iterator[Command]:
    book = context.tradable_book()
    if book is None:
        return
    side = context.rng.choice(SIDES)
    mine = [order for order in context.own_orders() if order.instrument == book.name]
    roll = context.rng.random()
    if roll < 0.45:
        if order := _taker(context, book, side):
            yield order
    elif mine and roll < 0.55:
        changed = context.rng.choice(mine)
        yield Modify(changed.id, changed.open // 2) if changed.open > 1 else Cancel(changed.id)
    elif len(mine) >= _MOST_IN_A_SERIES:
        yield Cancel(mine[0].id)
    elif order := resting_order(context, book, side):
        yield order


def tidy(context: BotContext) -> Iterator[Command]:
    """Cancels the bots' oldest order when there are too many, or when it is too old."""
    orders = context.own_orders()
    for order in orders:
        if _may_touch(context, order):
            if len(orders) > MOST_ORDERS or context.market.now - order.rested_at > _LIFETIME:
                yield Cancel(order.id)
            return


def resting_order(context: BotContext, book: Book, side: Side) -> EnterOrder | None:
    """An order at or near its side of the market, or a stop beyond the other."""
    rng, category = context.rng, book.option_class.category
    touch = context.values.touch(book)
    tick = touch[side] - side * rng.choice((-1, 0, 0, 0, 1, 1, 2, 3, 4))
    if (contra := book.sides[-side].nbbo_price()) is not None:
        tick = side * min(side * tick, side * tick_of(category, contra) - 1)
    qty, capacity = rng.choice(_SIZES), context.weighted(_CAPACITIES)
    kinds = [(12, "plain"), (2, "gtc"), (3, "reserve"), (1, "aon"), (1, "alo"), (1, "stop")]
    if "protections" in context.market.before:
        kinds.append((1, "minqty"))
    match context.weighted(kinds):
        case "reserve":
            qty, flags = rng.choice((30, 50, 80)), Flags(show=rng.choice((5, 10)))
        case "minqty":
            qty, flags = rng.choice((20, 30)), Flags(minqty=10, every=rng.random() < 0.3)
        case "stop":
            stop = touch[-side] + side * rng.randint(1, 3)
            if stop < 3:
                return None
            tick, flags = stop + 2 * side, Flags(stop=price_of(category, stop))
            if rng.random() < 0.5:
                return context.order(side, qty, book.name, None, capacity, flags)
        case kind:
            flags = Flags(gtc=kind == "gtc", aon=kind == "aon", alo=kind == "alo")
    if tick < 1:
        return None
    return context.order(side, qty, book.name, price_of(category, tick), capacity, flags)


def _taker(context: BotContext, book: Book, side: Side) -> EnterOrder | None:
    rng, option_class = context.rng, book.option_class
    best = book.sides[-side].nbbo_price()
    if best is None:
        return None
    tick = tick_of(option_class.category, best)
    # Nobody pays far over the odds, whatever is on offer.
    if side * (tick - context.values.touch(book)[-side]) > 3:
        return None
    tick = max(1, tick + side * rng.choice((0, 0, 0, 1)))
    price: int | None = price_of(option_class.category, tick)
    qty, capacity = rng.choice(_SIZES) * rng.choice((1, 1, 1, 3)), context.weighted(_CAPACITIES)
    kinds = [(9, "limit"), (3, "market"), (2, "ioc"), (1, "prefer")]
    kinds += [(1, kind) for kind in ("fok", "iso", "dnr", "noflash", "sweep")]
    if "directed" in context.market.before:
        kinds.append((2, "directed"))
    quoting = sorted(book.sides[-side].quotes)
    match context.weighted(kinds):
        case "market":
            price, flags = None, NO_FLAGS
        case "prefer" if quoting:
            flags = Flags(prefer=rng.choice(quoting))
        case "directed" if willing := [
            name for name in quoting if context.market.members[name].accepts_directed
        ]:
            capacity, flags = "customer", Flags(directed=rng.choice(willing))
        case "noflash" | "sweep" as kind:
            capacity, flags = "firm", Flags(noflash=kind == "noflash", sweep=kind == "sweep")
        case kind:
            flags = Flags(
                ioc=kind == "ioc", fok=kind == "fok", iso=kind == "iso", dnr=kind == "dnr"
            )
    return context.order(side, qty, book.name, price, capacity, flags)


def _may_touch(context: BotContext, order: AnyOrder) -> bool:
    series = (order.book.name,) if isinstance(order, Order) else order.strategy.book.series
    return all(context.may_trade(context.market.books[name]) for name in series)
