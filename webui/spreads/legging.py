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
from webui.spreads.legs import shorthand
from webui.spreads.reasons import explain_reason

_GENERATION_RULE: Final = Reason.LEGGING_GENERATED.rule


class LeggingRow(NamedTuple):
    """A resting legging order, with the arithmetic of its price."""

    series: str
    text: str
    working: str
    leans_on: str
    leaning_side: str  # the way that the other leg would be traded


class ParentRow(NamedTuple):
    """A complex order, with its legging orders and the reasons for any that it lacks."""

    id: str
    who: str
    strategy: str
    shorthand: str
    side: str
    qty: int
    price: str
    resting: tuple[LeggingRow, ...]
    missing: tuple[tuple[str, Told], ...]  # which leg, or "" for both, and why


def parents(market: Market, viewer: Viewer, option_class: OptionClass) -> Iterator[ParentRow]:
    """The viewer's complex orders and, with X-ray, any that lead a side or have legging orders."""
    for book in market.complex_books.values():
        if book.option_class is option_class and not book.empty:
            for order in _orders_to_show(market, viewer, book):
                yield _parent_row(market, order, viewer.xray)


def _orders_to_show(market: Market, viewer: Viewer, book: ComplexBook) -> Iterator[ComplexOrder]:
    # A strategy that cannot have legging orders is shown only when it is selected.
    selected = market.strategies.get(viewer.strategy)
    relevant = legging_orders.can_have_legging_orders(book) or (selected and selected.book is book)
    leading = {book.top(side) for side in SIDES if relevant}
    leading |= {legging.parent for legging in legging_orders.resting(market, book)}
    for side in SIDES:
        for order in book.sides[side].values():
            if viewer.owns(order.member) or (viewer.xray and order in leading):
                yield order


def _parent_row(market: Market, order: ComplexOrder, xray: bool) -> ParentRow:
    price = "the market" if order.own_price is None else dollars(order.own_price)
    strategy = (order.instrument, shorthand(market, order.strategy.legs))
    head = (order.id, holder(order.party), *strategy, side_name(order.own_side), order.open, price)
    if not legging_orders.can_have_legging_orders(order.strategy.book):
        kind = Told("Only a strategy of two options, one to one, has them.", _GENERATION_RULE)
        return ParentRow(*head, (), (("", kind),))
    if order.price is None:
        return ParentRow(*head, (), (("", Told("Only a limit order has them.", _GENERATION_RULE)),))

    resting, missing = [], []
    for book, side in legging_orders.legs_of(market, order):
        legging = book.sides[side].legging
        if legging and legging.parent is order:
            resting.append(_legging_row(market, legging))
        else:
            missing.append((book.name, _why_none(market, order, book, side, xray)))
    if len(missing) == 2 and missing[0][1] == missing[1][1]:
        missing = [("", missing[0][1])]
    return ParentRow(*head, tuple(resting), tuple(missing))


def _legging_row(market: Market, legging: Order) -> LeggingRow:
    parent, other, other_side = legging_orders.other_leg(market, legging)
    best, side, net = other.sides[-other_side].best, legging.side, parent.own_price
    assert best and net is not None and legging.price is not None
    leaned_on = f"{'offer' if other_side == BUY else 'bid'} in {other.name}"
    terms = [(side * parent.own_side, net, "net"), (-side * other_side, best.price, leaned_on)]
    exact = sum(sign * cents for sign, cents, _ in terms)
    working = f"{_sum_text(terms)} = {dollars(exact)}"
    valid = round_passive(legging.book.option_class.category, side, exact)
    if valid != exact:
        working += f", rounded {'down' if side == BUY else 'up'} to {dollars(valid)}"
    if valid != legging.price:
        working += f"; it stays at {dollars(legging.price)} until an evaluation improves it"
    if best.shown < parent.open:
        working += f"; only {best.shown} are shown there"
    text = f"{side_name(side).capitalize()} {legging.open} {legging.instrument}"
    text += f" at {dollars(legging.price)}"
    return LeggingRow(legging.instrument, text, working, other.name, side_name(other_side))


def _sum_text(terms: list[tuple[int, int, str]]) -> str:
    """The terms written as a sum, positive ones first to avoid a leading sign."""
    parts = []
    for sign, cents, what in sorted(terms, key=lambda term: -term[0]):
        figure = f"({dollars(cents)})" if cents < 0 else dollars(cents)
        parts.append(f"{'+' if sign > 0 else '−'} {figure} {what}")
    return " ".join(parts).removeprefix("+ ")


def _why_none(market: Market, order: ComplexOrder, book: Book, side: Side, xray: bool) -> Told:
    """Why the complex order has no legging order in this leg."""
    strategy = order.strategy.book
    if strategy.top(order.side) is not order:
        return Told("It is not first on its side of the complex book.", _GENERATION_RULE)
    terms = legging_orders.terms(market, order, book, side)
    if "legging" in market.before and any(
        each.parent is order for each in legging_orders.resting(market, strategy)
    ):
        terms = why(Reason.LEGGING_ONE_LEG_ONLY)
    if isinstance(terms, Why):
        return explain_reason(terms, order, xray)
    last = order.refusals.get(book.name)
    if last and last.reason is Reason.LEGGING_AT_LIMIT and not strategy.timer:
        return explain_reason(last, order, xray)
    when = (
        "the evaluation that is due" if strategy.timer else "an evaluation, after the next change"
    )
    return Told(f"It could stand at {dollars(terms.price)}, and awaits {when}.", "O3.7(k)")
