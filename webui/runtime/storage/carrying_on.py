"""A short journal that sets a market up as it stands, for a room that is nearly full."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Final

from django.db.models import Q
from msgspec.structs import replace

from exchange.model import commands as c
from exchange.model.prices import Lot
from exchange.model.terms import BUY, SELL
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.language import WORDS, parse_command
from exchange.state.book import Book
from exchange.state.market import Market
from exchange.state.orders import AnyOrder, Order
from webui.runtime.storage import journal
from webui.runtime.storage.timeline import Timeline

# These are run again as they were given. The rest of the market is read from its state.
_SET_UP: Final = (
    *(c.SetRules, c.SetDefault, c.SetParameter, c.SetDate, c.SetRouter),
    *(c.SetupStandard, c.ListClass, c.ListSeries, c.DefineStrategy, c.AddMember),
    *(c.SetRisk, c.SetMarketWideRisk, c.VolunteerBackup, c.AcceptDirected),
)


def carry_over(key: str, market: Market) -> Timeline:
    """A new timeline with the market's set-up, clock, quotes and resting orders, and no trades."""
    timeline = Timeline()
    for line in _set_up_lines(key):
        with suppress(ScenarioError):  # as when the room's own replay passed over it
            timeline.run(parse_command(line))
    for command in _state(market, timeline.session.market):
        timeline.run(command)
    return timeline


def _set_up_lines(key: str) -> list[str]:
    wanted = Q()
    for word in WORDS.values():
        if not set(word.makes if isinstance(word.makes, tuple) else [word.makes]).isdisjoint(
            _SET_UP
        ):
            wanted |= Q(line=word.name) | Q(line__startswith=f"{word.name} ")
    return list(journal.entries(key).filter(wanted).values_list("line", flat=True))


def _state(old: Market, new: Market) -> Iterator[c.Command]:
    """The commands that bring `new` to where `old` is. Each is run before the next is made."""
    yield c.Wait(old.now - new.now)
    yield from (c.SetStockHalt(x.name, True) for x in old.classes.values() if x.stock_halted)
    for name, book in old.books.items():
        if book.state != new.books[name].state:
            yield c.SetState(name, book.state)
    for name, option_class in old.classes.items():
        if stock := option_class.stock:
            yield c.StockQuote(name, stock[BUY], stock[SELL], option_class.bands)
    resting = [order for order in old.orders.values() if order.open and order.status != "exposed"]
    single = [x for x in resting if isinstance(x, Order) and x.kind == "order"]
    quotes = [
        x for book in old.books.values() for s in book.sides.values() for x in s.quotes.values()
    ]
    # In time priority, and before the away quotes, which would have some of them routed.
    for order in sorted([*quotes, *single], key=lambda order: order.sequence):
        if order.kind == "quote":
            yield _quote(order, new.books[order.instrument])
        elif order.place == "book":
            yield _order(order)
    for book in old.books.values():
        bids, offers = book.sides[BUY].away, book.sides[SELL].away
        for exchange in bids | offers:
            yield c.AwayQuote(exchange, book.name, bids.get(exchange), offers.get(exchange))
    # Stops and complex orders come last, because the whole market decides what they do.
    for each in sorted(resting, key=lambda order: order.sequence):
        if each.place == "stop" or (each.place == "book" and not isinstance(each, Order)):
            yield _order(each)
    for name, option_class in old.classes.items():
        if option_class.luld != new.classes[name].luld:
            yield c.SetLuld(name, option_class.luld)
    yield from (c.Rotate(name) for name, book in old.books.items() if book.rotation)


def _quote(side: Order, book: Book) -> c.EnterQuote:
    """A quote that adds this side to the other, if that is in the new book already."""
    sides = {side.side: side, -side.side: book.sides[-side.side].quotes.get(side.member)}
    bid, offer = (Lot(x.open, x.price or 0) if (x := sides[each]) else None for each in (BUY, SELL))
    return c.EnterQuote(side.member, book.name, bid, offer, automated=True)


def _order(order: AnyOrder) -> c.EnterOrder:
    """What is left of an order, without the instructions that it has already used up."""
    flags = replace(order.flags, directed=None, expose=False)
    if flags.show and flags.show >= order.open:
        flags = replace(flags, show=None)
    if order.place != "stop":
        flags = replace(flags, stop=None)
    if isinstance(order, Order):
        side, price = order.side, order.price
        if flags.minqty and order.place == "book":
            flags = replace(
                flags, minqty=order.needed or None, every=flags.every and order.needed > 0
            )
    else:
        side, price = order.own_side, order.own_price
    terms = (side, order.open, order.instrument, price, order.capacity, flags)
    return c.EnterOrder(order.id, order.member, *terms)
