"""A book frozen in the middle of a command, with nothing yet withheld."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import Final, NamedTuple

from exchange.model.events import Party
from exchange.model.terms import BUY, SELL, SIDES, SeriesState, Side
from exchange.state.auctions import AnyAuction
from exchange.state.book import Book
from exchange.state.complex_book import Strategy
from exchange.state.market import Market
from exchange.state.orders import ALL_OR_NONE, AnyOrder, ComplexOrder, Order
from exchange.walkthrough.pictures import Style

# Prices kept on each side, which is more than any picture has room for.
_DEPTH: Final = 9
# The note on an order whose arrival ends an auction or an exposure.
ARRIVING: Final = "arriving"


class Interest(NamedTuple):
    """An order, a quote's side, a response or another exchange's quote."""

    order: str
    member: str  # empty for another exchange
    style: Style
    side: Side
    price: int | None
    size: int
    shown: int  # what every member can see of it
    sequence: int = 0
    note: str = ""
    customer: bool = False
    initiator: str = ""  # for a party to a counter-side, the member that named it

    @property
    def identity(self) -> tuple[str, str, Side, bool]:
        """The member tells apart the parties to one counter-side."""
        return self.member, self.order, self.side, self.style == "legging"


class Frozen(NamedTuple):
    name: str
    state: SeriesState
    interests: list[Interest]
    best: dict[Side, int | None]  # as displayed here
    pmm: str | None = None


def style_of(party: Party, pmm: str | None) -> Style:
    if party.kind in ("legging", "contra"):
        return "legging" if party.kind == "legging" else "contra"
    if party.capacity == "customer":
        return "customer"
    if party.kind == "response":
        return "response"
    if party.capacity == "mm":
        return "pmm" if party.member == pmm else "maker"
    return "firm"


def freeze(market: Market, name: str, also: list[AnyOrder], whose: str) -> Frozen:
    """A series' or a strategy's book near its best prices, and wherever `whose` rests in it.

    `also` is interest that is on no book, such as responses.
    """
    if name in market.strategies:
        return _strategy(market, market.strategies[name], also, whose)
    book = market.books[name]
    extra = [each for each in also if isinstance(each, Order) and each.book is book and each.open]
    orders = dict.fromkeys((*_resting(market, book, whose), *extra))
    interests = [_single(order, market) for order in orders]
    for side in SIDES:
        for exchange, lot in book.sides[side].away.items():
            interests.append(Interest(exchange, "", "away", side, lot.price, lot.qty, lot.qty))
    best = {side: book.sides[side].bbo_price() for side in SIDES}
    return Frozen(name, book.state, interests, best, book.acting_pmm)


def with_parties(book: Frozen, auction: AnyAuction | None) -> Frozen:
    """The book with the auction's counter-side drawn as the parties that make it up."""
    if not (auction and auction.contra and auction.parties):
        return book
    sizes: Counter[str] = Counter()
    for party in auction.parties:
        sizes[party.member] += party.left
    interests = []
    for each in book.interests:
        if each.order == auction.contra.id:
            part = each._replace(initiator=each.member)
            interests += [part._replace(member=name, size=size) for name, size in (+sizes).items()]
        else:
            interests.append(each)
    return book._replace(interests=interests)


def with_arrival(book: Frozen, order_id: str) -> Frozen:
    """The book with a note on the order that has just ended its auction."""
    interests = [x._replace(note=ARRIVING) if x.order == order_id else x for x in book.interests]
    return book._replace(interests=interests)


def _resting(market: Market, book: Book, whose: str) -> Iterator[Order]:
    for side in book.sides.values():
        prices = {level.price: None for level in islice(side.depth(), _DEPTH)}
        own = market.orders.get(whose) or side.quotes.get(whose.partition(":")[0])
        if isinstance(own, Order) and own.book_price in side.levels and own.side == side.side:
            prices[own.book_price or 0] = None
        for price in prices:
            yield from side.levels[price].orders
        yield from side.at_market
        yield from side.contingent
        if side.legging:
            yield side.legging
    yield from book.stops


def _single(order: Order, market: Market) -> Interest:
    party = order.party
    style, price, shown, note = style_of(party, order.book.acting_pmm), order.price, 0, ""
    if order.kind == "legging":
        shown, note = order.open, "legging"
    elif order.place == "stop":
        style, price, note = "unseen", order.flags.stop, "stop"
    elif order.kind in ("response", "contra"):
        note = "response" if order.kind == "response" else "counter-side"
    elif order.place == "broadcast":
        price, note = getattr(market.broadcasts.get(order.id), "price", price), "exposed"
    elif order.place == "book" and order.minimum:
        style = "unseen"
        note = "all or none" if order.minimum == ALL_OR_NONE else f"minimum {order.needed}"
    elif order.place == "book":
        price = order.book_price
        shown = 0 if price is None else order.shown
        note = "" if price == order.price else "posted"
    terms = (order.side, price, order.open, shown, order.sequence)
    customer = order.capacity == "customer" and order.kind != "legging"
    return Interest(party.order, party.member, style, *terms, note, customer)


def _strategy(market: Market, strategy: Strategy, also: list[AnyOrder], whose: str) -> Frozen:
    book, sign = strategy.book, strategy.sign
    orders: list[AnyOrder] = []
    for queue in book.sides.values():
        limits = dict.fromkeys(order.price for order in queue.values() if order.price is not None)
        near = {None, *islice(limits, _DEPTH)}
        orders += [order for order in queue.values() if order.price in near or order.id == whose]
    interests = []
    for order in dict.fromkeys((*orders, *also)):
        if isinstance(order, ComplexOrder) and order.strategy.book is book and order.open:
            style = style_of(Party(order.id, order.member, order.capacity, order.kind), None)
            price = None if order.price is None else order.price * sign
            shown = order.open if order.place == "book" and price is not None else 0
            note = {"response": "response", "contra": "counter-side"}.get(order.kind, "")
            note = note or ("exposed" if order.place == "broadcast" else "")
            terms = (order.side * sign, price, order.open, shown, order.sequence)
            interests.append(
                Interest(order.id, order.member, style, *terms, note, style == "customer")
            )
    states = [market.books[name].state for name in book.series]
    state = next((each for each in states if each != "open"), states[0])
    best = {side: lot.price if (lot := strategy.bbo(side)) else None for side in (BUY, SELL)}
    return Frozen(strategy.name, state, interests, best)
