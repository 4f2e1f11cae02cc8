"""Why a live order is not trading now, from what its viewer may know."""

from collections.abc import Iterator

from exchange.explain.member_view import open_why
from exchange.explain.rotation import standing_text
from exchange.explain.sentences import because
from exchange.explain.told import Told
from exchange.model.clock import time_of_day
from exchange.model.prices import dollars, reaches
from exchange.model.terms import BUY, Side
from exchange.rules.complex_orders.strategies import displayed_net
from exchange.state.book import Book
from exchange.state.market import Market
from exchange.state.orders import ALL_OR_NONE, AnyOrder, ComplexOrder, Order
from exchange.state.rotation import Rotation


def _quote_word(side: Side) -> str:
    return "bid" if side == BUY else "offer"


def _not_open(market: Market, books: list[Book]) -> Iterator[Told]:
    for book in books:
        if book.rotation:
            standing = standing_text(market, book, book.rotation)
            yield Told(f"{book.name} is in its opening rotation. {standing}", "701")
        elif book.state != "open" and book.option_class.stock_halted:
            text = f"The stock is halted, and {book.name} cannot open until it trades again."
            yield Told(text, "702(a)(3)")
        elif book.state != "open":
            rule = "702(a)(3)" if book.state == "halted" else "701"
            yield Told(f"{book.name} is {book.state}, and nothing trades until it opens.", rule)


def _outside_book(market: Market, order: Order) -> Iterator[Told]:
    """Reasons for contracts outside the book: a stop, a directed or held order, or a route."""
    if order.place == "stop" and order.flags.stop is not None:
        word, best = _quote_word(order.side), order.book.sides[order.side].bbo_price()
        beyond = "higher" if order.side == BUY else "lower"
        now = f"The best {word} is {dollars(best)}." if best else f"There is no {word}."
        stop = dollars(order.flags.stop)
        yield Told(
            f"It is held unseen until the best {word} here, or a trade, is {stop} or {beyond}. "
            + now,
            "715(d)",
        )
    if order.place == "directed":
        yield Told(f"It is with {order.flags.directed}, which must act on it.", "811(c)(3)")
    if order.held:
        yield Told(f"{order.held} are held for the PMM to fill or release.", "803(c)(1)")
    for route in market.routes:
        if route.order is order and not route.orphaned:
            due = time_of_day(route.answer_at)
            yield Told(f"{route.qty} went to {route.exchange}, which answers at {due}.", "1903")


def _price_gap(order: Order, price: int) -> Iterator[Told]:
    """How far the order's price is from the other side, here and away."""
    contra, word = order.book.sides[-order.side], _quote_word(-order.side)
    best = contra.bbo_price()
    if best is None:
        yield Told(f"There is no displayed {word} here for it to trade with.")
    elif not reaches(order.side, price, best):
        gap = dollars(abs(best - price))
        yield Told(
            f"The best {word} here is {dollars(best)}, which is {gap} from its {dollars(price)}."
        )
    if contra.away_best is not None and reaches(order.side, price, contra.away_best):
        away = dollars(contra.away_best)
        yield Told(
            f"Another exchange’s {word} is {away}, but an order that already rests is not routed.",
            "714(a)",
        )


def _queue_position(order: Order, price: int) -> Iterator[Told]:
    """What would trade before the order, at better prices and at its own."""
    side = order.book.sides[order.side]
    better = sum(level.shown for level in side.depth() if order.side * (level.price - price) > 0)
    if side.legging and order.side * ((side.legging.price or price) - price) > 0:
        better += side.legging.open
    if better:
        yield Told(f"{better} displayed at better prices would trade before it.", "713")
    if order.minimum:
        return
    queue, at = list(side.levels[price].orders), dollars(price)
    if order.capacity == "customer":
        ahead = sum(o.shown for o in queue[: queue.index(order)] if o.capacity == "customer")
        place = f"behind {ahead} of earlier Priority Customers" if ahead else "first in line"
        yield Told(f"At {at} it is {place}.", "713.01(a)")
        return
    customers = sum(o.shown for o in queue if o.capacity == "customer")
    others = sum(o.shown for o in queue if o.capacity != "customer" and o is not order)
    if customers:
        yield Told(f"At {at}, Priority Customers’ {customers} come first.", "713.01(a)")
    if others:
        yield Told(
            f"At {at} its {order.shown} share with {others} of others, by size and after any "
            "market maker’s entitlement.",
            "713.01(a)",
        )
    elif not customers:
        yield Told(f"Nothing else stands ahead of it at {at}.")


