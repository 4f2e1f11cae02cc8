"""Complex orders, mostly priced so that they rest and get legging orders."""

from collections.abc import Iterator
from itertools import count
from typing import Final

from exchange.bots.context import BotContext
from exchange.model.commands import Cancel, Command, DefineStrategy, EnterOrder, Flags, Leg
from exchange.model.prices import increment
from exchange.model.terms import BUY, SIDES, Side
from exchange.rules.complex_orders.strategies import net_market
from exchange.state.book import Book
from exchange.state.complex_book import Strategy
from exchange.state.market import Market
from exchange.state.orders import ComplexOrder

_FEWEST_STRATEGIES: Final = 2  # in a class, before the bots stop defining their own
_SIZES: Final = (2, 5, 5, 8, 10, 10, 15, 20)


def send_spread(context: BotContext) -> Iterator[Command]:
    book = context.tradable_book()
    if book is None or context.held("spreads", book.option_class.name):
        return
    market, rng = context.market, context.rng
    known = [
        each for each in market.strategies.values() if each.book.option_class is book.option_class
    ]
    if len(known) < _FEWEST_STRATEGIES and context.values.touch(book)[BUY] > 3:
        for other in neighbours(market, book)[:1]:
            if not find_strategy(market, legs := vertical_legs(book, other)):
                yield DefineStrategy(strategy_name(market), legs)
                return
    known = [
        each
        for each in known
        if all(context.may_trade(market.books[name]) for name in each.book.series)
    ]
    if not known:
        return
    near = [each for each in known if book.name in each.book.series]
    strategy, side = rng.choice(near or known), rng.choice(SIDES)
    if rng.random() < 0.25:
        if order := _taker(context, strategy, side):
            yield order
        return
    for mine in context.own_orders():
        if (
            isinstance(mine, ComplexOrder)
            and mine.strategy.book is strategy.book
            and mine.side == side * strategy.sign
        ):
            if _has_legging_order(market, mine):
                return
            yield Cancel(mine.id)
    if order := resting_spread(context, strategy, side):
        yield order


def resting_spread(context: BotContext, strategy: Strategy, side: Side) -> EnterOrder | None:
    """A complex order priced to rest, with each legging order at or inside the BBO."""
    market = context.market
    far = net_market(market, strategy.legs, -side)
    gaps = []
    for name in strategy.book.series:
        book = market.books[name]
        bid, offer = (book.sides[each].best for each in SIDES)
        if bid is None or offer is None:
            return None
        step = increment(book.option_class.category, offer.price)
        gaps.append(max(step, offer.price - bid.price - step * context.rng.choice((0, 1, 1))))
    if far is None:
        return None
    gap = min(gaps) if len(strategy.legs) == 2 else sum(gaps)
    return context.order(side, context.rng.choice(_SIZES), strategy.name, far - side * gap)


def neighbours(market: Market, book: Book) -> list[Book]:
    """The open series of the same expiry and right, nearest strike first."""
    others = [
        other
        for other in market.books_of(book.option_class.name)
        if (other.expiry, other.right, other.state) == (book.expiry, book.right, "open")
        and other.strike != book.strike
    ]
    # Of two as near, the one that makes the vertical a debit.
    outward = 1 if book.right == "call" else -1
    return sorted(others, key=lambda each: (abs(each.strike - book.strike), -outward * each.strike))


def vertical_legs(bought: Book, sold: Book) -> tuple[Leg, Leg]:
    return Leg(1, bought.name), Leg(-1, sold.name)


def find_strategy(market: Market, legs: tuple[Leg, ...]) -> Strategy | None:
    return next((each for each in market.strategies.values() if each.legs == legs), None)


def strategy_name(market: Market) -> str:
    taken = (market.strategies, market.books, market.classes)
    names = (f"VERTICAL{n}" for n in count(1))
    return next(name for name in names if not any(name in each for each in taken))


def _taker(context: BotContext, strategy: Strategy, side: Side) -> EnterOrder | None:
    """A complex order priced to trade, at the better of the complex book's and the legs' price."""
    price = net_market(context.market, strategy.legs, -side)
    if price is None:
        return None
    if (best := strategy.bbo(-side)) and side * best.price < side * price:
        price = best.price
    kind = context.weighted(((3, "ioc"), (2, "expose"), (1, "dntt")))
    flags = Flags(ioc=kind != "expose", expose=kind == "expose", dntt=kind == "dntt")
    return context.order(side, context.rng.choice(_SIZES[:4]), strategy.name, price, flags=flags)


def _has_legging_order(market: Market, parent: ComplexOrder) -> bool:
    return any(
        side.legging is not None and side.legging.parent is parent
        for name in parent.strategy.book.series
        for side in market.books[name].sides.values()
    )
