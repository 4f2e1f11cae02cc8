"""Each complex order's legging orders with their arithmetic, or why it has none."""

from collections.abc import Iterator
from typing import Final, NamedTuple

from exchange.explain import holder
from exchange.explain.told import Told
from exchange.model.prices import dollars, round_passive
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import BUY, SIDES, Side, side_name
from exchange.rules.complex_orders import legging_orders
from exchange.state.book import Book, OptionClass
from exchange.state.complex_book import ComplexBook
from exchange.state.market import Market
from exchange.state.orders import ComplexOrder, Order
from webui.runtime.scene import Viewer
from webui.spreads.legs import short_names, shorthand
from webui.spreads.reasons import explained

_GENERATION: Final = Reason.LEGGING_GENERATED.rule


class Standing(NamedTuple):
    series: str
    text: str
    working: str
    leans_on: str
    leaning_side: str  # the way that the other leg would be traded


class Parent(NamedTuple):
    id: str
    who: str
    strategy: str
    shorthand: str
    side: str
    qty: int
    price: str
    standing: tuple[Standing, ...]
    missing: tuple[tuple[str, Told], ...]  # which leg, or "" for both, and why


def parents(market: Market, viewer: Viewer, option_class: OptionClass) -> Iterator[Parent]:
    """Those that the viewer may know: the first on each side, any with legging orders, own."""
    for book in market.complex_books.values():
        if book.option_class is option_class and not book.empty:
            for order in _worth_explaining(market, viewer, book):
                yield _parent(market, order, viewer.xray)


def _worth_explaining(market: Market, viewer: Viewer, book: ComplexBook) -> Iterator[ComplexOrder]:
    # A strategy that can never have any is of interest only to someone who has asked about it.
    selected = market.strategies.get(viewer.strategy)
    relevant = legging_orders.can_have_legging_orders(book) or (selected and selected.book is book)
    leading = {book.top(side) for side in SIDES if relevant}
    leading |= {legging.parent for legging in legging_orders.standing(market, book)}
    for side in SIDES:
        for order in book.sides[side].values():
            if viewer.owns(order.member) or (viewer.xray and order in leading):
                yield order


def _parent(market: Market, order: ComplexOrder, xray: bool) -> Parent:
    price = "the market" if order.own_price is None else dollars(order.own_price)
    strategy = (order.instrument, shorthand(market, order.strategy.legs))
    head = (order.id, holder(order.party), *strategy, side_name(order.own_side), order.open, price)
    if not legging_orders.can_have_legging_orders(order.strategy.book):
        kind = Told("Only a strategy of two options, one to one, has them.", _GENERATION)
        return Parent(*head, (), (("", kind),))
    if order.price is None:
        return Parent(*head, (), (("", Told("Only a limit order has them.", _GENERATION)),))

    names = short_names(market, order.strategy.legs)
    standing, missing = [], []
    for book, side in legging_orders.legs_of(market, order):
        legging = book.sides[side].legging
        if legging and legging.parent is order:
            standing.append(_standing(market, legging, names))
        else:
            missing.append((names[book.name], _why_none(market, order, book, side, xray)))
    if len(missing) == 2 and missing[0][1] == missing[1][1]:
        missing = [("", missing[0][1])]
    return Parent(*head, tuple(standing), tuple(missing))


def _standing(market: Market, legging: Order, names: dict[str, str]) -> Standing:
    parent, other, other_side = legging_orders.other_leg(market, legging)
    best, side, net = other.sides[-other_side].best, legging.side, parent.own_price
    assert best and net is not None and legging.price is not None
    leaned_on = f"{'offer' if other_side == BUY else 'bid'} in {names[other.name]}"
    terms = [(side * parent.own_side, net, "net"), (-side * other_side, best.price, leaned_on)]
    exact = sum(sign * cents for sign, cents, _ in terms)
    working = f"{_sum(terms)} = {dollars(exact)}"
    valid = round_passive(legging.book.option_class.category, side, exact)
    if valid != exact:
        working += f", rounded {'down' if side == BUY else 'up'} to {dollars(valid)}"
    if valid != legging.price:
        working += f"; it stays at {dollars(legging.price)} until an evaluation improves it"
    if best.shown < parent.open:
        working += f"; only {best.shown} are shown there"
    text = f"{side_name(side).capitalize()} {legging.open} {names[legging.instrument]}"
    text += f" at {dollars(legging.price)}"
    return Standing(legging.instrument, text, working, other.name, side_name(other_side))


def _sum(terms: list[tuple[int, int, str]]) -> str:
    """What is added comes first, so that the line starts without a sign where it can."""
    parts = []
    for sign, cents, what in sorted(terms, key=lambda term: -term[0]):
        figure = f"({dollars(cents)})" if cents < 0 else dollars(cents)
        parts.append(f"{'+' if sign > 0 else '−'} {figure} {what}")
    return " ".join(parts).removeprefix("+ ")


def _why_none(market: Market, order: ComplexOrder, book: Book, side: Side, xray: bool) -> Told:
    strategy = order.strategy.book
    if strategy.top(order.side) is not order:
        return Told("It is not first on its side of the complex book.", _GENERATION)
    terms = legging_orders.terms(market, order, book, side)
    if "legging" in market.before and any(
        each.parent is order for each in legging_orders.standing(market, strategy)
    ):
        terms = why(Reason.LEGGING_ONE_LEG_ONLY)
    if isinstance(terms, Why):
        return explained(terms, order, xray)
    last = order.refusals.get(book.name)
    if last and last.reason is Reason.LEGGING_AT_LIMIT and not strategy.timer:
        return explained(last, order, xray)
    when = (
        "the evaluation that is due" if strategy.timer else "an evaluation, after the next change"
    )
    return Told(f"It could stand at {dollars(terms.price)}, and awaits {when}.", "O3.7(k)")