def _part_in_rotation(order: Order, rotation: Rotation) -> Told:
    if order.minimum:
        return Told("An order with a size condition takes no part in the opening.", "701")
    if not rotation.messages:
        return Told("It will trade in the opening if its limit reaches the opening price.", "701")
    price = rotation.messages[-1].price
    if not reaches(order.side, order.price, price):
        return Told(f"Its limit does not reach the message’s price of {dollars(price)}.", "701")
    return Told(
        f"It reaches {dollars(price)}, so it would take part in an opening there. Better prices "
        "fill first, then Priority Customers, then the others by size.",
        "701",
    )


def _single_leg_reasons(market: Market, order: Order) -> Iterator[Told]:
    yield from _not_open(market, [order.book])
    yield from _outside_book(market, order)
    price = order.book_price
    if order.place == "book" and order.book.rotation:
        yield _part_in_rotation(order, order.book.rotation)
        return
    if order.place != "book" or price is None:
        return
    if order.minimum:
        kind = "all-or-none" if order.minimum == ALL_OR_NONE else "a minimum quantity order"
        yield Told(
            f"It is {kind}: it needs {order.needed} at once, is not displayed, and trades after "
            "everything else at its price.",
            "713.02",
        )
    yield from _price_gap(order, price)
    yield from _queue_position(order, price)


def _complex_reasons(market: Market, order: ComplexOrder, xray: bool) -> Iterator[Told]:
    strategy, side, price = order.strategy, order.own_side, order.own_price
    yield from _not_open(market, [market.books[name] for name in strategy.book.series])
    word = _quote_word(-side)
    legs = displayed_net(market, strategy.legs, -side)
    if strategy.book.has_stock:
        yield Told("It has a stock leg, so it trades only against the complex book.", "722(a)")
    elif legs is None:
        yield Told(f"The legs’ own books give no net {word}.", "722(b)(3)")
    elif not reaches(side, price, legs):
        yield Told(f"The legs’ net {word} is {dollars(legs)}, beyond its limit.", "722(b)(3)")
    contra = strategy.bbo(-side)
    if contra and not reaches(side, price, contra.price):
        yield Told(f"The complex book’s best {word} is {dollars(contra.price)}.", "722(b)(2)")
    elif not (contra or (xray and strategy.book.sides[-order.side])):
        yield Told(f"The complex book has no {word}.", "722(b)(2)")
    for obstacle in order.obstacles:
        text = because(obstacle if xray else open_why(obstacle))
        yield Told(text, obstacle.cites or obstacle.reason.rule)
    for leg, refusal in order.refusals.items():
        text = f"No legging order in {leg}. {because(refusal if xray else open_why(refusal))}"
        yield Told(text, refusal.cites or refusal.reason.rule)


def why_waiting(market: Market, order: AnyOrder, *, xray: bool) -> list[Told]:
    """The reasons that a live order is not trading, each with its rule."""
    if running := market.broadcasts.get(order.target or order.id):
        ends = time_of_day(running.ends_at)
        return [Told(f"It is in an auction or exposure, which ends by {ends} and then allocates.")]
    if isinstance(order, ComplexOrder):
        return list(_complex_reasons(market, order, xray))
    return list(_single_leg_reasons(market, order))
