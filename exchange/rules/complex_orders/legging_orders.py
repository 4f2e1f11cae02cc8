"""Options 3, Section 7(k): a legging order's price and size, and when there can be none."""

from collections.abc import Iterator
from typing import NamedTuple

from exchange.model.prices import reaches, round_passive
from exchange.model.reasons import Figures, Reason, Why, why
from exchange.model.terms import SIDES, Side
from exchange.rules.complex_orders.price_limits import breach
from exchange.rules.complex_orders.strategies import leg_side, one_way
from exchange.state.book import Book
from exchange.state.complex_book import ComplexBook
from exchange.state.market import Market
from exchange.state.orders import ComplexOrder, Order


class Terms(NamedTuple):
    price: int
    qty: int


def can_have_legging_orders(book: ComplexBook) -> bool:
    """True for two option legs in a 1:1 ratio."""
    legs = book.legs
    return len(book.series) == len(legs) == 2 and abs(legs[0].ratio) == abs(legs[1].ratio) == 1


def parents(book: ComplexBook) -> list[ComplexOrder]:
    """The limit orders that are first on their sides, the older first."""
    tops = (book.top(side) for side in SIDES)
    return sorted(
        (order for order in tops if order and order.price is not None),
        key=lambda order: order.sequence,
    )


def legs_of(market: Market, parent: ComplexOrder) -> list[tuple[Book, Side]]:
    """Each series, and the way that the parent trades it."""
    return [
        (market.books[leg.name], leg_side(leg, parent.own_side)) for leg in parent.strategy.legs
    ]


def resting(market: Market, book: ComplexBook) -> Iterator[Order]:
    """The strategy's legging orders, whichever parent they have."""
    for name in book.series:
        for side in market.books[name].sides.values():
            if side.legging and side.legging.parent and side.legging.parent.strategy.book is book:
                yield side.legging


def other_leg(market: Market, legging: Order) -> tuple[ComplexOrder, Book, Side]:
    """A legging order's parent, and the series and side that would complete it."""
    parent = legging.parent
    assert parent is not None
    book, side = _leg_besides(market, parent, legging.book)
    return parent, book, side


def _leg_besides(market: Market, parent: ComplexOrder, book: Book) -> tuple[Book, Side]:
    first, second = parent.strategy.legs
    leg = second if first.name == book.name else first
    return market.books[leg.name], leg_side(leg, parent.own_side)


def achieves_net(legging: Order, parent: ComplexOrder, other_side: Side, other_price: int) -> bool:
    assert legging.price is not None
    return legging.side * legging.price + other_side * other_price <= _most_to_pay(parent)


def terms(market: Market, parent: ComplexOrder, book: Book, side: Side) -> Terms | Why:
    """What the parent could show in one leg now, or why it cannot."""
    other, other_side = _leg_besides(market, parent, book)
    if refusal := _check_occasion(market, parent, book, side, other):
        return refusal
    best = other.sides[-other_side].best
    if best is None or not best.shown:
        return why(Reason.LEGGING_NO_OTHER_LEG, other_leg=other.name, other_side=other_side)

    exact = side * (_most_to_pay(parent) - other_side * best.price)
    price = round_passive(book.option_class.category, side, exact) if exact > 0 else exact
    figures: Figures = {
        "price": price,
        "net": parent.own_price,
        "other_leg": other.name,
        "other_side": other_side,
        "other_price": best.price,
    }
    same, contra = book.sides[side], book.sides[-side]
    bbo, across = same.bbo_price(), contra.bbo_price()
    if price <= 0:
        return Why(Reason.LEGGING_NO_PRICE, figures)
    if bbo is not None and not reaches(side, price, bbo):
        return Why(Reason.LEGGING_BEHIND_BBO, figures | {"best": bbo})
    if contra.away_best is not None and reaches(side, price, contra.away_best):
        return Why(Reason.LEGGING_LOCKS_AWAY, figures | {"away": contra.away_best})
    if outside := breach(market, parent, other.name, other_side, best.price):
        return Why(Reason.LEGGING_OUTSIDE_LIMITS, figures | outside)
    if across is not None and reaches(side, price, across):
        return Why(Reason.LEGGING_CROSSES_BBO, figures | {"best": across})
    rival = same.legging.parent if same.legging and same.legging.price == price else None
    if rival and rival is not parent and not _ranks_ahead(parent, rival):
        return Why(Reason.LEGGING_PRICE_TAKEN, figures | {"rival": rival.id})
    return Terms(price, min(parent.open, best.shown))


def check_prices(market: Market, legging: Order) -> Why | None:
    """Removal under (4)(i) and (4)(ii)."""
    parent, other, other_side = other_leg(market, legging)
    side, sides = legging.side, legging.book.sides
    bbo, away = sides[side].bbo_price(), sides[-side].away_best
    if bbo != legging.price:
        return why(Reason.LEGGING_OUTBID, best=bbo)
    if away is not None and reaches(side, legging.price, away) and "legging" not in market.before:
        return why(Reason.LEGGING_LOCKED_BY_AWAY, away=away)
    best = other.sides[-other_side].best
    if best is None or not achieves_net(legging, parent, other_side, best.price):
        return why(
            Reason.LEGGING_NET_LOST,
            net=parent.own_price,
            other_leg=other.name,
            other_side=other_side,
            other_price=best.price if best else None,
        )
    return None


def check_limits(market: Market, legging: Order) -> Why | None:
    """Removal under (4)(v)."""
    parent, other, other_side = other_leg(market, legging)
    best = other.sides[-other_side].best
    assert best is not None and legging.price is not None
    outside = breach(market, parent, other.name, other_side, best.price) or breach(
        market, parent, legging.book.name, legging.side, legging.price
    )
    return Why(Reason.LEGGING_LEFT_LIMITS, outside) if outside else None


def _most_to_pay(parent: ComplexOrder) -> int:
    """The most that what it buys may cost beyond what it sells."""
    assert parent.price is not None
    return parent.side * parent.price


def _check_occasion(
    market: Market, parent: ComplexOrder, book: Book, side: Side, other: Book
) -> Why | None:
    strategy = parent.strategy.book
    if not book.values.legging:
        return why(Reason.LEGGING_OFF)
    for leg in (book, other):
        if leg.state != "open":
            return why(Reason.LEGGING_NOT_OPEN, leg=leg.name, state=leg.state)
    if one_way(market, strategy):
        return why(Reason.LEGGING_ONE_WAY, right=book.right)
    if "legging" not in market.before:
        if strategy.auctions:
            return why(Reason.LEGGING_DURING_AUCTION, where=parent.instrument)
        for leg in (book, other):
            if leg.auctions or leg.exposures:
                return why(Reason.LEGGING_DURING_AUCTION, where=leg.name)
    return why(Reason.LEGGING_DURING_POSTING) if book.sides[side].posted else None


def _ranks_ahead(parent: ComplexOrder, rival: ComplexOrder) -> bool:
    if parent.strategy.book is rival.strategy.book:
        return _most_to_pay(parent) > _most_to_pay(rival)
    return parent.capacity == "customer" and rival.capacity != "customer"
